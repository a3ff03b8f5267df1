//go:build unix && !purego

package vector

import (
	"runtime"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"
)

// instructionSets lists those of this processor, from the fastest.
var instructionSets = func() (sets []instructionSet) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		sets = append(sets, avx512)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, avx2)
	}
	return sets
}()

// newExecutable returns nil if the system forbids it. The memory is never writable and executable at once.
func newExecutable(code []byte) *executable {
	memory, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil
	}
	e := &executable{memory}
	runtime.AddCleanup(e, func(memory []byte) { _ = unix.Munmap(memory) }, memory)
	copy(memory, code)
	if unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC) != nil {
		return nil
	}
	return e
}

// enter jumps to code with its arguments in the registers that x86.go names.
//
//go:noescape
func enter(code *byte, pointers **float64, table *float64, end int, masks *byte)
