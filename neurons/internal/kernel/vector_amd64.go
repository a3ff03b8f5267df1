//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var (
	avx2   = cpu.X86.HasAVX2
	avx512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ
	vector = avx2
)
