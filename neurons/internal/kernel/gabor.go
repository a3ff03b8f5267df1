package kernel

import "unsafe"

// Tap reads pixel[Offset] + Sign × pixel[Mirror], so that a symmetric filter needs half the products.
type Tap struct {
	Offset, Mirror uint32
	Sign           [2]int16 // Twice the same: -1, 0 or 1.
}

// TapPair is two taps with their weights in each of four filters. The assembly knows its layout.
type TapPair struct {
	Taps    [2]Tap
	Weights [4][2]int16
}

// Strongest sets codes[i] to the filter, from 1, whose response at pixels[i:] is largest in size (ties: the lowest),
// or to 0 if none exceeds blank. It adds reversed if that response is negative. Both slices need Slack spare capacity.
func Strongest(codes []uint8, pixels []int16, pairs []TapPair, blank, reversed int32) {
	if !vector || len(codes) == 0 || len(pairs) == 0 {
		strongestPlain(codes, pixels, pairs, blank, reversed)
		return
	}
	n, reach := blocks(len(codes), 16), uint32(0)
	for _, p := range pairs {
		reach = max(reach, p.Taps[0].Offset, p.Taps[0].Mirror, p.Taps[1].Offset, p.Taps[1].Mirror)
	}
	strongestAVX2(&codes[:16*n][0], &pixels[:16*n+int(reach)][0], n, (*byte)(unsafe.Pointer(&pairs[0])), len(pairs), blank, reversed)
}

func strongestPlain(codes []uint8, pixels []int16, pairs []TapPair, blank, reversed int32) {
	for i := range codes {
		var s0, s1, s2, s3 int32
		window := pixels[i:]
		for j := range pairs {
			t, w := &pairs[j].Taps, &pairs[j].Weights
			a := int32(window[t[0].Offset] + t[0].Sign[0]*window[t[0].Mirror])
			b := int32(window[t[1].Offset] + t[1].Sign[0]*window[t[1].Mirror])
			s0 += a*int32(w[0][0]) + b*int32(w[0][1])
			s1 += a*int32(w[1][0]) + b*int32(w[1][1])
			s2 += a*int32(w[2][0]) + b*int32(w[2][1])
			s3 += a*int32(w[3][0]) + b*int32(w[3][1])
		}
		best, code := blank, int32(0)
		for k, sum := range [4]int32{s0, s1, s2, s3} {
			if response := max(sum, -sum); response > best {
				best, code = response, int32(k+1)+sum>>31&reversed
			}
		}
		codes[i] = uint8(code)
	}
}
