// Package kernel holds the inner loops of package neurons. Each has a plain routine, which defines it, and an AVX2
// twin with bit-identical results. Those whose twin is named …Vector have one for NEON too, which is written out
// in the files …_arm64.s. Each wrapper checks the bounds that its assembly relies on.
package kernel

//go:generate go run -C asmgen . -pkg kernel -out ../avx2_amd64.s -stubs ../avx2_amd64.go

// Slack is how many elements past the last one of interest a kernel may read or write.
const Slack = 64

func blocks(n, size int) int { return (n + size - 1) / size }
