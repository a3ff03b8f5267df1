package results

import (
	"cmp"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// KnownMeasure ends the name of the measure that is 1 if the answering area had learned the label, else 0.
const KnownMeasure = ".known"

// The Details that have a meaning of their own.
const (
	// ExpectedColumn is the right response, where there is a task.
	ExpectedColumn = "expected"
	// ChoicesColumn has the responses that a trial offered, with | between them.
	ChoicesColumn = "choices"
	// FoldColumn counts from 1.
	FoldColumn = "fold"
	// OnsetColumn is when the scored picture appeared, where that is not simply the phase's onset.
	OnsetColumn = "stimulus.onset_ms"
)

// Trial is all that is kept of one trial.
type Trial struct {
	Number int
	// Pair is shared by the trials that show the same stimulus with the same noise.
	Pair      int
	Condition string
	// Point has the value of each swept path.
	Point                  []string
	Phase, Stimulus, Label string
	// Decision is a label, areas.Novel, or empty.
	Decision  string
	DecidedAt engine.Time
	// Scored says that an answer was expected, so that Correct has a meaning.
	Scored, Correct bool
	// Best is the leading label at the trial's end.
	Best string
	// Measures are in the order of the layout.
	Measures []areas.Measure
	// So are Details. Any that are missing at the end are empty.
	Details  []string
	Evidence []Evidence
	Spikes   []Spike
	Samples  []Sample
	Pictures []Picture
	Rows     []SignalRow
	Activity []Activity
	Cost     Cost `since:"2"`
	// Segments are written as Rows are.
	//
	// Deprecated: Use [Trial.AddRows].
	Segments []Segment

	// A Reader fills these in.
	response string
	onset    engine.Time
}

// Expected is the right answer to a known stimulus, in a trial that a Reader gave: its response, or else its label.
func (t *Trial) Expected() string { return cmp.Or(t.response, t.Label) }

// Onset is when the scored picture appeared, in a trial that a Reader gave.
func (t *Trial) Onset() engine.Time { return t.onset }

// CountFromOnset makes the decision and the evidence of a trial that a Reader gave count from its Onset.
func (t *Trial) CountFromOnset() {
	t.DecidedAt -= t.onset
	for i := range t.Evidence {
		t.Evidence[i].At -= t.onset
	}
	t.onset = 0
}

// Evidence is a row of evidence.csv.
type Evidence struct {
	At engine.Time
	areas.Evidence
}

// Spike is a row of spikes.csv.
type Spike struct {
	At     engine.Time
	Area   string
	Neuron int32
}

// Sample is a row of traces.csv.
type Sample struct {
	At     engine.Time
	Signal string
	Index  int
	Value  float64
}
