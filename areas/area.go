// Package areas holds the contract that every area meets, the registry of kinds, and the signals that belong to no one
// model.
//
// An area is a struct. Its exported, tagged fields declare what a scenario can see of it:
//
//	Gain   float64                   `key:"gain" default:"1" min:"0" doc:"..."` // see package param
//	Input  engine.In[areas.Picture]  `port:"picture" doc:"..."`
//	Output engine.Out[areas.Spikes]  `port:"spikes" doc:"..."`
//	Fired  areas.Measure             `measure:"fired" doc:"..."`
//	Memory areas.Learned[weights]    `state:"weights"`
//
// Each of its other fields, exported or not, is one of two things:
//
//	pending []spike `state:"trial"`
//	kernel  []float `state:"derived"`
//
// Trial state is reset as a trial begins, and is saved and restored with a running trial. It is reset to zero, except
// for any part whose type has a Reset method, such as a [Scratch], a [Buffer] or an engine.Volleys. A derived field
// follows from the parameters or the other state, or is room that holds nothing from one call to the next. An area with
// a field that is neither still runs, but its trials cannot be saved.
//
// The runtime calls six methods, in this order. Only those of [Area] are required.
//
//  1. Declare ([Declarer]) and
//  2. Prepare ([Preparer]), once on each instance.
//  3. Start, as each trial begins.
//  4. Act and Wake ([Waker]), as signals arrive and timers fall due.
//  5. Finish ([Finisher]), when the clock has stopped.
//  6. Consolidate ([Consolidator]), after a phase that learns.
//
// Guard each optional one, so that the compiler catches a misspelling:
//
//	var _ areas.Finisher = (*myArea)(nil)
//
// Each worker has an instance of its own, so no field needs a lock.
package areas

// Area is what every kind of area implements.
type Area interface {
	// Start begins a trial, once the area's trial state has been reset.
	Start(t *Trial) error
	// Act handles what arrived on the area's ports in this instant. All of it has arrived.
	Act(t *Trial) error
}

// Base is an Area that does nothing. Embed it to leave out Start or Act.
type Base struct{}

// Start does nothing.
func (Base) Start(*Trial) error { return nil }

// Act does nothing.
func (Base) Act(*Trial) error { return nil }

// Declarer is an area that declares more than its tags can.
type Declarer interface {
	// Declare is called once the tagged parameters are filled in, each within its range. It is also called just to
	// check a scenario, and to describe the kind, and then a required parameter is zero. So it must be quick, and
	// leave the checking of parameters against each other to Prepare.
	Declare(d *Declaration) error
}

// Preparer is an area that checks its parameters against each other, or derives something from them.
type Preparer interface {
	// Prepare is called before any trial. A *param.Error is shown at its place in the scenario.
	Prepare() error
}

// Waker is an area that sets timers.
type Waker interface {
	// Wake handles a timer that fell due, after any Act of the same instant.
	Wake(t *Trial, tag int) error
}

// Finisher is an area with work to do when a trial's clock has stopped.
type Finisher interface {
	// Finish may read Trial.Truth, set measures and learn, but nothing that it sends arrives.
	Finish(t *Trial) error
}

// Consolidator is an area that derives something from what it has learned.
type Consolidator interface {
	// Consolidate is called on one instance after each learning phase, and before the first phase. It is the last
	// chance to write to Learned fields before workers share them.
	Consolidate() error
}
