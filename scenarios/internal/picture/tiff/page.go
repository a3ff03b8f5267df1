package tiff

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
)

// The values of the tag photometric.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	palette     = 3
	cmyk        = 5
	ycbcr       = 6
)

// The values of the tag extraSamples.
const (
	noAlpha            = 0
	premultipliedAlpha = 1
	straightAlpha      = 2
)

// Page is a picture whose directory has been read.
type Page struct {
	Width, Height, Orientation int

	*directory
	colours, alpha int // Values of photometric and extraSamples.
	depth          int
	channels       int
	blocks         blockGrid
}

// blockGrid is a page's strips or tiles. Where colours are stored apart, each plane has a grid of its own.
type blockGrid struct {
	width, height        int
	across, down, planes int
	// padded says that blocks keep their size at the picture's edge, as tiles do.
	padded           bool
	offsets, lengths []uint64
}

// Page reads the directory of the ith page.
func (f *File) Page(i int) (*Page, error) {
	if i >= len(f.pages) {
		return nil, errors.New("it is an ImageJ stack that lists only its first page")
	}
	d, err := f.directoryAt(f.pages[i])
	if err != nil {
		return nil, err
	}
	p := &Page{
		Width: d.value(imageWidth, 0), Height: d.value(imageLength, 0), Orientation: d.value(orientation, 0), directory: d,
		colours: d.value(photometric, whiteIsZero), depth: d.value(bitsPerSample, 1),
		channels: d.value(samplesPerPixel, max(1, len(d.values(bitsPerSample)))),
	}
	err = cmp.Or(p.checkSamples(), p.checkColours())
	if err == nil {
		err = p.findBlocks()
	}
	return p, cmp.Or(d.err, err)
}

func (p *Page) checkSamples() error {
	const unsigned, signed, unspecified = 1, 2, 4
	format := p.value(sampleFormat, unsigned)
	switch {
	case format == signed:
		return errors.New("it is a TIFF of signed numbers, which have no agreed black and white")
	case format != unsigned && format != unspecified:
		return errors.New("it is a TIFF of floating-point numbers, which have no agreed black and white")
	case p.depth < 1 || p.depth > 16:
		return fmt.Errorf("it is a TIFF of %d bits a sample, and those of 1 to 16 are read", p.depth)
	case len(slices.Compact(p.values(bitsPerSample))) > 1:
		return errors.New("it is a TIFF whose channels differ in depth")
	}
	return nil
}

func (p *Page) checkColours() error {
	own := map[int]int{whiteIsZero: 1, blackIsZero: 1, palette: 1, rgb: 3, ycbcr: 3, cmyk: 4}[p.colours]
	if p.channels > own {
		p.alpha = p.value(extraSamples, straightAlpha)
	}
	switch {
	case own == 0 || p.colours == cmyk && p.value(inkSet, 1) != 1:
		return errors.New("it is a TIFF in CIE Lab or another colour space than grey, RGB, YCbCr and CMYK")
	case p.channels < own, p.colours == palette && len(p.values(colourMap)) < 3:
		return errDamaged
	case p.channels > own+1, p.channels > own && own == 1 && p.alpha == noAlpha:
		return fmt.Errorf("it is a TIFF of %d channels, which do not make one picture", p.channels)
	case p.colours == ycbcr && p.value(compression, uncompressed) != jpegData && !slices.Equal(p.values(subsampling), []uint64{1, 1}) && p.has(subsampling):
		return errSubsampled
	}
	return nil
}

var errSubsampled = errors.New("it is a TIFF of subsampled YCbCr")

func (p *Page) findBlocks() error {
	const separatePlanes, largestTile = 2, 1 << 12
	g := blockGrid{width: p.Width, height: min(p.Height, cmp.Or(p.value(rowsPerStrip, 0), p.Height)), planes: 1}
	offsets, lengths := stripOffsets, stripByteCounts
	if p.has(tileWidth) {
		g = blockGrid{width: p.value(tileWidth, 0), height: p.value(tileLength, 0), planes: 1, padded: true}
	}
	if p.has(tileOffsets) {
		offsets, lengths = tileOffsets, tileByteCounts
	}
	if g.width < 1 || g.height < 1 || g.width > max(largestTile, p.Width+16) || g.height > max(largestTile, p.Height+16) {
		return errDamaged
	}
	if p.value(planarLayout, 1) == separatePlanes {
		g.planes = p.channels
	}
	g.across = (p.Width + g.width - 1) / g.width
	g.down = (p.Height + g.height - 1) / g.height
	g.offsets = p.values(offsets)
	g.lengths = p.values(lengths)
	if min(len(g.offsets), len(g.lengths))/g.planes < g.across*g.down {
		return errDamaged
	}
	p.blocks = g
	return nil
}

// Decode reads the pixels.
func (p *Page) Decode() (image.Image, error) {
	g, decoded := p.blocks, newPixels(p)
	for i := range g.planes * g.down * g.across {
		plane, corner := i/(g.down*g.across), image.Pt(i%g.across*g.width, i/g.across%g.down*g.height)
		rows := min(g.height, p.Height-corner.Y)
		samples, err := p.readBlock(i, rows)
		if err != nil {
			return nil, err
		}
		together := p.channels / g.planes
		for y := range rows {
			from := samples[y*g.width*together:]
			to := decoded.samples[((corner.Y+y)*p.Width+corner.X)*p.channels+plane:]
			for x := range min(g.width, p.Width-corner.X) {
				copy(to[x*p.channels:], from[x*together:][:together])
			}
		}
	}
	return decoded, p.err
}
