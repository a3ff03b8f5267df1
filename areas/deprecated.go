package areas

import (
	"github.com/ventral-sim/ventral/areas/contour"
	"github.com/ventral-sim/ventral/areas/ctor"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/waves"
	"github.com/ventral-sim/ventral/engine"
)

// The signals of one model, which live in package ctor.
//
//nolint:revive // Each name is described where it lives.
type (
	// Deprecated: Use [ctor.Frame].
	Frame = ctor.Frame
	// Deprecated: Use [ctor.Codeword].
	Codeword = ctor.Codeword
	// Deprecated: Use [ctor.Reception].
	Reception = ctor.Reception
	// Deprecated: Use [ctor.Symbols].
	Symbols = ctor.Symbols
	// Deprecated: Use [ctor.Channel].
	Channel = ctor.Channel
	// Deprecated: Use [ctor.Transitions].
	Transitions = ctor.Transitions
	// Deprecated: Use [ctor.Trace].
	Trace = ctor.Trace
	// Deprecated: Use [ctor.Trellis].
	Trellis = ctor.Trellis
	// Deprecated: Use [ctor.Percept].
	Percept = ctor.Percept
	// Deprecated: Use [ctor.Dictionary].
	Dictionary = ctor.Dictionary
	// Deprecated: Use [ctor.Entry].
	Entry = ctor.Entry
	// Deprecated: Use [ctor.Category].
	Category = ctor.Category
	// Deprecated: Use [ctor.Counting].
	Counting = ctor.Counting
	// Deprecated: Use [ctor.Quality].
	Quality = ctor.Quality
	// Deprecated: Use [ctor.Ranking].
	Ranking = ctor.Ranking
	// Deprecated: Use [ctor.Compression].
	Compression = ctor.Compression
	// Deprecated: Use [ctor.Retention].
	Retention = ctor.Retention
)

// The signals of one model, which live in package contour.
//
//nolint:revive // Each name is described where it lives.
type (
	// Deprecated: Use [contour.Contrast].
	Contrast = contour.Contrast
	// Deprecated: Use [contour.Contours].
	Contours = contour.Contours
	// Deprecated: Use [contour.Segment].
	Segment = contour.Segment
	// Deprecated: Use [contour.Relation].
	Relation = contour.Relation
)

// The signals of one model, which live in package waves.
//
//nolint:revive // Each name is described where it lives.
type (
	// Deprecated: Use [waves.Hypothesis].
	Hypothesis = waves.Hypothesis
	// Deprecated: Use [waves.Guess].
	Guess = waves.Guess
	// Deprecated: Use [waves.Predictor].
	Predictor = waves.Predictor
	// Deprecated: Use [waves.Disposals].
	Disposals = waves.Disposals
)

// Doubter is an area that warns of its parameters, after Prepare.
//
// Deprecated: Use [Declaration.Warn].
type Doubter interface{ Doubts() []string }

// Checkpointer is an area that saves and restores its running trial by calls of engine.Keep. To restore, it is called
// right after Start.
//
// Deprecated: Tag the fields with state:"trial".
type Checkpointer interface {
	Checkpoint(t *Trial, c *engine.Checkpoint) error
}

// Scorer is an area that is told the truth once all areas have finished a trial.
//
// Deprecated: Read [Trial.Truth] in Finish.
type Scorer interface {
	Score(t *Trial, label string) error
}

// Recogniser is an answering area that knows only some labels.
//
// Deprecated: Set [Declaration.Knows].
type Recogniser interface{ Knows(label string) bool }

// Viewer is an area that wants stimuli at a certain size.
//
// Deprecated: Set [Declaration.ViewWidth] and [Declaration.ViewHeight].
type Viewer interface{ ViewSize() (width, height int) }

// Synaptic is an area that delivers what its links carry by itself.
//
// Deprecated: Set [Declaration.NewSynapses] and [Declaration.Project].
type Synaptic interface {
	NewSynapses() param.Checker
	Project(Projection) (engine.Route, error)
}

// Shaped is an area whose spikes always have one shape, known after Prepare.
//
// Deprecated: Set [Declaration.SpikeShape].
type Shaped interface{ SpikeShape() Shape }

// Bulky is an area that may need much memory.
//
// Deprecated: Set [Declaration.Bytes].
type Bulky interface{ Bytes() (shared, each float64) }

// declareDeprecated takes over what an area says through those of the interfaces above that hold before Prepare.
func (d *Declaration) declareDeprecated(area Area) {
	if recogniser, ok := area.(Recogniser); ok {
		d.Knows = recogniser.Knows
	}
	if synaptic, ok := area.(Synaptic); ok {
		d.NewSynapses = synaptic.NewSynapses
		d.Project = synaptic.Project
	}
	if bulky, ok := area.(Bulky); ok {
		d.Bytes = bulky.Bytes
	}
}
