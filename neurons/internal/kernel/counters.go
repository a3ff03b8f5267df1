package kernel

import (
	"encoding/binary"
	"slices"
)

// MostRows is how many rows one call of CountBits takes: whole eights that cannot overflow a byte.
const MostRows = 248

// Window is a stack of lines of bytes.
type Window struct {
	Lines int
	Width int // A multiple of 32.
	Pitch int // From one line to the next.
}

// CountBits counts the set bits at each place of the windows that start at bits[rows[…]]. Bit j of byte x of line y
// adds to counts[(8y+j)·Width + x]. There are 8 to MostRows rows, in whole eights.
func CountBits(counts []uint16, bits []uint8, rows []uint32, w Window) {
	_ = counts[8*w.Lines*w.Width-1]
	_ = bits[int(slices.Max(rows))+(w.Lines-1)*w.Pitch+w.Width-1]
	for y := range w.Lines {
		for x := 0; x < w.Width; x += 32 {
			if vector {
				// Meanwhile it fetches the next line: its first byte, and then the last of each later block.
				countBitsAVX2(&counts[8*y*w.Width+x], w.Width, &bits[y*w.Pitch+x], &rows[0], len(rows)/8, w.Pitch+min(x, 31))
			} else {
				countBitsPlain(counts[8*y*w.Width+x:], w.Width, bits[y*w.Pitch+x:], rows)
			}
		}
	}
}

// countBitsPlain does 32 bytes of one line, with eight byte counters in a word.
func countBitsPlain(counts []uint16, stride int, bits []uint8, rows []uint32) {
	const lowest = 0x0101010101010101
	for x := 0; x < 32; x += 8 {
		var c0, c1, c2, c3, c4, c5, c6, c7 uint64
		for _, row := range rows {
			v := binary.LittleEndian.Uint64(bits[int(row)+x:])
			c0 += v & lowest
			c1 += v >> 1 & lowest
			c2 += v >> 2 & lowest
			c3 += v >> 3 & lowest
			c4 += v >> 4 & lowest
			c5 += v >> 5 & lowest
			c6 += v >> 6 & lowest
			c7 += v >> 7 & lowest
		}
		for j, packed := range [8]uint64{c0, c1, c2, c3, c4, c5, c6, c7} {
			for b := range 8 {
				counts[j*stride+x+b] += uint16(uint8(packed >> (8 * b)))
			}
		}
	}
}

// MaxWords returns, for each i below 16, the largest of words[starts[…]+i]. Starts is sorted and not empty.
func MaxWords(words []uint16, starts []uint32) (most [16]uint16) {
	if vector {
		_ = words[starts[len(starts)-1]+15]
		maxWordsAVX2(&most[0], &words[0], &starts[0], len(starts))
		return most
	}
	return maxWordsPlain(words, starts)
}

func maxWordsPlain(words []uint16, starts []uint32) (most [16]uint16) {
	for _, start := range starts {
		for i, v := range words[start : start+16] {
			most[i] = max(most[i], v)
		}
	}
	return most
}

// AddProducts adds Σ factors[r] × values[rows[r]+i] to each sums[i]. Values and factors lie in 0…32767, and the
// caller passes so few rows, but at least one, that the sum stays below 2³¹. Values has Slack spare elements.
func AddProducts(sums []int64, values []int32, rows []uint32, factors []int32) {
	if !vector {
		addProductsPlain(sums, values, rows, factors)
		return
	}
	var part [64]int32
	_ = values[int(slices.Max(rows))+len(part)*blocks(len(sums), len(part))-1]
	_ = factors[len(rows)-1]
	for x := 0; x < len(sums); x += len(part) {
		addProductsAVX2(&part[0], &values[x], &rows[0], &factors[0], len(rows))
		for i := range min(len(part), len(sums)-x) {
			sums[x+i] += int64(part[i])
		}
	}
}

func addProductsPlain(sums []int64, values []int32, rows []uint32, factors []int32) {
	for r, row := range rows {
		factor := int64(factors[r])
		for i, v := range values[row:][:len(sums)] {
			sums[i] += factor * int64(v)
		}
	}
}
