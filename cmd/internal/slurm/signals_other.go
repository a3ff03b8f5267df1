//go:build !unix

package slurm

import (
	"os"
	"os/exec"
)

var noticeSignals = []os.Signal{os.Interrupt}

func stopWithChildren(*exec.Cmd) {}
