package areas

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
)

// Gain multiplies responses, most at an attended place. Places run from 0 to 1 across and down a sheet of neurons.
type Gain struct {
	Peak, X, Y float64
	// Width is the Gaussian's standard deviation. With 0, the peak holds everywhere.
	Width float64
	// Feature, unless it is 0, multiplies the responses to edges of an Orientation too, wherever they are.
	Feature     float64
	Orientation engine.Angle
}

// At is the gain at a place: a Gaussian that falls from the peak to 1.
func (g Gain) At(x, y float64) float64 {
	if g.Width == 0 {
		return g.Peak
	}
	distance := math.Hypot(x-g.X, y-g.Y) / g.Width
	return 1 + float64((g.Peak-1)*math.Exp(-distance*distance/2))
}

// Field implements Traceable: the peak, x, y and width, and then any feature gain and its orientation.
func (g Gain) Field() Field {
	if g.Feature != 0 {
		return List(g.Peak, g.X, g.Y, g.Width, g.Feature, float64(g.Orientation)).Field()
	}
	return List(g.Peak, g.X, g.Y, g.Width).Field()
}

// leastGain keeps a latency finite where a gain is 0.
const leastGain = 0.01

// ForEdge is the feature-similarity gain of an edge at θ: 1 + (F − 1)·cos²(θ − θ₀).
func (g Gain) ForEdge(orientation engine.Angle) float64 {
	if g.Feature == 0 {
		return 1
	}
	cos := math.Cos((orientation - g.Orientation).Radians())
	return 1 + float64((g.Feature-1)*cos*cos)
}

// ForCode is ForEdge for a cell with an orientation code, and 1 for a blank one.
func (g Gain) ForCode(code uint8) float64 {
	if code == 0 {
		return 1
	}
	return g.ForEdge(engine.Angle(45 * int(code-1)))
}

// AtCell is the gain at the centre of a cell, counted in rows, of a sheet.
func (g Gain) AtCell(cell, columns, rows int) float64 {
	return g.At((float64(cell%columns)+0.5)/float64(columns), (float64(cell/columns)+0.5)/float64(rows))
}

// Absent is a gain of 1.
func (Gain) Absent() Gain { return Gain{Peak: 1} }

// Neutral reports whether the gain is 1 for every place and feature.
func (g Gain) Neutral() bool { return g.Peak == 1 && (g.Feature == 0 || g.Feature == 1) }

// Hastened is the latency of a cell that integrates its input to a threshold, once a gain multiplies that input.
func Hastened(latency engine.Time, gain float64) engine.Time {
	return engine.Time(math.Round(float64(latency) / max(gain, leastGain)))
}
