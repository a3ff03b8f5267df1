package it

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
)

// expect turns priors into a head start for each label, T·ln(n·p). If a label's likelihood is exp(activation/T),
// adding that is Bayes' rule. An even prior gives none, nor does a label that the priors leave out.
func (o *objects) expect(m *memory, priors areas.Beliefs) {
	o.headStarts = make([]float64, len(m.numbers))
	for i, label := range priors.Labels {
		if number, known := m.numbers[label]; known {
			o.headStarts[number] = o.Temperature * math.Log(float64(len(priors.Labels))*priors.Probabilities[i])
		}
	}
}

// prime adds the head starts. A prior alone activates no view, and silences none.
func (o *objects) prime(m *memory) {
	for view, activation := range o.activations {
		if activation > 0 {
			o.activations[view] = max(activation+o.headStarts[m.labels[view]], math.SmallestNonzeroFloat64)
		}
	}
}

// posterior is the softmax of the labels' activations over T.
func (o *objects) posterior(m *memory) areas.Beliefs {
	b := areas.Beliefs{Labels: make([]string, len(m.numbers)), Probabilities: make([]float64, len(m.numbers))}
	for view, label := range m.labels {
		b.Labels[label], b.Probabilities[label] = m.Views[view].Label, max(b.Probabilities[label], o.activations[view])
	}
	most := slices.Max(b.Probabilities)
	for label, activation := range b.Probabilities {
		b.Probabilities[label] = math.Exp((activation - most) / o.Temperature)
	}
	floats.Scale(1/floats.Sum(b.Probabilities), b.Probabilities)
	return b
}

// lookAfresh forgets the spikes of the last fixation, so that the next is recognised and decided on by itself.
func (o *objects) lookAfresh() {
	o.response.Reset()
	clear(o.activations)
	o.fixation = fixation{volleys: o.volleys[:0], activations: o.activations}
}
