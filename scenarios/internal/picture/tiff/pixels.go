package tiff

import (
	"image"
	"image/color"
)

const full = 0xffff

// pixels is a page's samples, as an image.RGBA64Image.
type pixels struct {
	*Page
	samples []uint16
	// palette has all the reds, then the greens, then the blues.
	palette []uint64
}

func newPixels(p *Page) *pixels {
	decoded := &pixels{Page: p, samples: make([]uint16, p.Width*p.Height*p.channels)}
	if p.colours == palette {
		decoded.palette = p.values(colourMap)
	}
	return decoded
}

func (*pixels) ColorModel() color.Model   { return color.RGBA64Model }
func (p *pixels) Bounds() image.Rectangle { return image.Rect(0, 0, p.Width, p.Height) }
func (p *pixels) At(x, y int) color.Color { return p.RGBA64At(x, y) }

func (p *pixels) RGBA64At(x, y int) color.RGBA64 {
	pixel := p.samples[(y*p.Width+x)*p.channels:][:p.channels]
	r, g, b := p.colourOf(pixel)
	alpha := uint32(full)
	if p.alpha != noAlpha {
		alpha = p.scaled(pixel[p.channels-1])
	}
	if p.alpha != premultipliedAlpha {
		r = r * alpha / full
		g = g * alpha / full
		b = b * alpha / full
	}
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: uint16(alpha)}
}

func (p *pixels) scaled(sample uint16) uint32 { return uint32(sample) * full / (1<<p.depth - 1) }

func (p *pixels) colourOf(pixel []uint16) (r, g, b uint32) {
	first := p.scaled(pixel[0])
	switch p.colours {
	case whiteIsZero:
		return full - first, full - first, full - first
	case blackIsZero:
		return first, first, first
	case rgb:
		return first, p.scaled(pixel[1]), p.scaled(pixel[2])
	case palette:
		size := len(p.palette) / 3
		i := min(int(pixel[0]), size-1)
		return uint32(uint16(p.palette[i])), uint32(uint16(p.palette[size+i])), uint32(uint16(p.palette[2*size+i]))
	case cmyk:
		paper := full - p.scaled(pixel[3])
		return (full - first) * paper / full, (full - p.scaled(pixel[1])) * paper / full, (full - p.scaled(pixel[2])) * paper / full
	}
	r, g, b, _ = color.YCbCr{Y: uint8(first >> 8), Cb: uint8(p.scaled(pixel[1]) >> 8), Cr: uint8(p.scaled(pixel[2]) >> 8)}.RGBA()
	return r, g, b
}
