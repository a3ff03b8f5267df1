//go:build !amd64 || purego

package kernel

const vector = false

// These stand in for the assembly, and are never called.

func quantiseAVX2(*float32, *float32, int, float32)                        {}
func fixAVX2(*int16, *float32, int, float32)                               {}
func strongestAVX2(*uint8, *int16, int, *byte, int, int32, int32)          {}
func nearestAVX2(_, _, _ *uint8, _ *uint32, _ int, _ *uint8, _ int)        {}
func countBitsAVX2(*uint16, int, *uint8, *uint32, int, int)                {}
func maxWordsAVX2(_, _ *uint16, _ *uint32, _ int)                          {}
func addProductsAVX2(_, _ *int32, _ *uint32, _ *int32, _ int)              {}
func expandAVX2(*float32, *uint8, int, float32)                            {}
func addNoiseAVX2(_, _ *float32, _ *uint32, _ int, _ float32, _, _ uint32) {}
func competeAVX2(*byte, int, *float32, *float32, int)                      {}

func sheetStageAVX2(_ *byte, _ int, _, _ *float32, _ *uint32, _ int, _ *byte) uint32     { return 0 }
func sheetLastStageAVX2(_ *byte, _ int, _, _ *float32, _ *uint32, _ int, _ *byte) uint32 { return 0 }

func butterfliesAVX2(_, _, _ *float32, _ int, _ *uint32, _, _ *float32, _ int, _ *uint32, _ int) {}

func leakAVX2(_, _, _ *float64, _ int, _ *float64, _, _ float64, _ *int32) int         { return 0 }
func leakCurrentsAVX2(_, _, _ *float64, _ int, _ *float64, _, _ float64, _ *int32) int { return 0 }
func deliverAVX2(*float64, float64, *uint16, int, *uint16)                             {}
func tallyAVX2(*uint8, *uint16, int, *uint16)                                          {}
func addTalliesAVX2(*float64, *uint8, int, float64)                                    {}

func filterAVX2(_, _ *float32, _ int, _ *byte, _ int)                          {}
func blendAVX2(_, _ *float32, _ int, _, _ float32)                             {}
func saturateAVX2(_, _ *float32, _ int, _ float32)                             {}
func dotAVX2(_, _, _ *float32, _ int)                                          {}
func sampleAVX2(_, _, _, _ *float32, _ int, _ *float32, _ *byte, _ int)        {}
func directionsAVX2(_ *uint8, _, _, _ *float32, _ *uint8, _ int, _, _ float32) {}
func matchBlockAVX2(_, _, _, _, _ *float32, _ int, _ *byte, _ *int32)          {}
func voteAVX2(_, _ *float32, _ *uint32, _ int)                                 {}
