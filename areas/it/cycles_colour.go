package it

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// shapeless is the least score of a view whose colours are seen, so that colour can decide where no edge does.
const shapeless = 0.01

// colour is what IT has seen of a trial's colours.
type colour struct {
	// counts has the spikes of each map, as they had faded by the time at.
	counts areas.Buffer[float64]
	at     engine.Time
	// weights has each view's match to the power k. It is empty until some colour is seen.
	weights areas.Buffer[float64]
}

func (c *colour) count(volley areas.Spikes, now, fading engine.Time) {
	if missing := volley.Shape.Maps - len(c.counts); missing > 0 {
		c.counts = append(c.counts, make([]float64, missing)...)
	}
	floats.Scale(math.Exp(-float64(now-c.at)/float64(fading)), c.counts)
	c.at = now
	for _, neuron := range volley.Neurons {
		c.counts[int(neuron)/(volley.Shape.Rows*volley.Shape.Columns)]++
	}
}

// profile is the square root of each colour's share. The dot product of two is Bhattacharyya's coefficient, from 0 to 1.
func (c *colour) profile() []float64 {
	roots, total := make([]float64, len(c.counts)), floats.Sum(c.counts)
	for i := 0; i < len(roots) && total > 0; i++ {
		roots[i] = math.Sqrt(c.counts[i] / total)
	}
	return roots
}

func (c *colour) weight(view int) float64 {
	if len(c.weights) == 0 {
		return 1
	}
	return c.weights[view]
}

func (c *cycles) matchColours() error {
	seen, stored := c.colour.profile(), *c.Colours.Get()
	if len(stored) == 0 || slices.ContainsFunc(stored, func(view []float64) bool { return len(view) != len(seen) }) {
		return param.Errorf("", "its views were stored without these hues; while it learns, let the hues arrive no later than the view")
	}
	if floats.Sum(seen) == 0 {
		return nil
	}
	c.colour.weights.Reset()
	for _, view := range stored {
		match := 0.0
		for i := range view {
			match += float64(view[i] * seen[i])
		}
		c.colour.weights = append(c.colour.weights, math.Pow(match, c.ColourWeight))
	}
	c.Count(len(stored) * len(seen))
	return nil
}

// coloured is each view's held score, weighed by its colours.
func (c *cycles) coloured() []float64 {
	if len(c.colour.weights) == 0 {
		return c.held.scores
	}
	scores := c.values.Take(len(c.held.scores))
	for view, score := range c.held.scores {
		scores[view] = max(score, shapeless) * c.colour.weights[view]
	}
	return scores
}
