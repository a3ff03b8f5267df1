package areas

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

// Shuffle implements Shufflable.
func (s *Spikes) Shuffle(order Order) {
	if len(s.Neurons) == 0 {
		return
	}
	places, moved := order(s.Shape.Size()), make([]int32, len(s.Neurons))
	for i, neuron := range s.Neurons {
		moved[i] = places[neuron]
	}
	s.Neurons = moved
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

// Novel is the Decision that the stimulus is none of those known. No stimulus may have it as its label.
const Novel = "novel"

// Decision is an area's answer: a label, or Novel. The first of a trial is scored.
type Decision struct{ Label string }
