package kernel

import "math/bits"

// Butterflies does one step of a shift register's trellis. Branch r, of 2·states, leaves state r mod states and
// enters state r/2. It holds buffers, so each decoder needs its own.
type Butterflies struct {
	states, width int
	// The plain path costs each distinct codeword once.
	words  []uint32
	wordOf []uint16
	// The vector path costs each distinct run of eight codewords once. A linear code has few.
	masks, offsets []uint32
	groups         int
	table          []float32
	// lanes is what the kernel for AVX-512 needs, or nil if that does not apply.
	lanes []uint32
}

// NewButterflies takes each branch's codeword of width bits, for a power of two of states.
func NewButterflies(codewords []uint32, width int) *Butterflies {
	b := &Butterflies{states: len(codewords) / 2, width: width}
	words := map[uint32]uint16{}
	for _, word := range codewords {
		if _, seen := words[word]; !seen {
			words[word] = uint16(len(words))
			b.words = append(b.words, word)
		}
		b.wordOf = append(b.wordOf, words[word])
	}
	patterns := map[[8]uint32]uint32{}
	for block := range b.states / 16 {
		for _, first := range []int{0, 1, b.states, b.states + 1} {
			var run [8]uint32
			for lane := range run {
				run[lane] = codewords[16*block+first+2*lane]
			}
			if _, seen := patterns[run]; !seen {
				patterns[run] = uint32(32 * len(patterns))
				b.addMasks(len(patterns)-1, run)
			}
			b.offsets = append(b.offsets, patterns[run])
		}
	}
	b.table = make([]float32, max(64*b.groups, len(words)))
	if avx512 && b.states >= 32 && width <= 4 {
		b.lanes = wideLanes(codewords)
	}
	return b
}

// wideLanes has runs of sixteen: the even numbers, the odd numbers, and the sixteen codewords with their bits in
// reverse. For each sixteen butterflies there follow the codewords of their four sorts of branch.
func wideLanes(codewords []uint32) []uint32 {
	states := len(codewords) / 2
	lanes := make([]uint32, 48, 48+len(codewords))
	for lane := range uint32(16) {
		lanes[lane] = 2 * lane
		lanes[16+lane] = 2*lane + 1
		lanes[32+lane] = bits.Reverse32(lane)
	}
	for block := range states / 32 {
		for _, first := range []int{0, 1, states, states + 1} {
			for lane := range 16 {
				lanes = append(lanes, codewords[32*block+first+2*lane])
			}
		}
	}
	return lanes
}

// addMasks lays a pattern's bits out as signs: by group of eight patterns, then by bit, pattern and lane.
func (b *Butterflies) addMasks(pattern int, run [8]uint32) {
	if pattern%8 == 0 {
		b.masks = append(b.masks, make([]uint32, 64*b.width)...)
		b.groups++
	}
	for j := range b.width {
		for lane, word := range run {
			b.masks[64*(pattern/8*b.width+j)+8*(pattern%8)+lane] = word >> j << 31
		}
	}
}

// branchCost sums costs[j][bit j of the word].
func branchCost(word uint32, costs [][2]float32) (sum float32) {
	for j := range costs {
		sum += costs[j][word&1]
		word >>= 1
	}
	return sum
}

// Step adds, compares and selects: next[n] is the lesser, over the branches r = 2n and 2n+1, of old[r mod states] +
// branchCost + priors[r%2·states + n]. Priors may be nil. Nothing may be negative or NaN; +Inf forbids.
func (b *Butterflies) Step(next, old []float32, costs [][2]float32, priors []float32) {
	if !avx2 || b.states < 32 {
		b.stepPlain(next, old, costs, priors)
		return
	}
	var prior *float32
	if priors != nil {
		prior = &priors[:2*b.states][0]
	}
	if b.lanes != nil {
		butterfliesAVX512(&next[:b.states][0], &old[:b.states][0], prior, b.states, &b.lanes[0], &costs[:b.width][0][0], b.width)
		return
	}
	butterfliesAVX2(&next[:b.states][0], &old[:b.states][0], prior, b.states, &b.offsets[0],
		&b.table[0], &costs[:b.width][0][0], b.width, &b.masks[0], b.groups)
}

func (b *Butterflies) stepPlain(next, old []float32, costs [][2]float32, priors []float32) {
	for i, word := range b.words {
		b.table[i] = branchCost(word, costs)
	}
	for n := range b.states {
		even := old[2*n&(b.states-1)] + b.table[b.wordOf[2*n]]
		odd := old[(2*n+1)&(b.states-1)] + b.table[b.wordOf[2*n+1]]
		if priors != nil {
			even, odd = even+priors[n], odd+priors[b.states+n]
		}
		next[n] = min(even, odd)
	}
}
