//go:build !(amd64 || arm64) || purego

package kernel

const vector = false

// These stand in for the assembly, and are never called.

func quantiseVector(*float32, *float32, int, float32)                            {}
func fixVector(*int16, *float32, int, float32)                                   {}
func strongestVector(*uint8, *int16, int, *byte, int, int32, int32)              {}
func nearestVector(_, _, _ *uint8, _ *uint32, _ int, _ *uint8, _ int)            {}
func countBitsVector(*uint16, int, *uint8, *uint32, int, int)                    {}
func maxWordsVector(_, _ *uint16, _ *uint32, _ int)                              {}
func expandVector(*float32, *uint8, int, float32)                                {}
func addNoiseVector(_, _ *float32, _ *uint32, _ int, _ float32, _, _ uint32)     {}
func filterVector(_, _ *float32, _ int, _ *byte, _ int)                          {}
func blendVector(_, _ *float32, _ int, _, _ float32)                             {}
func saturateVector(_, _ *float32, _ int, _ float32)                             {}
func dotVector(_, _, _ *float32, _ int)                                          {}
func sampleVector(_, _, _, _ *float32, _ int, _ *float32, _ *byte, _ int)        {}
func directionsVector(_ *uint8, _, _, _ *float32, _ *uint8, _ int, _, _ float32) {}
func matchBlockVector(_, _, _, _, _ *float32, _ int, _ *byte, _ *int32)          {}
func voteVector(_, _ *float32, _ *uint32, _ int)                                 {}
