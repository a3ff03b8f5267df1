package picture

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ventral-sim/ventral/areas"
)

const space = " \t\r\n\v\f"

func isNetpbm(file []byte) bool {
	return len(file) > 2 && file[0] == 'P' && strings.IndexByte("2356", file[1]) >= 0 && strings.IndexByte(space+"#", file[2]) >= 0
}

var errCutShort = errors.New("it is cut short")

// netpbm reads the samples of a PGM or PPM file, and keeps the first error.
type netpbm struct {
	rest  []byte
	raw   bool
	white uint32
	err   error
}

func decodeNetpbm(file []byte) (areas.Picture, error) {
	n := netpbm{rest: file[2:], raw: file[1] >= '5'}
	width, height, white := int(n.number()), int(n.number()), n.number()
	n.white = white
	if n.err == nil {
		n.err = checkSize(width, height)
	}
	switch {
	case n.err != nil:
		return areas.Picture{}, n.err
	case white < 1 || white > 0xffff:
		return areas.Picture{}, fmt.Errorf("its maximum value is %d, not 1 to 65535", white)
	case width*height >= len(n.rest):
		return areas.Picture{}, errCutShort
	}
	colour := file[1] == '3' || file[1] == '6'
	if n.raw {
		n.skipSeparator(width*height, colour)
	}
	p := areas.NewPicture(width, height)
	for i := range p.Pixels {
		v := n.sample()
		if colour {
			p.Pixels[i] = luma(v, n.sample(), n.sample(), white)
		} else {
			p.Pixels[i] = luma(v, v, v, white)
		}
	}
	return p, n.err
}

// skipSeparator passes the one space before raw samples. A CR LF counts as one if the samples then fill the file.
func (n *netpbm) skipSeparator(size int, colour bool) {
	if colour {
		size *= 3
	}
	if n.white > 0xff {
		size *= 2
	}
	converted := n.rest[0] == '\r' && n.rest[1] == '\n'
	if converted && len(n.rest) > size+2 {
		n.err = errors.New("its line ends were converted, as by a transfer in text mode")
	}
	if converted && len(n.rest) == size+2 {
		n.rest = n.rest[1:]
	}
	n.rest = n.rest[1:]
}

func (n *netpbm) sample() (v uint32) {
	switch {
	case n.err != nil:
	case !n.raw:
		v = n.number()
	case n.white <= 0xff && len(n.rest) >= 1:
		v, n.rest = uint32(n.rest[0]), n.rest[1:]
	case len(n.rest) >= 2:
		v, n.rest = uint32(n.rest[0])<<8|uint32(n.rest[1]), n.rest[2:]
	default:
		n.err = errCutShort
	}
	if v > n.white {
		n.err = fmt.Errorf("it has a value of %d, above its maximum of %d", v, n.white)
	}
	return v
}

// number reads a decimal number, after any space and comments.
func (n *netpbm) number() (v uint32) {
	for comment := false; len(n.rest) > 0; n.rest = n.rest[1:] {
		c := n.rest[0]
		comment = c == '#' || comment && c != '\n' && c != '\r'
		if !comment && strings.IndexByte(space, c) < 0 {
			break
		}
	}
	digits := 0
	for ; digits < len(n.rest) && '0' <= n.rest[digits] && n.rest[digits] <= '9'; digits++ {
		v = 10*v + uint32(n.rest[digits]-'0')
	}
	switch {
	case n.err != nil:
	case len(n.rest) == 0:
		n.err = errCutShort
	case digits == 0 || digits > 9:
		n.err = fmt.Errorf("it has %q where a number belongs", n.rest[:min(len(n.rest), 12)])
	}
	n.rest = n.rest[digits:]
	return v
}
