package picture

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"io"
	"slices"
)

func isGIF(start []byte) bool {
	return bytes.HasPrefix(start, []byte("GIF87a")) || bytes.HasPrefix(start, []byte("GIF89a"))
}

// The bytes that begin a GIF's blocks.
const (
	gifExtension = 0x21
	gifImage     = 0x2c
	gifTrailer   = 0x3b
	gifControl   = 0xf9
)

// gifBlocks cuts a GIF into files of one frame each. Go's decoder would hold all the frames at once.
type gifBlocks struct {
	*bufio.Reader
	// header has the screen's size and the global palette.
	header []byte
	err    error
}

func newGIFBlocks(data *io.SectionReader) *gifBlocks {
	const screenSize, flagsAt = 13, 10
	b := &gifBlocks{Reader: bufio.NewReader(io.NewSectionReader(data, 0, data.Size()))}
	b.header = b.take(nil, screenSize)
	b.header = b.takePalette(b.header, b.header[flagsAt])
	return b
}

// take appends n bytes, which are zeros after an error.
func (b *gifBlocks) take(to []byte, n int) []byte {
	to = append(to, make([]byte, n)...)
	if b.err == nil {
		_, b.err = io.ReadFull(b, to[len(to)-n:])
	}
	return to
}

func (b *gifBlocks) takePalette(to []byte, flags byte) []byte {
	const present, sizeBits = 0x80, 0x07
	if flags&present == 0 {
		return to
	}
	return b.take(to, 3<<(1+flags&sizeBits))
}

// takeData appends pieces, each after its length, up to the empty one.
func (b *gifBlocks) takeData(to []byte) []byte {
	for {
		to = b.take(to, 1)
		length := int(to[len(to)-1])
		if length == 0 {
			return to
		}
		to = b.take(to, length)
	}
}

// next returns the next frame as a file, and the part of the screen that it covers. The file is nil at the end.
func (b *gifBlocks) next() (file []byte, covered image.Rectangle) {
	var control []byte
	for b.err == nil {
		kind, err := b.ReadByte()
		switch {
		case err != nil || kind == gifTrailer:
			return nil, covered
		case kind == gifExtension:
			if extension := b.takeData(b.take([]byte{kind}, 1)); extension[1] == gifControl {
				control = extension
			}
		case kind == gifImage:
			block := b.take([]byte{kind}, 9)
			corner := gifPoint(block[1:])
			covered = image.Rectangle{corner, corner.Add(gifPoint(block[5:]))}
			block = b.takePalette(block, block[9])
			block = b.takeData(b.take(block, 1))
			file = slices.Concat(b.header, control, block, []byte{gifTrailer})
			copy(file[6:], "\xff\xff\xff\xff") // A frame may overhang the screen, which Go would refuse.
			return file, covered
		}
	}
	return nil, covered
}

func gifPoint(data []byte) image.Point {
	return image.Pt(int(binary.LittleEndian.Uint16(data)), int(binary.LittleEndian.Uint16(data[2:])))
}

// gifPlayer paints each frame over those before it.
type gifPlayer struct {
	data   *io.SectionReader
	screen image.Rectangle

	blocks  *gifBlocks
	canvas  *image.RGBA
	painted int
	// dispose does to the latest frame what the file asks before the next.
	dispose func()
}

func openGIF(data *io.SectionReader) (*File, error) {
	blocks, frames := newGIFBlocks(data), 0
	p := &gifPlayer{data: data, screen: image.Rectangle{Max: gifPoint(blocks.header[6:])}}
	for {
		file, covered := blocks.next()
		if file == nil {
			break
		}
		frames++
		p.screen.Max = image.Pt(max(p.screen.Max.X, covered.Max.X), max(p.screen.Max.Y, covered.Max.Y))
	}
	if frames == 0 || blocks.err != nil {
		return nil, cmp.Or(blocks.err, errors.New("it is a GIF with no picture"))
	}
	return &File{frames, func(i int) (frame, error) {
		return frame{width: p.screen.Dx(), height: p.screen.Dy(), decode: func() (image.Image, error) { return p.paintUpTo(i) }}, nil
	}}, nil
}

func (p *gifPlayer) paintUpTo(i int) (image.Image, error) {
	if p.blocks == nil || p.painted > i+1 {
		*p = gifPlayer{data: p.data, screen: p.screen, blocks: newGIFBlocks(p.data), canvas: image.NewRGBA(p.screen), dispose: func() {}}
	}
	for ; p.painted <= i; p.painted++ {
		file, _ := p.blocks.next()
		decoded, err := gif.DecodeAll(bytes.NewReader(file))
		if err != nil {
			p.blocks = nil
			return nil, err
		}
		p.paint(decoded)
	}
	return p.canvas, nil
}

// paint follows Pillow: what no frame covers is transparent if the frame has that colour, and else of the palette's.
func (p *gifPlayer) paint(file *gif.GIF) {
	patch := file.Image[0]
	fill := func(area image.Rectangle, index uint8) {
		colour := image.Transparent
		if int(index) < len(patch.Palette) && !slices.ContainsFunc(patch.Palette, isTransparent) {
			colour = image.NewUniform(patch.Palette[index])
		}
		draw.Draw(p.canvas, area, colour, image.Point{}, draw.Src)
	}
	if p.painted == 0 {
		fill(p.screen, 0)
	}
	p.dispose()
	p.dispose = func() {}
	switch file.Disposal[0] {
	case gif.DisposalBackground:
		p.dispose = func() { fill(patch.Rect, file.BackgroundIndex) }
	case gif.DisposalPrevious:
		before := slices.Clone(p.canvas.Pix)
		p.dispose = func() { p.canvas.Pix = before }
	}
	draw.Draw(p.canvas, patch.Rect, patch, patch.Rect.Min, draw.Over)
}

func isTransparent(c color.Color) bool {
	_, _, _, alpha := c.RGBA()
	return alpha == 0
}
