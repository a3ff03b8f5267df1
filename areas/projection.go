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
	// Source is the sender's shape if it declares one, and otherwise zero.
	Source Shape
	// Recurrent says that the sender is the area itself.
	Recurrent bool
	// Seed follows from the scenario's seed, Link and To, and is the same in all trials.
	Seed engine.Seed
}
