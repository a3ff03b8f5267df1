package areas

import (
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Projection is a link as one area at its end sees it.
type Projection struct {
	// Link names the link, and To its end: area.port.
	Link, To string
	Delay    engine.Time
	// Synapses is the struct from NewSynapses, filled in, or nil if the link has no such key. All ends of the link and
	// all workers get the same one, so they can share through it what is costly to build.
	Synapses param.Checker
	// Source is the shape of the sender's spikes if it declares one, and otherwise zero.
	Source Shape
	// Output is the name of the sender's port, and Numbers what the sender declares of it.
	Output  string
	Numbers Numbers
	// Plain says that the link carries Values, so that its route may be an engine.Router of those.
	Plain bool
	// Recurrent says that the sender is the area itself.
	Recurrent bool
	// Seed follows from the scenario's seed, Link and To, and is the same in all trials.
	Seed engine.Seed
}

// Numbers describes an output of plain numbers. Each field may be zero, if it is not known.
type Numbers struct {
	Shape Shape
	// Unit is written as after the colon of an equation, such as mV, or 1.
	Unit string
	// Every is the time from one signal to the next.
	Every engine.Time
	// Places says that a single row is one of places, and no list. ByLabel says that it has a cell for each of
	// Surroundings.Labels.
	Places, ByLabel bool
}
