// Package contour holds the signals of the model of Rybak et al. (1991), which the kinds v1.hypercolumn, v1.sns and
// attention.gaze exchange.
package contour

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
)

// Contrast is the initial phase of a response in V1: how much relief each place has, whatever its orientation.
type Contrast data.Values

// Field implements Traceable.
func (c Contrast) Field() data.Field { return data.Values(c).Field() }

// Contours is the later phase of a response in V1: a map for each orientation, and so a tuning curve at each place.
type Contours struct {
	data.Values
	// Angles has each map's orientation, clockwise from vertical.
	Angles []engine.Angle
}

// Strongest returns the map with the largest response at a place, and that response. The map is -1 if none responds,
// or if two tie.
func (c Contours) Strongest(place int) (best int, response float64) {
	const tie = 1e-6
	second := 0.0
	for m := range c.Angles {
		v := c.Values.Values[m*c.Shape.Rows*c.Shape.Columns+place]
		second = max(second, min(v, response))
		if v > response {
			best, response = m, v
		}
	}
	if response-second <= tie {
		return -1, response
	}
	return best, response
}

// Drawing implements Drawable: the tuning curve at the central place.
func (c Contours) Drawing() data.Drawing {
	d := data.Drawing{Title: "Tuning", Caption: "The response to each orientation, at the central place.", Polar: true}
	places := c.Shape.Rows * c.Shape.Columns
	centre := c.Shape.Rows/2*c.Shape.Columns + c.Shape.Columns/2
	for m := 0; m < min(len(c.Angles), c.Shape.Maps) && places > 0; m++ {
		d.Curve = append(d.Curve, data.Point{X: float64(c.Angles[m]), Y: c.Values.Values[m*places+centre]})
	}
	return d
}
