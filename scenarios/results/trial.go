package results

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// KnownMeasure ends the name of the measure that is 1 if the answering area had learned the label, else 0.
const KnownMeasure = ".known"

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
	Evidence []Evidence
	Spikes   []Spike
	Samples  []Sample
	Pictures []Picture
	Rows     []SignalRow
	// Segments are written as Rows are.
	//
	// Deprecated: Use [Trial.AddRows].
	Segments []Segment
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
