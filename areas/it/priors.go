package it

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
)

// headStarts turns priors into T·ln(n·p) for each label. If a label's likelihood is exp(activation/T), adding that is
// Bayes' rule. An even prior gives none, nor does a label that the priors leave out.
func (m *memory) headStarts(priors areas.Beliefs, temperature float64) []float64 {
	starts := make([]float64, len(m.numbers))
	for i, label := range priors.Labels {
		if number, known := m.numbers[label]; known {
			starts[number] = temperature * math.Log(float64(len(priors.Labels))*priors.Probabilities[i])
		}
	}
	return starts
}

// prime adds the head starts. A prior alone activates no view, and silences none.
func (o *objects) prime(m *memory) {
	for view, activation := range o.activations {
		if activation > 0 {
			o.activations[view] = max(activation+o.headStarts[m.labels[view]], math.SmallestNonzeroFloat64)
		}
	}
}

// posterior is the softmax of the labels' values over T. It keeps the slice.
func (m *memory) posterior(values []float64, temperature float64) areas.Beliefs {
	most := slices.Max(values)
	for label, value := range values {
		values[label] = math.Exp((value - most) / temperature)
	}
	floats.Scale(1/floats.Sum(values), values)
	return areas.Beliefs{Labels: slices.Clip(m.names), Probabilities: values}
}

// lookAfresh forgets the spikes of the last fixation, so that the next is recognised and decided on by itself.
func (o *objects) lookAfresh() {
	o.response.Reset()
	clear(o.activations)
	o.fixation = fixation{volleys: o.volleys[:0], activations: o.activations}
}
