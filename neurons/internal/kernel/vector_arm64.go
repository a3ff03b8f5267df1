//go:build !purego

package kernel

// Every arm64 processor has NEON.
const vector = true

//go:noescape
func expandVector(dst *float32, src *uint8, blocks int, step float32)

//go:noescape
func addNoiseVector(pixels *float32, table *float32, lanes *uint32, blocks int, sigma float32, key0 uint32, key1 uint32)

//go:noescape
func quantiseVector(dst *float32, src *float32, blocks int, scale float32)

//go:noescape
func fixVector(dst *int16, src *float32, blocks int, scale float32)

//go:noescape
func strongestVector(codes *uint8, pixels *int16, blocks int, taps *byte, pairs int, blank int32, reversed int32)

//go:noescape
func nearestVector(best *uint8, distance *uint8, codes *uint8, offsets *uint32, blocks int, costs *uint8, prototypes int)

//go:noescape
func countBitsVector(counts *uint16, stride int, bits *uint8, rows *uint32, eights int, ahead int)

//go:noescape
func maxWordsVector(most *uint16, words *uint16, starts *uint32, n int)

//go:noescape
func filterVector(dst *float32, src *float32, blocks int, terms *byte, count int)

//go:noescape
func blendVector(dst *float32, src *float32, blocks int, keep float32, add float32)

//go:noescape
func saturateVector(x *float32, y *float32, blocks int, soft float32)

//go:noescape
func dotVector(sums *float32, a *float32, b *float32, blocks int)

//go:noescape
func sampleVector(x *float32, y *float32, energy *float32, from *float32, rowBytes int, lanes *float32, line *byte, blocks int)

//go:noescape
func directionsVector(codes *uint8, x *float32, y *float32, energy *float32, table *uint8, blocks int, least float32, tan float32)

//go:noescape
func matchBlockVector(fits *float32, block *float32, x *float32, y *float32, energy *float32, pitch int, weights *byte, lanes *int32)

//go:noescape
func voteVector(votes *float32, fits *float32, offsets *uint32, count int)
