// Package waves holds the signals of Tarasenko's model (2011), which the kinds v4.features and it.objects exchange.
package waves

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/neurons"
)

// Hypothesis is what a higher area believes it is seeing: its best guesses, the best first.
type Hypothesis struct{ Guesses []Guess }

// Guess is one stored view at one shift. Equal guesses predict the same spikes.
type Guess struct {
	View, ShiftX, ShiftY int
	// Views names the learned state that holds the view, as AREA.STATE. It is a Predictor, which areas.ReadLearned
	// finds. It does not change during a trial, so a guess means the same however late it is read.
	Views string
	// Synapses is that state itself.
	//
	// Deprecated: Use Views. A pointer is saved with a trial only if it is to learned state.
	Synapses Predictor
}

// Predictor holds the synapses of stored views.
type Predictor interface {
	// Predict adds 1 to votes[i] if the view, shifted, expects neurons[i] to fire.
	Predict(view, shiftX, shiftY int, neurons []int32, votes []uint8)
}

// Field implements Traceable: a row for each guess, with its view and its shift in x and y.
func (h Hypothesis) Field() data.Field {
	return data.Field{Shape: data.Shape{Maps: 1, Rows: len(h.Guesses), Columns: 3}, At: func(i int) float64 {
		g := h.Guesses[i/3]
		return float64([]int{g.View, g.ShiftX, g.ShiftY}[i%3])
	}}
}

// Disposals is what learning one picture did to a dictionary of features.
type Disposals struct {
	// Renumber has, at each feature's old number, the new number of itself or of its nearest survivor.
	// Renumber[0] is 0, for silence.
	Renumber []uint16
	// Features is how many there are now.
	Features int
	// Picture is the picture that was learned, in the new numbers.
	Picture neurons.FeatureMap
}
