package stimuli

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/neurons"
)

// form is how some area wants pictures.
type form struct {
	Size
	colour bool
}

// stored is a resized picture in 256 greys.
type stored struct {
	Size
	levels []uint8
	// opponents has the red–green and then the blue–yellow. It is nil for a grey picture.
	opponents []int8
}

const (
	white = 0xff
	// fullColour is an opponent channel's level for 1.
	fullColour = 127
)

// store resizes across and then down, and rounds to 256 greys at each step. Pillow does the same, so models written
// in Python see the same pixels.
func store(whole areas.ColourPicture, f form) stored {
	p := whole.Grey
	neurons.Quantise(p.Pixels, p.Pixels, white+1)
	if f.Size != (Size{}) {
		p = p.Resize(f.Width, p.Height)
		neurons.Quantise(p.Pixels, p.Pixels, white+1)
		p = p.Resize(f.Width, f.Height)
	}
	s := stored{Size: Size{p.Width, p.Height}, levels: make([]uint8, len(p.Pixels))}
	for i, v := range p.Pixels {
		s.levels[i] = uint8(float32(min(max(v, 0), 1)*white) + 0.5)
	}
	if f.colour {
		for _, plane := range opponentsOf(whole) {
			for _, v := range plane.Resize(p.Width, p.Height).Pixels {
				s.opponents = append(s.opponents, int8(math.Round(float64(v)*fullColour)))
			}
		}
	}
	return s
}

// opponentsOf has no planes for a picture without colour.
func opponentsOf(p areas.ColourPicture) []areas.Picture {
	if p.RedGreen == nil {
		return nil
	}
	planes := p.Planes()
	return planes[1:]
}

func (s stored) render(colour bool, scratch *areas.Scratch[float32]) areas.ColourPicture {
	p := areas.ColourPicture{Grey: areas.Picture{Width: s.Width, Height: s.Height, Pixels: scratch.Take(len(s.levels))}}
	neurons.Greys(p.Grey.Pixels, s.levels)
	if colour {
		both := addOpponents(&p, scratch)
		for i, level := range s.opponents {
			both[i] = float32(level) / fullColour
		}
	}
	return p
}

// addOpponents gives a picture channels of 0, and returns the two as one slice.
func addOpponents(p *areas.ColourPicture, scratch *areas.Scratch[float32]) []float32 {
	pixels := len(p.Grey.Pixels)
	both := scratch.Take(2 * pixels)
	clear(both)
	p.RedGreen, p.BlueYellow = both[:pixels:pixels], both[pixels:]
	return both
}

func black(f form, scratch *areas.Scratch[float32]) areas.ColourPicture {
	p := areas.ColourPicture{Grey: areas.Picture{Width: f.Width, Height: f.Height, Pixels: scratch.Take(f.Width * f.Height)}}
	clear(p.Grey.Pixels)
	if f.colour {
		addOpponents(&p, scratch)
	}
	return p
}
