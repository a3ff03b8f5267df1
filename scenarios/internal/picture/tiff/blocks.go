package tiff

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"

	"github.com/ventral-sim/ventral/scenarios/internal/picture/jpeg"
)

// The values of the tag compression.
const (
	uncompressed = 1
	faxGroup3    = 3
	faxGroup4    = 4
	lzwData      = 5
	jpegData     = 7
	deflate      = 8
	packBits     = 32773
	oldDeflate   = 32946
)

var otherCompressions = map[int]string{
	2: "CCITT run-length", 6: "old-style JPEG", 32771: "CCITT run-length", 32809: "ThunderScan", 32909: "PixarLog", 34661: "JBIG",
	34676: "SGILog", 34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP", 50002: "JPEG XL",
}

func unreadCompression(name string) error {
	return fmt.Errorf("it is a TIFF with %s compression, and LZW, Deflate, PackBits, JPEG and fax are read", name)
}

// readBlock gives the samples of the first rows of a strip or tile.
func (p *Page) readBlock(i, rows int) ([]uint16, error) {
	const lowestBitFirst = 2
	stored, err := p.bytesAt(p.blocks.offsets[i], p.blocks.lengths[i])
	if err != nil {
		return nil, err
	}
	method := cmp.Or(p.value(compression, 0), uncompressed)
	if p.value(fillOrder, 1) == lowestBitFirst && method != jpegData {
		for k, b := range stored {
			stored[k] = bits.Reverse8(b)
		}
	}
	together := p.channels / p.blocks.planes
	samples := make([]uint16, rows*p.blocks.width*together)
	source, err := p.expand(method, stored, rows)
	if err != nil {
		return nil, err
	}
	differences, err := p.storesDifferences(method)
	if err != nil {
		return nil, err
	}
	packed := make([]byte, (p.blocks.width*together*p.depth+7)/8)
	for row := range slices.Chunk(samples, p.blocks.width*together) {
		if _, err := io.ReadFull(source, packed); err != nil {
			return nil, p.explain(method, err)
		}
		p.unpack(row, packed)
		for x := together; x < len(row) && differences; x++ {
			row[x] = (row[x] + row[x-together]) & (1<<p.depth - 1)
		}
	}
	return samples, nil
}

func (p *Page) explain(method int, err error) error {
	if p.colours == ycbcr && !p.has(subsampling) && method != jpegData { // Then 2×2 is meant, unless the data is whole.
		return errSubsampled
	}
	return fmt.Errorf("its pixels are damaged (%s)", err.Error())
}

func (p *Page) storesDifferences(method int) (bool, error) {
	const none, horizontal = 1, 2
	switch used := p.value(predictor, none); {
	case used <= none || !slices.Contains([]int{lzwData, deflate, oldDeflate}, method):
		return false, nil
	case used != horizontal || p.depth%8 != 0:
		return false, fmt.Errorf("it is a TIFF with predictor %d on samples of %d bits", used, p.depth)
	}
	return true, nil
}

func (p *Page) expand(method int, stored []byte, rows int) (io.Reader, error) {
	switch method {
	case uncompressed:
		return bytes.NewReader(stored), nil
	case lzwData:
		if len(stored) > 1 && stored[0] == 0 && stored[1]&1 == 1 {
			return nil, unreadCompression("old-style LZW")
		}
		return lzw.NewReader(bytes.NewReader(stored), lzw.MSB, 8), nil
	case deflate, oldDeflate:
		return zlib.NewReader(bytes.NewReader(stored))
	case packBits:
		return &runReader{rest: stored}, nil
	case faxGroup3, faxGroup4:
		return p.expandFax(method, stored, rows)
	case jpegData:
		return p.expandJPEG(stored)
	}
	return nil, unreadCompression(cmp.Or(otherCompressions[method], "an unknown"))
}

func (p *Page) expandFax(method int, stored []byte, rows int) (io.Reader, error) {
	const twoDimensional, padded = 1, 4
	group, options := ccitt.Group4, p.value(group3Options, 0)
	switch {
	case p.depth != 1 || p.channels != 1:
		return nil, errDamaged
	case method == faxGroup3 && options&(twoDimensional|padded) != 0:
		return nil, unreadCompression("two-dimensional or padded Group 3")
	case method == faxGroup3:
		group = ccitt.Group3
	}
	if p.blocks.padded {
		rows = p.blocks.height
	}
	// A fax's white runs are zeros, whatever the page then makes of a zero.
	return ccitt.NewReader(bytes.NewReader(stored), ccitt.MSB, group, p.blocks.width, rows, &ccitt.Options{Invert: true}), nil
}

func (p *Page) expandJPEG(stored []byte) (io.Reader, error) {
	tables := bytes.TrimSuffix(p.bytes(jpegTables), []byte{0xff, 0xd9})
	f, err := jpeg.Open(slices.Concat(tables, stored))
	switch {
	case err != nil:
		return nil, err
	case f.Width != p.blocks.width && p.colours == ycbcr:
		return nil, errSubsampled
	case f.Width != p.blocks.width || f.Height > p.blocks.height+16 || f.Channels() != p.channels/p.blocks.planes || p.depth != 8:
		return nil, errors.New("its JPEG data does not fit its directory")
	}
	samples, err := f.Samples()
	return bytes.NewReader(samples), err
}

// unpack splits a row into samples. Only those of 16 bits follow the file's byte order.
func (p *Page) unpack(row []uint16, packed []byte) {
	if p.depth == 16 {
		for x := range row {
			row[x] = p.order.Uint16(packed[2*x:])
		}
		return
	}
	waiting, held := uint32(0), 0
	for x := range row {
		for ; held < p.depth; held += 8 {
			waiting, packed = waiting<<8|uint32(packed[0]), packed[1:]
		}
		held -= p.depth
		row[x] = uint16(waiting>>held) & (1<<p.depth - 1)
	}
}

// runReader expands PackBits: a count n is followed by n+1 bytes, or if it is negative by one to give 1−n times.
type runReader struct{ rest, run []byte }

func (r *runReader) Read(into []byte) (int, error) {
	const nothing = -128
	for len(r.run) == 0 {
		if len(r.rest) < 2 {
			return 0, io.EOF
		}
		count, data := int(int8(r.rest[0])), r.rest[1:]
		switch {
		case count == nothing:
			r.rest = data
		case count < 0:
			r.run = bytes.Repeat(data[:1], 1-count)
			r.rest = data[1:]
		default:
			r.run = data[:min(len(data), count+1)]
			r.rest = data[len(r.run):]
		}
	}
	n := copy(into, r.run)
	r.run = r.run[n:]
	return n, nil
}
