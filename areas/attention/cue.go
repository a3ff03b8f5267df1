package attention

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
)

// cueSize is the side of the coarse view in which a cue is found.
const cueSize = 32

// gain is the spatial and feature gain of the settings.
func (s *settings) gain() areas.Gain {
	return areas.Gain{
		Peak: or(s.Gain, 1), X: or(s.Locus, 0.5), Y: or(s.Elevation, 0.5), Width: or(s.Width, 0),
		Feature: or(s.FeatureGain, 0), Orientation: or(s.Orientation, 0),
	}
}

// capture moves the gain to a cue: to the centroid of its light, and as wide as that light's spread on one axis.
// A black picture leaves attention where it is.
func (a *attention) capture(cue areas.Picture) {
	var light, x, y, squares float64
	for i, pixel := range cue.Pixels {
		v, across, down := max(float64(pixel), 0), (float64(i%cue.Width)+0.5)/float64(cue.Width), (float64(i/cue.Width)+0.5)/float64(cue.Height)
		light += v
		x += float64(v * across)
		y += float64(v * down)
		squares += float64(v * (float64(across*across) + float64(down*down)))
	}
	if light == 0 {
		return
	}
	g := a.current().gain()
	g.Peak = a.Cued
	g.X = x / light
	g.Y = y / light
	spread := math.Sqrt(max(0, squares/light-float64(g.X*g.X)-float64(g.Y*g.Y)) / 2)
	g.Width = or(a.current().Width, max(spread, 1.0/cueSize))
	a.GainOut.Send(g)
}
