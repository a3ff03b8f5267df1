package kernel

import (
	"math"
	"slices"
)

// Costs holds, for each of a prototype's nine places, the cost of each code there. Nine costs sum to under 255.
type Costs [9][16]uint8

// Nearest finds, for each patch i whose codes are at codes[i+offsets[k]], the cheapest of 1 to 256 prototypes
// (ties: the first) and its cost. The slices of bytes need Slack spare capacity.
func Nearest(best, distance, codes []uint8, offsets *[9]uint32, prototypes []Costs) {
	if !vector || len(best) == 0 {
		nearestPlain(best, distance, codes, offsets, prototypes)
		return
	}
	n := blocks(len(best), 32)
	codes = codes[:32*n+int(slices.Max(offsets[:]))]
	nearestVector(&best[:32*n][0], &distance[:32*n][0], &codes[0], &offsets[0], n, &prototypes[0][0][0], len(prototypes))
}

func nearestPlain(best, distance, codes []uint8, offsets *[9]uint32, prototypes []Costs) {
	const repaysTable = 16
	if len(best) < repaysTable || len(prototypes) < repaysTable {
		nearestOneByOne(best, distance, codes, offsets, prototypes)
		return
	}
	var table costTable
	words := table.fill(prototypes)
	var before [9]uint8
	for i := range best {
		patch := patchAt(codes[i:], offsets)
		if i > 0 && patch == before { // As where a picture is blank.
			best[i], distance[i] = best[i-1], distance[i-1]
			continue
		}
		before = patch
		best[i], distance[i] = table.nearest(&patch, words)
	}
}

func patchAt(codes []uint8, offsets *[9]uint32) (patch [9]uint8) {
	for k, offset := range offsets {
		patch[k] = codes[offset] % 16
	}
	return patch
}

func nearestOneByOne(best, distance, codes []uint8, offsets *[9]uint32, prototypes []Costs) {
	for i := range best {
		p := patchAt(codes[i:], offsets)
		least := 1 << 16 // The cost above the number, so that ties go to the first.
		for j := range prototypes {
			c := &prototypes[j]
			sum := c[0][p[0]] + c[1][p[1]] + c[2][p[2]] + c[3][p[3]] + c[4][p[4]] + c[5][p[5]] + c[6][p[6]] + c[7][p[7]] + c[8][p[8]]
			least = min(least, int(sum)<<8|j)
		}
		best[i], distance[i] = uint8(least), uint8(least>>8)
	}
}

// costTable has, by place and code, the costs of eight prototypes in each word. Nine words add up without a carry.
type costTable [9][16][256 / 8]uint64

const eachByte = 0x0101010101010101

// fill returns how many words are in use. The bytes beyond the last prototype get the highest cost.
func (t *costTable) fill(prototypes []Costs) (words int) {
	for first := 0; first < len(prototypes); first += 8 {
		var p [8]Costs
		for beyond := copy(p[:], prototypes[first:]); beyond < len(p); beyond++ {
			p[beyond][0] = [16]uint8(slices.Repeat([]uint8{math.MaxUint8}, 16))
		}
		for k := range t {
			for code := range t[k] {
				t[k][code][first/8] = uint64(p[0][k][code]) | uint64(p[1][k][code])<<8 | uint64(p[2][k][code])<<16 | uint64(p[3][k][code])<<24 |
					uint64(p[4][k][code])<<32 | uint64(p[5][k][code])<<40 | uint64(p[6][k][code])<<48 | uint64(p[7][k][code])<<56
			}
		}
	}
	return blocks(len(prototypes), 8)
}

func (t *costTable) nearest(p *[9]uint8, words int) (best, distance uint8) {
	a, b, c := &t[0][p[0]%16], &t[1][p[1]%16], &t[2][p[2]%16]
	d, e, f := &t[3][p[3]%16], &t[4][p[4]%16], &t[5][p[5]%16]
	g, h, i := &t[6][p[6]%16], &t[7][p[7]%16], &t[8][p[8]%16]
	least := uint64(math.MaxUint8 << 8) // As in nearestOneByOne.
	for w := range a[:words] {
		sums := a[w] + b[w] + c[w] + d[w] + e[w] + f[w] + g[w] + h[w] + i[w]
		// Up to 128, a byte is below the least just if subtracting that sets its high bit.
		if cost := least >> 8; cost <= 128 && (sums-cost*eachByte)&^sums&(0x80*eachByte) == 0 {
			continue
		}
		for j := uint64(8 * w); j < uint64(8*w+8); j++ {
			least = min(least, sums&0xff<<8|j)
			sums >>= 8
		}
	}
	return uint8(least), uint8(least >> 8)
}
