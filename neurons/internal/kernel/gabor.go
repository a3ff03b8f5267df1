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
	strongestVector(&codes[:16*n][0], &pixels[:16*n+int(reach)][0], n, (*byte)(unsafe.Pointer(&pairs[0])), len(pairs), blank, reversed)
}

// strongestPlain works out two filters with each product, one in each half of 64 bits.
func strongestPlain(codes []uint8, pixels []int16, pairs []TapPair, blank, reversed int32) {
	var room [128][2]int64
	for first := 0; first < len(codes); first += len(room) {
		sums := room[:min(len(room), len(codes)-first)]
		clear(sums)
		for j := range pairs {
			addTapPair(sums, pixels[first:], &pairs[j])
		}
		for i, both := range sums {
			s0, s2 := int32(both[0]), int32(both[1])
			s1, s3 := int32((both[0]-int64(s0))>>32), int32((both[1]-int64(s2))>>32)
			codes[first+i] = strongestOf([4]int32{s0, s1, s2, s3}, blank, reversed)
		}
	}
}

func addTapPair(sums [][2]int64, pixels []int16, pair *TapPair) {
	for tap, t := range pair.Taps {
		w := &pair.Weights
		first, second := int64(w[0][tap])+int64(w[1][tap])<<32, int64(w[2][tap])+int64(w[3][tap])<<32
		own, mirror, sign := pixels[t.Offset:][:len(sums)], pixels[t.Mirror:][:len(sums)], t.Sign[0]
		for i := range sums {
			folded := int64(own[i] + sign*mirror[i])
			sums[i][0] += folded * first
			sums[i][1] += folded * second
		}
	}
}

func strongestOf(responses [4]int32, blank, reversed int32) uint8 {
	best, code := blank, int32(0)
	for k, sum := range responses {
		if response := max(sum, -sum); response > best {
			best, code = response, int32(k+1)+sum>>31&reversed
		}
	}
	return uint8(code)
}
