package kernel

import "slices"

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
	nearestAVX2(&best[:32*n][0], &distance[:32*n][0], &codes[0], &offsets[0], n, &prototypes[0][0][0], len(prototypes))
}

func nearestPlain(best, distance, codes []uint8, offsets *[9]uint32, prototypes []Costs) {
	for i := range best {
		var p [9]uint8
		for k, offset := range offsets {
			p[k] = codes[i+int(offset)] % 16
		}
		least := 1 << 16 // The cost above the number, so that ties go to the first.
		for j := range prototypes {
			c := &prototypes[j]
			sum := c[0][p[0]] + c[1][p[1]] + c[2][p[2]] + c[3][p[3]] + c[4][p[4]] + c[5][p[5]] + c[6][p[6]] + c[7][p[7]] + c[8][p[8]]
			least = min(least, int(sum)<<8|j)
		}
		best[i], distance[i] = uint8(least), uint8(least>>8)
	}
}
