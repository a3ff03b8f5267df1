package picture

import (
	"image"

	"github.com/ventral-sim/ventral/areas"
)

// Picture is a decoded picture. What it gives shows black for transparency, and is upright as its EXIF data says.
type Picture struct {
	stored      image.RGBA64Image
	orientation int
}

// Grey is 0.299 R + 0.587 G + 0.114 B.
func (p Picture) Grey() areas.Picture { return p.weighed(299, 587, 114) }

// Colour is Grey with the opponent channels.
func (p Picture) Colour() areas.ColourPicture {
	return areas.ColourPicture{Grey: p.Grey(), RedGreen: p.weighed(1000, -1000, 0).Pixels, BlueYellow: p.weighed(-500, -500, 1000).Pixels}
}

// weighed takes thousandths, so that a grey stored as colour reads the same as the grey.
func (p Picture) weighed(red, green, blue int) areas.Picture {
	bounds := p.stored.Bounds()
	sums := areas.NewPicture(bounds.Dx(), bounds.Dy())
	plain, _ := p.stored.(*image.Gray)
	white := 0xffff
	if own, ok := p.stored.(*netpbmPixels); ok {
		white = int(own.white)
	}
	for y := range sums.Height {
		row := sums.Pixels[y*sums.Width:][:sums.Width]
		if plain != nil {
			for x, v := range plain.Pix[y*plain.Stride:][:sums.Width] {
				row[x] = float32(int(v)*(red+green+blue)/1000) / 255
			}
			continue
		}
		for x := range row {
			c := p.stored.RGBA64At(bounds.Min.X+x, bounds.Min.Y+y)
			row[x] = float32(float64(red*int(c.R)+green*int(c.G)+blue*int(c.B)) / float64(1000*white))
		}
	}
	return upright(sums, p.orientation)
}

// upright undoes an EXIF orientation: 2 to 4 mirror or half-turn, and 5 to 8 also swap the axes.
func upright(stored areas.Picture, orientation int) areas.Picture {
	if orientation < 2 || orientation > 8 {
		return stored
	}
	swap := orientation >= 5
	mirrorX := orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8
	mirrorY := orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7
	p := areas.NewPicture(stored.Width, stored.Height)
	if swap {
		p.Width, p.Height = p.Height, p.Width
	}
	for i, v := range stored.Pixels {
		x, y := i%stored.Width, i/stored.Width
		if mirrorX {
			x = stored.Width - 1 - x
		}
		if mirrorY {
			y = stored.Height - 1 - y
		}
		if swap {
			x, y = y, x
		}
		p.Pixels[y*p.Width+x] = v
	}
	return p
}
