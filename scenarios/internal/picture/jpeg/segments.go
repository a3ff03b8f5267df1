package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// The markers that matter here, from table B.1 of ITU-T T.81.
const (
	baseline        = 0xc0
	progressive     = 0xc2
	huffmanTables   = 0xc4
	lastFrameMarker = 0xcf
	firstRestart    = 0xd0
	lastRestart     = 0xd7
	startOfImage    = 0xd8
	endOfImage      = 0xd9
	startOfScan     = 0xda
	quantTables     = 0xdb
	restartInterval = 0xdd
	jfifData        = 0xe0
	exifData        = 0xe1
	adobeData       = 0xee
)

// mostScans bounds the time that a small file can take. Encoders write about ten.
const mostScans = 500

var errDamaged = errors.New("its JPEG data is damaged")

type segment struct {
	marker byte
	data   []byte
	// coded is the entropy-coded data that follows the header of a scan.
	coded []byte
}

// component is one of a picture's channels.
type component struct {
	id, quantTable byte
	// across and down are its blocks in each minimum coded unit.
	across, down int
}

// File is one JPEG picture, split into its segments.
type File struct {
	Width, Height int
	// Rest is whatever follows the picture.
	Rest []byte

	whole       []byte
	segments    []segment
	components  []component
	progressive bool
}

// Open reads the segments, and none of the pixels.
func Open(file []byte) (*File, error) {
	segments, rest, err := split(file)
	if err != nil {
		return nil, err
	}
	f := &File{Rest: rest, whole: file[:len(file)-len(rest)], segments: segments}
	scans := 0
	for _, s := range segments {
		switch {
		case s.marker == startOfScan:
			scans++
		case s.marker >= baseline && s.marker <= lastFrameMarker && s.marker != huffmanTables:
			if err := f.readFrameHeader(s); err != nil {
				return nil, err
			}
		}
	}
	if f.components == nil || scans == 0 || scans > mostScans {
		return nil, errDamaged
	}
	return f, nil
}

// split reads up to the end of a picture. Like libjpeg, it passes over stray bytes between segments.
func split(file []byte) (segments []segment, rest []byte, err error) {
	rest = file
	for {
		rest = rest[nextMarker(rest):]
		if len(rest) < 2 {
			return nil, nil, io.ErrUnexpectedEOF
		}
		s := segment{marker: rest[1]}
		rest = rest[2:]
		switch {
		case s.marker == endOfImage:
			return segments, rest, nil
		case s.marker == startOfImage:
			continue
		case len(rest) < 2 || len(rest) < int(binary.BigEndian.Uint16(rest)):
			return nil, nil, io.ErrUnexpectedEOF
		}
		length := max(2, int(binary.BigEndian.Uint16(rest)))
		s.data, rest = rest[2:length], rest[length:]
		if s.marker == startOfScan {
			s.coded = rest[:nextMarker(rest)]
			rest = rest[len(s.coded):]
		}
		segments = append(segments, s)
	}
}

// nextMarker finds the first marker that is not a restart, or else the end.
func nextMarker(data []byte) int {
	for at := 0; ; at++ {
		skipped := bytes.IndexByte(data[at:], 0xff)
		at += skipped
		if skipped < 0 || at+1 == len(data) {
			return len(data)
		}
		if code := data[at+1]; code != 0 && code != 0xff && (code < firstRestart || code > lastRestart) {
			return at
		}
	}
}

func (f *File) readFrameHeader(s segment) error {
	const lossless, arithmetic = 0b11, 0b1000 // Bits of the marker.
	switch {
	case s.marker&arithmetic != 0:
		return errors.New("it is a JPEG with arithmetic coding, which few programs read")
	case s.marker&lossless == lossless || s.marker > progressive:
		return errors.New("it is a lossless or hierarchical JPEG, which few programs read")
	case f.components != nil || len(s.data) < 9 || len(s.data) != 6+3*int(s.data[5]) || s.data[5] > 4:
		return errDamaged
	case s.data[0] != 8:
		return fmt.Errorf("it is a JPEG of %d bits, and only those of 8 are read", s.data[0])
	}
	f.progressive = s.marker == progressive
	f.Height = int(binary.BigEndian.Uint16(s.data[1:]))
	f.Width = int(binary.BigEndian.Uint16(s.data[3:]))
	for entry := range slices.Chunk(s.data[6:], 3) {
		c := component{id: entry[0], across: int(entry[1] >> 4), down: int(entry[1] & 0xf), quantTable: entry[2]}
		if min(c.across, c.down) < 1 || max(c.across, c.down) > 4 || c.quantTable > 3 {
			return errDamaged
		}
		f.components = append(f.components, c)
	}
	return nil
}

// application returns the data, after its signature, of the first such segment.
func (f *File) application(marker byte, signature string) (data []byte, found bool) {
	for _, s := range f.segments {
		if data, signed := bytes.CutPrefix(s.data, []byte(signature)); signed && s.marker == marker {
			return data, true
		}
	}
	return nil, false
}

// Exif is the picture's EXIF data, or nil.
func (f *File) Exif() []byte {
	data, _ := f.application(exifData, "Exif\x00\x00")
	return data
}

// Frames counts the pictures of a stereo pair or a Motion JPEG. The previews, gain maps and depth maps that cameras
// append are not frames: they are smaller, or say what they are.
func (f *File) Frames() int {
	frames := 1
	for rest := f.Rest; ; {
		rest = bytes.TrimLeft(rest, "\x00")
		if !bytes.HasPrefix(rest, []byte{0xff, startOfImage}) {
			return frames
		}
		next, err := Open(rest)
		if err != nil {
			return frames
		}
		if next.Width*next.Height >= f.Width*f.Height && !next.isAuxiliary() {
			frames++
		}
		rest = next.Rest
	}
}

func (f *File) isAuxiliary() bool {
	return slices.ContainsFunc(f.segments, func(s segment) bool {
		says := func(word string) bool { return bytes.Contains(s.data, []byte(word)) }
		return slices.ContainsFunc([]string{"hdrgm:", "AuxiliaryImageType", "urn:iso:std:iso:ts:21496"}, says)
	})
}
