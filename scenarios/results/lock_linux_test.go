package results

import (
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

func TestTheLockIsOpenForWritingAsNFSNeeds(t *testing.T) {
	folder := t.TempDir()
	unlock, err := Lock(folder)
	if err != nil {
		t.Fatal(err)
	}
	modes := []int{}
	descriptors, _ := filepath.Glob("/proc/self/fd/*")
	for _, path := range descriptors {
		if target, _ := os.Readlink(path); filepath.Base(target) == ".lock" {
			number, _ := strconv.Atoi(filepath.Base(path))
			flags, _ := unix.FcntlInt(uintptr(number), unix.F_GETFL, 0)
			modes = append(modes, flags&unix.O_ACCMODE)
		}
	}
	if err := unlock(); err != nil || len(modes) != 1 || modes[0] != unix.O_RDWR {
		t.Errorf("open with the modes %v (%v)", modes, err)
	}
}

func TestOnlyAFileSystemWithoutLocksIsPassedOver(t *testing.T) {
	for answer, want := range map[syscall.Errno]bool{syscall.ENOLCK: true, syscall.ENOSYS: true, syscall.EOPNOTSUPP: true, syscall.EACCES: false, syscall.EROFS: false} {
		if hasNoLocks(answer) != want {
			t.Errorf("%v: want %v", answer, want)
		}
	}
}
