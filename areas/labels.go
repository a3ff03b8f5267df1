package areas

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
)

// Support is an area's evidence for each label, in its own measure, from 0 up. It holds until the next.
type Support struct {
	Labels []string
	Values []float64
	// Fading, unless it is 0, is the time constant with which the values decay meanwhile.
	Fading engine.Time
	// Spikes counts those that the evidence has cost so far.
	Spikes int
}

// Field implements Traceable.
func (s Support) Field() Field { return List(s.Values...).Field() }

// ReadNumbers implements Readable.
func (s *Support) ReadNumbers(numbers Values, labels []string) error {
	if len(labels) == 0 {
		return ErrShape
	}
	*s = Support{Labels: labels, Values: append(s.Values[:0], numbers.Values...)}
	return nil
}

// NumbersForm implements Readable.
func (Support) NumbersForm() string { return "a number for each label" }

// Shuffle implements Shufflable.
func (s *Support) Shuffle(order Order) { s.Values = data.Shuffled(s.Values, order) }

// Absent is no support for any label.
func (s Support) Absent() Support {
	return Support{Labels: s.Labels, Values: make([]float64, len(s.Values)), Spikes: s.Spikes}
}

// Beliefs gives labels probabilities that sum to 1: a posterior on the way up, and a prior on the way down.
type Beliefs struct {
	Labels        []string  `json:"labels"`
	Probabilities []float64 `json:"probabilities"`
}

// Field implements Traceable.
func (b Beliefs) Field() Field { return List(b.Probabilities...).Field() }

// ReadNumbers implements Readable. Numbers that are all 0 favour no label.
func (b *Beliefs) ReadNumbers(numbers Values, labels []string) error {
	if len(labels) == 0 {
		return ErrShape
	}
	*b = Beliefs{labels, append(b.Probabilities[:0], numbers.Values...)}
	// Shares of the greatest cannot overflow in a sum.
	greatest, total := slices.Max(numbers.Values), 0.0
	for i, x := range numbers.Values {
		b.Probabilities[i] = 1
		if greatest > 0 {
			b.Probabilities[i] = x / greatest
		}
		total += b.Probabilities[i]
	}
	for i := range b.Probabilities {
		b.Probabilities[i] /= total
	}
	return data.Within(numbers.Values, 0, math.MaxFloat64)
}

// NumbersForm implements Readable.
func (Beliefs) NumbersForm() string { return "a number for each label, which are scaled to sum to 1" }

// Shuffle implements Shufflable.
func (b *Beliefs) Shuffle(order Order) { b.Probabilities = data.Shuffled(b.Probabilities, order) }

// Absent favours no label.
func (b Beliefs) Absent() Beliefs {
	return Beliefs{b.Labels, slices.Repeat([]float64{1 / float64(len(b.Labels))}, len(b.Labels))}
}
