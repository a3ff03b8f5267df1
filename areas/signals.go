package areas

import (
	"slices"

	"github.com/ventral-sim/ventral/engine"
)

// Spikes is a volley: the spikes that one area fires in one instant. `record` keeps it in spikes.csv.
type Spikes struct {
	// Shape is that of the sender's neurons. Where they code features, a map is a feature.
	Shape   Shape
	Neurons []int32
	// ToCome is how many more spikes the sender has scheduled, if it says so.
	ToCome int
	// Last says that the response to the stimulus is complete.
	Last bool
}

// Evidence is how the answer stands. An area that answers sends it whenever it changes.
type Evidence struct {
	// Label leads. It is empty if none does.
	Label string
	// Strength is the support for Label, and Margin its lead over the next label, in the area's own measure.
	Strength, Margin float64
	// Spikes counts the spikes, or other messages, that the evidence has cost so far.
	Spikes int
	// Final says that nothing more is expected.
	Final bool
}

// Field implements Traceable: strength, then margin.
func (e Evidence) Field() Field { return List(e.Strength, e.Margin).Field() }

// Bound says how near an area is to deciding: it does so when Variable reaches Level. An area that answers may send
// it with its Evidence, for the report to draw.
type Bound struct{ Variable, Level float64 }

// Field implements Traceable: the variable, then the level.
func (b Bound) Field() Field { return List(b.Variable, b.Level).Field() }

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

// Absent is no support for any label.
func (s Support) Absent() Support {
	return Support{Labels: s.Labels, Values: make([]float64, len(s.Values)), Spikes: s.Spikes}
}

// Novel is the Decision that the stimulus is none of those known. No stimulus may have it as its label.
const Novel = "novel"

// Decision is an area's answer: a label, or Novel. The first of a trial is scored.
type Decision struct{ Label string }

// Beliefs gives labels probabilities that sum to 1: a posterior on the way up, and a prior on the way down.
type Beliefs struct {
	Labels        []string  `json:"labels"`
	Probabilities []float64 `json:"probabilities"`
}

// Field implements Traceable.
func (b Beliefs) Field() Field { return List(b.Probabilities...).Field() }

// Absent favours no label.
func (b Beliefs) Absent() Beliefs {
	return Beliefs{b.Labels, slices.Repeat([]float64{1 / float64(len(b.Labels))}, len(b.Labels))}
}
