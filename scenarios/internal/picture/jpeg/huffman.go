package jpeg

import (
	"bytes"
	"image"
	"image/jpeg"
	"sync"
)

const longestCode = 16

// huffmanTable is a canonical code: how many codes there are of each length, and their symbols in order.
type huffmanTable struct{ counts, symbols []byte }

// huffmanSet has four tables for the first coefficient of a block, and four for the others.
type huffmanSet struct{ dc, ac [4]huffmanTable }

func (h *huffmanSet) read(data []byte) error {
	for len(data) > 0 {
		if len(data) <= longestCode || data[0]>>4 > 1 || data[0]&0xf > 3 {
			return errDamaged
		}
		counts, end := data[1:1+longestCode], 1+longestCode
		for _, count := range counts {
			end += int(count)
		}
		if end > len(data) {
			return errDamaged
		}
		tables := &h.dc
		if data[0]>>4 == 1 {
			tables = &h.ac
		}
		tables[data[0]&0xf] = huffmanTable{counts, data[1+longestCode : end]}
		data = data[end:]
	}
	return nil
}

// usualTables are those of annex K, which a frame taken from a video leaves out. Go's encoder writes them.
var usualTables = sync.OnceValues(func() (tables huffmanSet, err error) {
	var sample bytes.Buffer
	if err := jpeg.Encode(&sample, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil); err != nil {
		return tables, err
	}
	segments, _, err := split(sample.Bytes())
	for _, s := range segments {
		if s.marker == huffmanTables && err == nil {
			err = tables.read(s.data)
		}
	}
	return tables, err
})

// bitReader reads entropy-coded data. After a fault it gives zeros, and damaged is set.
type bitReader struct {
	rest    []byte
	current byte
	unread  int
	damaged bool
}

func (r *bitReader) bit() int {
	if r.unread == 0 {
		r.nextByte()
	}
	r.unread--
	return int(r.current>>r.unread) & 1
}

// nextByte drops the zero that follows each 0xff of the data, and does not pass a marker.
func (r *bitReader) nextByte() {
	r.unread = 8
	switch {
	case len(r.rest) > 0 && r.rest[0] != 0xff:
		r.current, r.rest = r.rest[0], r.rest[1:]
	case len(r.rest) > 1 && r.rest[1] == 0:
		r.current, r.rest = 0xff, r.rest[2:]
	default:
		r.current, r.damaged = 0, true
	}
}

func (r *bitReader) bits(n int) (value int) {
	for range n {
		value = value<<1 | r.bit()
	}
	return value
}

// signed reads a number of n bits, of which those below half the range stand for negative ones (F.2.2.1).
func (r *bitReader) signed(n int) int {
	value := r.bits(n)
	if n > 0 && value < 1<<(n-1) {
		return value - 1<<n + 1
	}
	return value
}

// symbol reads one code, and splits its symbol into halves.
func (r *bitReader) symbol(table *huffmanTable) (high, low int) {
	// offset is how far the bits so far lie beyond the first code of their length.
	offset, shorter := 0, 0
	for _, count := range table.counts {
		offset = offset<<1 | r.bit()
		if offset < int(count) {
			symbol := table.symbols[shorter+offset]
			return int(symbol >> 4), int(symbol & 0xf)
		}
		offset -= int(count)
		shorter += int(count)
	}
	r.damaged = true
	return 0, 0
}

// restart passes the nth restart marker, with any fill bytes before it.
func (r *bitReader) restart(n int) {
	r.unread = 0
	fill := 0
	for fill < len(r.rest) && r.rest[fill] == 0xff {
		fill++
	}
	if fill == 0 || fill == len(r.rest) || int(r.rest[fill]) != firstRestart+n%8 {
		r.damaged = true
		return
	}
	r.rest = r.rest[fill+1:]
}
