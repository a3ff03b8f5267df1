package kernel

import (
	"encoding/binary"
	"slices"
	"unsafe"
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
		x := 0
		for ; avx512 && x+64 <= w.Width; x += 64 {
			countBitsAVX512(&counts[8*y*w.Width+x], w.Width, &bits[y*w.Pitch+x], &rows[0], len(rows)/8, w.Pitch+min(x, 40))
		}
		for ; x < w.Width; x += 32 {
			if vector {
				// Meanwhile it fetches the next line: its first byte, and then the last of each later block.
				countBitsVector(&counts[8*y*w.Width+x], w.Width, &bits[y*w.Pitch+x], &rows[0], len(rows)/8, w.Pitch+min(x, 31))
			} else {
				countBitsPlain(counts[8*y*w.Width+x:], w.Width, bits[y*w.Pitch+x:], rows)
			}
		}
	}
}

// countBitsPlain does 32 bytes of one line, a word at a time. It keeps the 64 counters of a word as eight planes of
// bits, and adds rows with carry-save adders (Harley and Seal). CountBits has checked the bounds.
func countBitsPlain(counts []uint16, stride int, bits []uint8, rows []uint32) {
	for x := 0; x < 32; x += 8 {
		planes := countWords(unsafe.Pointer(&bits[x]), rows)
		transposeBits(&planes)
		for j, packed := range planes {
			addBytes((*[8]uint16)(counts[j*stride+x:]), packed)
		}
	}
}

// addThree returns the low and the high bit of a + b + c, at each place.
func addThree(a, b, c uint64) (low, high uint64) {
	odd := a ^ b
	return odd ^ c, a&b | odd&c
}

func countWords(first unsafe.Pointer, rows []uint32) (planes [8]uint64) {
	word := func(row uint32) uint64 { return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(first, row))[:]) }
	var ones, twos, fours uint64
	var carries [MostRows/8 + 1]uint64
	eights := len(rows) / 8
	for n := range carries[:eights] {
		var twosA, twosB, foursA, foursB uint64
		eight := (*[8]uint32)(rows[8*n:])
		ones, twosA = addThree(ones, word(eight[0]), word(eight[1]))
		ones, twosB = addThree(ones, word(eight[2]), word(eight[3]))
		twos, foursA = addThree(twos, twosA, twosB)
		ones, twosA = addThree(ones, word(eight[4]), word(eight[5]))
		ones, twosB = addThree(ones, word(eight[6]), word(eight[7]))
		twos, foursB = addThree(twos, twosA, twosB)
		fours, carries[n] = addThree(fours, foursA, foursB)
	}
	planes[0] = ones
	planes[1] = twos
	planes[2] = fours
	// Each further plane takes the carries of the one below, in pairs.
	for plane, count := 3, eights; count > 0; plane, count = plane+1, count/2 {
		var sum uint64
		if count%2 == 1 {
			sum = carries[count-1]
		}
		for n := range count / 2 {
			sum, carries[n] = addThree(sum, carries[2*n], carries[2*n+1])
		}
		planes[plane] = sum
	}
	return planes
}

// transposeBits swaps, in every byte, bit j of word i with bit i of word j.
func transposeBits(w *[8]uint64) {
	swap := func(low, high *uint64, step uint, mask uint64) {
		differ := (*low>>step ^ *high) & mask
		*high ^= differ
		*low ^= differ << step
	}
	const singles, pairs, nibbles = 0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f
	for i := 0; i < 8; i += 4 {
		swap(&w[i], &w[i+1], 1, singles)
		swap(&w[i+2], &w[i+3], 1, singles)
		swap(&w[i], &w[i+2], 2, pairs)
		swap(&w[i+1], &w[i+3], 2, pairs)
	}
	for i := range 4 {
		swap(&w[i], &w[i+4], 4, nibbles)
	}
}

// addBytes is written out, since the compiler unrolls no loop.
func addBytes(counts *[8]uint16, packed uint64) {
	counts[0] += uint16(uint8(packed))
	counts[1] += uint16(uint8(packed >> 8))
	counts[2] += uint16(uint8(packed >> 16))
	counts[3] += uint16(uint8(packed >> 24))
	counts[4] += uint16(uint8(packed >> 32))
	counts[5] += uint16(uint8(packed >> 40))
	counts[6] += uint16(uint8(packed >> 48))
	counts[7] += uint16(packed >> 56)
}

// MaxWords returns, for each i below 16, the largest of words[starts[…]+i]. Starts is sorted and not empty.
func MaxWords(words []uint16, starts []uint32) (most [16]uint16) {
	if vector {
		_ = words[starts[len(starts)-1]+15]
		maxWordsVector(&most[0], &words[0], &starts[0], len(starts))
		return most
	}
	return maxWordsPlain(words, starts)
}

func maxWordsPlain(words []uint16, starts []uint32) (most [16]uint16) {
	for half := 0; half < 16; half += 8 {
		var m0, m1, m2, m3, m4, m5, m6, m7 uint32
		for _, start := range starts {
			w := (*[8]uint16)(words[int(start)+half:])
			m0, m1 = max(m0, uint32(w[0])), max(m1, uint32(w[1]))
			m2, m3 = max(m2, uint32(w[2])), max(m3, uint32(w[3]))
			m4, m5 = max(m4, uint32(w[4])), max(m5, uint32(w[5]))
			m6, m7 = max(m6, uint32(w[6])), max(m7, uint32(w[7]))
		}
		for i, m := range [8]uint32{m0, m1, m2, m3, m4, m5, m6, m7} {
			most[half+i] = uint16(m)
		}
	}
	return most
}

// AddProducts adds Σ factors[r] × values[rows[r]+i] to each sums[i]. Values and factors lie in 0…32767, and the
// caller passes so few rows, but at least one, that the sum stays below 2³¹. Values has Slack spare elements.
func AddProducts(sums []int64, values []int32, rows []uint32, factors []int32) {
	if !avx2 {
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
