package it

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/ctor"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

// race is the competition among a dictionary's objects to be the one seen (Sorooshyari et al., §3.4).
type race struct {
	entries  ctor.Dictionary
	expected areas.Beliefs
	// By entry: its label's number, −ln of its prior, −ln of its likelihood, and its posterior up to a factor.
	labelOf                  areas.Buffer[int]
	priors, lengths, weights []float64
	// By label.
	labels    []string
	numbers   map[string]int
	posterior []float64
}

func (r *race) enter(entries ctor.Dictionary) {
	r.entries = entries
	if len(entries) == 0 {
		return
	}
	r.labels = nil
	r.labelOf = r.labelOf[:0]
	r.numbers = make(map[string]int, len(entries))
	for _, e := range entries {
		if _, seen := r.numbers[e.Label]; !seen {
			r.numbers[e.Label] = len(r.labels)
			r.labels = append(r.labels, e.Label)
		}
		r.labelOf = append(r.labelOf, r.numbers[e.Label])
	}
	n := len(entries)
	r.priors = make([]float64, n)
	r.lengths = make([]float64, n)
	r.weights = make([]float64, n)
	r.posterior = make([]float64, len(r.labels))
	r.expect(r.expected)
}

// expect shares each label's prior among its entries. A label that the beliefs leave out has 1/n.
func (r *race) expect(beliefs areas.Beliefs) {
	r.expected = beliefs
	if len(r.entries) == 0 {
		return
	}
	shares, entries := slices.Repeat([]float64{1 / float64(len(r.labels))}, len(r.labels)), make([]float64, len(r.labels))
	for i, label := range beliefs.Labels {
		if number, known := r.numbers[label]; known {
			shares[number] = beliefs.Probabilities[i]
		}
	}
	for _, label := range r.labelOf {
		entries[label]++
	}
	for i, label := range r.labelOf {
		r.priors[i] = -math.Log(shares[label] / entries[label])
	}
}

// update applies Bayes' rule for one codeword. It returns false if no entry is possible.
func (r *race) update(code *trellis.Code, bits, step int, costs []trellis.Cost) bool {
	for i, e := range r.entries {
		r.lengths[i] += trellis.Length(code.Codeword(e.Bits, step), costs)
		if len(e.Bits) != bits {
			r.lengths[i] = math.Inf(1)
		}
		r.weights[i] = r.priors[i] + r.lengths[i]
	}
	shortest := slices.Min(r.weights)
	if math.IsInf(shortest, 1) {
		return false
	}
	clear(r.posterior)
	for i, label := range r.labelOf {
		r.weights[i] = math.Exp(shortest - r.weights[i])
		r.posterior[label] += r.weights[i]
	}
	total := floats.Sum(r.posterior)
	for label := range r.posterior {
		r.posterior[label] /= total
	}
	return true
}

// leader returns the likeliest entry of the likeliest label, that label's posterior, and the next label's.
func (r *race) leader() (object ctor.Entry, first, second float64) {
	best, most := floats.MaxIdx(r.posterior), -1.0
	for i, label := range r.labelOf {
		if label != best {
			second = max(second, r.posterior[label])
		} else if r.weights[i] > most {
			object, most = r.entries[i], r.weights[i]
		}
	}
	return object, r.posterior[best], second
}

// weigh updates the posterior with the latest codeword, and commits if it is sure enough.
func (d *decoder) weigh(step int, last bool) error {
	evidence := areas.Evidence{Spikes: step + 1, Final: last}
	if !d.race.update(d.code, d.reception.Bits, step, d.costs) {
		d.Evidence.Send(evidence)
		return nil
	}
	object, first, second := d.race.leader()
	evidence.Label = object.Label
	evidence.Strength = first
	evidence.Margin = first - second
	d.Evidence.Send(evidence)
	d.Nearness.Send(areas.Bound{Variable: first, Level: d.Commit})
	sure := first >= d.Commit
	if !d.decided && (sure || last) {
		d.Posterior.Send(areas.Beliefs{Labels: d.race.labels, Probabilities: slices.Clone(d.race.posterior)})
	}
	if sure {
		return d.decide(object)
	}
	return nil
}
