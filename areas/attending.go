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
	return 1 + (g.Peak-1)*math.Exp(-distance*distance/2)
}

// Field implements Traceable: the peak, x, y and width, and then any feature gain and its orientation.
func (g Gain) Field() Field {
	if g.Feature != 0 {
		return List(g.Peak, g.X, g.Y, g.Width, g.Feature, float64(g.Orientation)).Field()
	}
	return List(g.Peak, g.X, g.Y, g.Width).Field()
}

// Counting says how spikes become bits: a neuron gives 1 if it fires more often than its threshold in the window.
// What is left zero stays as it was.
type Counting struct {
	Window engine.Time
	// Thresholds has one value for all neurons, or one for each.
	Thresholds []float64
}

// Quality is the power to which attention raises a channel's probabilities. At 1 it does nothing.
type Quality float64

// Field implements Traceable.
func (q Quality) Field() Field { return List(float64(q)).Field() }

// Ranking lists features, the most important first, each as the places of its bits from 0. Every place from 0 to the
// last is in exactly one.
type Ranking [][]int

// Compression is how many features, from the most important, keep objects apart in memory.
type Compression int

// Retention is how many features, from the most important, memory keeps at all.
type Retention int
