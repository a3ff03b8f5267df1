// Package areas holds the contract that every area meets, the registry of kinds, and the signals that areas exchange.
//
// An area is a struct. Its exported, tagged fields declare all that a scenario can see of it:
//
//	Gain   float64                   `key:"gain" default:"1" min:"0" doc:"..."` // see package param
//	Input  engine.In[areas.Picture]  `port:"picture" doc:"..."`
//	Output engine.Out[areas.Spikes]  `port:"spikes" doc:"..."`
//	Fired  areas.Measure             `measure:"fired" doc:"..."`
//	Memory areas.Learned[weights]    `state:"weights"`
//
// Each worker has an instance of its own, so the other fields need no locks.
package areas

import "github.com/ventral-sim/ventral/engine"

// Area is what every kind of area implements. The other interfaces of this file are optional.
type Area interface {
	// Start begins a trial. The area forgets all of the last one, except its Learned and Carried fields.
	Start(t *Trial) error
	// Act handles what arrived on the area's ports in this instant. All of it has arrived.
	Act(t *Trial) error
}

// Waker is an area that sets timers.
type Waker interface {
	// Wake handles a timer that fell due, after any Act of the same instant.
	Wake(t *Trial, tag int) error
}

// Preparer is an area that checks its parameters against each other, or derives something from them.
type Preparer interface {
	// Prepare is called once on each instance, before any trial. A *param.Error is shown at its place in the scenario.
	Prepare() error
}

// Doubter is an area whose parameters can be valid, and yet outside the range that its model is meant for.
type Doubter interface {
	// Doubts is called after Prepare. Each is shown as a warning, and the run goes on.
	Doubts() []string
}

// Finisher is an area with work to do when a trial's clock has stopped.
type Finisher interface {
	// Finish may set measures and learn, but nothing that it sends arrives.
	Finish(t *Trial) error
}

// Consolidator is an area that derives something from what it has learned.
type Consolidator interface {
	// Consolidate is called on one instance after each learning phase, and before the first phase. It is the last
	// chance to write to Learned fields before workers share them.
	Consolidate() error
}

// Checkpointer is an area whose running trial can be saved and continued. If all areas are, so can the whole trial.
type Checkpointer interface {
	// Checkpoint calls engine.Keep on all that has changed since Start, but for measures, timers and the random
	// stream. To restore, it is called right after Start.
	Checkpoint(t *Trial, c *engine.Checkpoint) error
}

// Scorer is an area that is told the truth once a trial is over, to measure how it did.
type Scorer interface {
	Score(t *Trial, label string) error
}

// Recogniser is an answering area that knows only some labels. For any other, the right answer is "novel".
type Recogniser interface {
	Knows(label string) bool
}

// Viewer is an area that wants stimuli at a certain size. Pictures are then resized once, not once a trial, and
// are degraded at that size.
type Viewer interface {
	ViewSize() (width, height int)
}
