package it

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/neurons"
)

// regions is how many the readout pools V4 into, each way.
const regions = 4

// pattern counts each feature's spikes in each region.
type pattern []float64

func (p pattern) count(feature, cell int, sheet neurons.FeatureMap) {
	row, column := cell/sheet.Columns*regions/sheet.Rows, cell%sheet.Columns*regions/sheet.Columns
	p[(feature*regions+row)*regions+column]++
}

// inputs are the square roots of the counts at unit length, and then any colours, which have that length too.
func (p pattern) inputs(into, colours []float64) []float64 {
	for _, count := range p {
		into = append(into, math.Sqrt(count))
	}
	neurons.ToUnitLength(into)
	return append(into, colours...)
}

// trainReadout starts afresh, since learning has renumbered the features.
func (c *cycles) trainReadout() {
	m, colours := c.Memory.Get(), *c.Colours.Get()
	patterns := make([][]float64, len(m.Views))
	for i, v := range m.Views {
		counts := make(pattern, m.Features*regions*regions)
		for cell, feature := range v.Features {
			if feature > 0 {
				counts.count(int(feature)-1, cell, v.FeatureMap)
			}
		}
		patterns[i] = counts.inputs(nil, nil)
		if len(colours) > 0 {
			patterns[i] = append(patterns[i], colours[i]...)
		}
	}
	m.classifier = neurons.TrainClassifier(patterns, m.labels)
}

// readOut multiplies each view's activation by its label's probability to the power k. Without the loop, and with k
// at 0.1, the label that leads is then the one with the highest Wx + 10·ln a.
func (c *cycles) readOut(volley areas.Spikes) {
	m := c.Memory.Get()
	if len(c.cycle.counts) == 0 {
		c.cycle.counts = append(c.cycle.counts, make([]float64, m.Features*regions*regions)...)
	}
	counts, cells := pattern(c.cycle.counts), volley.Shape.Rows*volley.Shape.Columns
	for _, neuron := range volley.Neurons {
		counts.count(int(neuron)/cells, int(neuron)%cells, m.Views[0].FeatureMap)
	}
	colours := make([]float64, m.classifier.Inputs()-len(counts))
	copy(colours, c.colour.profile())
	c.counters.inputs = counts.inputs(c.counters.inputs[:0], colours)
	logs := c.values.Take(len(m.names))
	m.classifier.LogProbabilities(c.counters.inputs, logs)
	for view, label := range m.labels {
		c.cycle.activations[view] *= math.Exp(c.ReadoutWeight * logs[label])
	}
	c.Count(len(logs) * len(c.counters.inputs))
}
