//go:build !amd64 || purego

package kernel

const avx2, avx512 = false, false

// These stand in for the assembly that only x86 has, and are never called.

func addProductsAVX2(_, _ *int32, _ *uint32, _ *int32, _ int)                                    {}
func competeAVX2(*byte, int, *float32, *float32, int)                                            {}
func sheetStageAVX2(_ *byte, _ int, _, _ *float32, _ *uint32, _ int, _ *byte) uint32             { return 0 }
func sheetLastStageAVX2(_ *byte, _ int, _, _ *float32, _ *uint32, _ int, _ *byte) uint32         { return 0 }
func butterfliesAVX2(_, _, _ *float32, _ int, _ *uint32, _, _ *float32, _ int, _ *uint32, _ int) {}
func leakAVX2(_, _, _ *float64, _ int, _ *float64, _, _ float64, _ *int32) int                   { return 0 }
func leakCurrentsAVX2(_, _, _ *float64, _ int, _ *float64, _, _ float64, _ *int32) int           { return 0 }
func deliverAVX2(*float64, float64, *uint16, int, *uint16)                                       {}
func tallyAVX2(*uint8, *uint16, int, *uint16)                                                    {}
func addTalliesAVX2(*float64, *uint8, int, float64)                                              {}

func butterfliesAVX512(_, _, _ *float32, _ int, _ *uint32, _ *float32, _ int) {}
func countBitsAVX512(*uint16, int, *uint8, *uint32, int, int)                 {}
