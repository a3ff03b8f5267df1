package stimuli

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// Pattern describes a bar, an edge, a diffuse spot or a grating, white on black. Its centre is the pixel
// (size/2, size/2), rounded down.
type Pattern struct {
	Angles     []engine.Angle `key:"angles" default:"0deg" min:"-360deg" max:"360deg" doc:"Orientations of a bar, edge or grating, clockwise from vertical. Each gives one picture, labelled like bar45."`
	Length     float64        `key:"length" default:"5" min:"1" doc:"A bar's length, in rows or columns: whichever it crosses more of."`
	Width      *float64       `key:"width" min:"0.1" doc:"A bar's width, by default 1, or the side of a diffuse square, by default 3."`
	Offset     float64        `key:"offset" default:"0" doc:"Pixels by which the pattern is moved across its orientation, towards an edge's bright side."`
	Wavelength float64        `key:"wavelength" default:"4" min:"2" doc:"A sine grating's period in pixels. A crest lies on the centre."`
	Smooth     bool           `key:"smooth" default:"false" doc:"Give each pixel the mean over its area, not the value at its centre."`
}

// brightness is the pattern at a point, from its centre.
func (p Pattern) brightness(what string, x, y, sin, cos float64) float64 {
	const rounding = 1e-9 // A pixel's centre on a boundary must not depend on the last bit of a sine.
	x, y = x-float64(p.Offset*cos), y-float64(p.Offset*sin)
	within := func(position, extent float64) bool {
		return -extent/2 <= position+rounding && position+rounding < extent/2
	}
	across, lit := float64(x*cos)+float64(y*sin), false
	switch what {
	case "grating":
		return 0.5 + float64(0.5*math.Cos(2*math.Pi*across/p.Wavelength))
	case "edge":
		lit = across+rounding >= 0
	case "diffuse":
		lit = within(across, p.widthOr(3)) && within(float64(y*cos)-float64(x*sin), p.widthOr(3))
	case "bar":
		// As on any raster, a bar has the same number of pixels at every angle.
		along, slant := y, cos
		if math.Abs(sin) > math.Abs(cos) {
			along, slant = x, sin
		}
		lit = within(along, p.Length) && within(across/slant, p.widthOr(1))
	}
	if lit {
		return 1
	}
	return 0
}

func (p Pattern) widthOr(usual float64) float64 {
	if p.Width == nil {
		return usual
	}
	return *p.Width
}

func (p Pattern) draw(what string, angle engine.Angle, size int) areas.Picture {
	picture, samples := areas.NewPicture(size, size), 1
	if p.Smooth {
		samples = 16
	}
	sin, cos := math.Sincos(angle.Radians())
	position := func(pixel, sample int) float64 {
		return float64(pixel-size/2) + (float64(sample)+0.5)/float64(samples) - 0.5
	}
	for i := range picture.Pixels {
		sum := 0.0
		for s := range samples * samples {
			sum += p.brightness(what, position(i%size, s%samples), position(i/size, s/samples), sin, cos)
		}
		picture.Pixels[i] = float32(sum / float64(samples*samples))
	}
	return picture
}
