//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"syscall"
)

// noticeSignals has the signal that the script asks for, shortly before the time limit.
var noticeSignals = []os.Signal{syscall.SIGUSR1}

// stopWithChildren ends an sbatch that is waiting for room in the queue, and lets the script clear up.
func stopWithChildren(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGTERM) }
}
