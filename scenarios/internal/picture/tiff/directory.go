// Package tiff reads the pages of TIFF and BigTIFF files, in strips or tiles, and with colours stored together or
// plane by plane. Go's decoder reads only the first page, and misreads some of those layouts without an error.
package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
)

type tag uint16

// The tags that are read, by their numbers in TIFF 6.0.
const (
	subfileType      tag = 254
	imageWidth       tag = 256
	imageLength      tag = 257
	bitsPerSample    tag = 258
	compression      tag = 259
	photometric      tag = 262
	fillOrder        tag = 266
	imageDescription tag = 270
	stripOffsets     tag = 273
	orientation      tag = 274
	samplesPerPixel  tag = 277
	rowsPerStrip     tag = 278
	stripByteCounts  tag = 279
	planarLayout     tag = 284
	group3Options    tag = 292
	predictor        tag = 317
	colourMap        tag = 320
	tileWidth        tag = 322
	tileLength       tag = 323
	tileOffsets      tag = 324
	tileByteCounts   tag = 325
	subDirectories   tag = 330
	inkSet           tag = 332
	extraSamples     tag = 338
	sampleFormat     tag = 339
	jpegTables       tag = 347
	subsampling      tag = 530
)

var errDamaged = errors.New("its TIFF directory is damaged")

// File is an open TIFF. It reads a page only when asked for it.
type File struct {
	data  *io.SectionReader
	order binary.ByteOrder
	// wordSize is the bytes of an offset: 4, or 8 in a BigTIFF.
	wordSize int
	first    uint64
	pages    []uint64
}

// Begins reports whether a file starts as a TIFF does.
func Begins(start []byte) bool {
	return len(start) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(start[:4]))
}

func readHeader(data *io.SectionReader) (*File, error) {
	f := &File{data: data, order: binary.BigEndian, wordSize: 4}
	header, err := f.bytesAt(0, 16)
	if err != nil {
		return nil, err
	}
	if header[0] == 'I' {
		f.order = binary.LittleEndian
	}
	if f.order.Uint16(header[2:]) == '+' {
		f.wordSize = 8
	}
	f.first = f.number(header[f.wordSize:][:f.wordSize])
	return f, nil
}

// Open finds the pages. Previews and masks are not pages.
func Open(data *io.SectionReader) (*File, error) {
	const preview, mask = 1, 4
	f, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	seen := map[uint64]bool{}
	for at := f.first; at != 0 && !seen[at]; {
		seen[at] = true
		d, err := f.directoryAt(at)
		if err != nil {
			return nil, err
		}
		if d.value(subfileType, 0)&(preview|mask) == 0 {
			f.pages = append(f.pages, at)
		} else if at == f.first && d.has(subDirectories) {
			return nil, errors.New("it is a camera's raw file, of which only a preview could be read")
		}
		at = d.next
	}
	if len(f.pages) == 0 {
		f.pages = []uint64{f.first}
	}
	return f, nil
}

var stackSize = regexp.MustCompile(`^ImageJ=(?s:.*)\nimages=(\d{1,9})\n`)

// Pages is how many pictures the file holds. ImageJ may give only the first of them a directory.
func (f *File) Pages() int {
	d, err := f.directoryAt(f.pages[0])
	if err != nil {
		return len(f.pages)
	}
	stated := 0
	if found := stackSize.FindSubmatch(d.bytes(imageDescription)); found != nil {
		stated, _ = strconv.Atoi(string(found[1])) // The pattern admits only a number.
	}
	return max(stated, len(f.pages))
}

// Orientation is the tag of that name in EXIF data, which is laid out as a TIFF. It is 0 if there is none.
func Orientation(exif []byte) int {
	f, err := readHeader(io.NewSectionReader(bytes.NewReader(exif), 0, int64(len(exif))))
	if err != nil {
		return 0
	}
	d, err := f.directoryAt(f.first)
	if err != nil {
		return 0
	}
	return d.value(orientation, 0)
}

func (f *File) bytesAt(offset, length uint64) ([]byte, error) {
	size := uint64(f.data.Size())
	if offset > size || length > size-offset {
		return nil, io.ErrUnexpectedEOF
	}
	data := make([]byte, length)
	_, err := io.ReadFull(io.NewSectionReader(f.data, int64(offset), int64(length)), data)
	return data, err
}

func (f *File) number(data []byte) uint64 {
	switch len(data) {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(f.order.Uint16(data))
	case 4:
		return uint64(f.order.Uint32(data))
	}
	return f.order.Uint64(data)
}

// directory has a page's tags, and keeps the first error met in reading their values.
type directory struct {
	*File
	entries map[tag]entry
	next    uint64
	err     error
}

// entry has count values of size bytes each. They are in word if they fit there, and otherwise at that offset.
type entry struct {
	size, count uint64
	word        []byte
}

// wholeSizes has the bytes of each type of value that is a whole number or text.
var wholeSizes = map[uint16]uint64{1: 1, 2: 1, 3: 2, 4: 4, 6: 1, 7: 1, 8: 2, 9: 4, 13: 4, 16: 8, 17: 8, 18: 8}

func (f *File) directoryAt(offset uint64) (*directory, error) {
	const mostEntries = 4096
	word := uint64(f.wordSize)
	countSize, entrySize := uint64(2), 4+2*word
	if word == 8 {
		countSize = 8
	}
	count, err := f.bytesAt(offset, countSize)
	if err != nil {
		return nil, err
	}
	if f.number(count) > mostEntries {
		return nil, errDamaged
	}
	entries, err := f.bytesAt(offset+countSize, f.number(count)*entrySize)
	if err != nil {
		return nil, err
	}
	d := &directory{File: f, entries: map[tag]entry{}}
	for e := range slices.Chunk(entries, int(entrySize)) {
		if size := wholeSizes[f.order.Uint16(e[2:])]; size > 0 {
			d.entries[tag(f.order.Uint16(e))] = entry{size, f.number(e[4 : 4+word]), e[4+word:]}
		}
	}
	if next, err := f.bytesAt(offset+countSize+uint64(len(entries)), word); err == nil { // Some writers end without it.
		d.next = f.number(next)
	}
	return d, nil
}

func (d *directory) has(t tag) bool { return d.entries[t].count > 0 }

func (d *directory) bytes(t tag) []byte {
	e := d.entries[t]
	length := min(e.count, uint64(d.data.Size())) * e.size
	if length <= uint64(len(e.word)) {
		return e.word[:length]
	}
	data, err := d.bytesAt(d.number(e.word), length)
	if d.err == nil {
		d.err = err
	}
	return data
}

func (d *directory) values(t tag) (values []uint64) {
	for one := range slices.Chunk(d.bytes(t), max(1, int(d.entries[t].size))) {
		values = append(values, d.number(one))
	}
	return values
}

// value is a tag's first, held below 2^30 so that products of two cannot overflow.
func (d *directory) value(t tag, usual int) int {
	values := d.values(t)
	if len(values) == 0 {
		return usual
	}
	return int(min(values[0], 1<<30))
}
