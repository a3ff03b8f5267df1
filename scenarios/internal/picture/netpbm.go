package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"strings"
)

const space = " \t\r\n\v\f"

func isNetpbm(file []byte) bool {
	return len(file) > 2 && file[0] == 'P' && '1' <= file[1] && file[1] <= '6' && strings.IndexByte(space+"#", file[2]) >= 0
}

// netpbm reads a PBM, PGM or PPM file, and keeps the first error.
type netpbm struct {
	width, height, channels int
	white                   uint32
	// raw says that samples are bytes and not text, and bitmap that each is one bit, with 1 for black.
	raw, bitmap bool

	rest []byte
	err  error
}

func readNetpbm(file []byte) (first frame, frames int, err error) {
	n := newNetpbm(file)
	if n.err != nil {
		return first, 0, n.err
	}
	frames = 1
	for rest := n.following(); isNetpbm(rest); rest = newNetpbm(rest).following() {
		frames++
	}
	return frame{width: n.width, height: n.height, decode: n.decode}, frames, nil
}

// newNetpbm reads the header.
func newNetpbm(file []byte) netpbm {
	kind := (file[1] - '1') % 3
	n := netpbm{rest: file[2:], raw: file[1] >= '4', bitmap: kind == 0, channels: 1, white: 1}
	if kind == 2 {
		n.channels = 3
	}
	n.width = int(n.number())
	n.height = int(n.number())
	if !n.bitmap {
		n.white = n.number()
	}
	if n.err == nil {
		n.err = CheckSize(n.width, n.height)
	}
	switch {
	case n.err != nil:
	case n.white < 1 || n.white > 0xffff:
		n.err = fmt.Errorf("its maximum value is %d, not 1 to 65535", n.white)
	case n.raw:
		n.skipSeparator()
	case len(n.rest) < n.width*n.height*n.channels:
		n.err = errCutShort
	}
	return n
}

func (n *netpbm) rawSize() int {
	switch {
	case n.bitmap:
		return (n.width + 7) / 8 * n.height
	case n.white > 0xff:
		return 2 * n.width * n.height * n.channels
	}
	return n.width * n.height * n.channels
}

// skipSeparator passes the one space before raw samples, which may be the end of a comment. A CR LF, or a comment's
// end and a space, count as one if the samples then fill the file.
func (n *netpbm) skipSeparator() {
	commented := len(n.rest) > 0 && n.rest[0] == '#'
	if commented {
		n.skipComment()
	}
	spare := len(n.rest) - n.rawSize()
	converted := bytes.HasPrefix(n.rest, []byte("\r\n"))
	switch {
	case spare < 1:
		n.err = errCutShort
	case converted && spare > 2:
		n.err = errors.New("its line ends were converted, as by a transfer in text mode")
	case spare == 2 && (converted || commented && strings.IndexByte(space, n.rest[1]) >= 0):
		n.rest = n.rest[2:]
	case spare > 1 && n.rest[1] == '#' && strings.IndexByte("\r\n", n.rest[spare-1]) >= 0 && !bytes.ContainsAny(n.rest[1:spare-1], "\n"):
		n.rest = n.rest[spare:] // A line of comment, after which the samples fill the file.
	default:
		n.rest = n.rest[1:]
	}
}

// following is what comes after the picture.
func (n netpbm) following() []byte {
	if n.err != nil {
		return nil
	}
	if n.raw {
		return bytes.TrimLeft(n.rest[n.rawSize():], space)
	}
	for i := 0; i < n.width*n.height*n.channels && n.err == nil; i++ {
		n.sample(i)
	}
	n.skipSpace()
	return n.rest
}

func (n netpbm) decode() (image.Image, error) {
	p := &netpbmPixels{netpbm: n, samples: make([]uint16, n.width*n.height*n.channels)}
	for i := 0; i < len(p.samples) && n.err == nil; i++ {
		v := n.sample(i)
		if v > n.white {
			return nil, fmt.Errorf("it has a value of %d, above its maximum of %d", v, n.white)
		}
		p.samples[i] = uint16(v)
	}
	return p, n.err
}

// sample reads the ith sample. Those in text must be read in order.
func (n *netpbm) sample(i int) uint32 {
	switch {
	case !n.raw && n.bitmap:
		return n.digits(1) ^ 1
	case !n.raw:
		return n.number()
	case n.bitmap:
		x, y := i%n.width, i/n.width
		return uint32(^n.rest[y*((n.width+7)/8)+x/8]>>(7-x%8)) & 1
	case n.white > 0xff:
		return uint32(n.rest[2*i])<<8 | uint32(n.rest[2*i+1])
	}
	return uint32(n.rest[i])
}

func (n *netpbm) skipComment() {
	for len(n.rest) > 0 && n.rest[0] != '\n' && n.rest[0] != '\r' {
		n.rest = n.rest[1:]
	}
}

func (n *netpbm) skipSpace() {
	for {
		n.rest = bytes.TrimLeft(n.rest, space)
		if len(n.rest) == 0 || n.rest[0] != '#' {
			return
		}
		n.skipComment()
	}
}

// tooManyDigits would overflow.
const tooManyDigits = 10

func (n *netpbm) number() uint32 { return n.digits(tooManyDigits) }

// digits reads a decimal number of at most so many digits, after any space and comments.
func (n *netpbm) digits(most int) (v uint32) {
	n.skipSpace()
	digits := 0
	for ; digits < min(most, len(n.rest)) && '0' <= n.rest[digits] && n.rest[digits] <= '9'; digits++ {
		v = 10*v + uint32(n.rest[digits]-'0')
	}
	switch {
	case n.err != nil:
	case len(n.rest) == 0:
		n.err = errCutShort
	case digits == 0 || digits == tooManyDigits:
		n.err = fmt.Errorf("it has %q where a number belongs", n.rest[:min(len(n.rest), 12)])
	}
	n.rest = n.rest[digits:]
	return v
}

// netpbmPixels keeps the samples as they are, since no depth of an image.Image holds every maximum exactly.
type netpbmPixels struct {
	netpbm
	samples []uint16
}

func (*netpbmPixels) ColorModel() color.Model   { return color.RGBA64Model }
func (p *netpbmPixels) Bounds() image.Rectangle { return image.Rect(0, 0, p.width, p.height) }
func (p *netpbmPixels) At(x, y int) color.Color { return p.RGBA64At(x, y) }

// RGBA64At runs from 0 to the file's maximum.
func (p *netpbmPixels) RGBA64At(x, y int) color.RGBA64 {
	pixel := p.samples[(y*p.width+x)*p.channels:][:p.channels]
	return color.RGBA64{R: pixel[0], G: pixel[p.channels/2], B: pixel[p.channels-1], A: 0xffff}
}
