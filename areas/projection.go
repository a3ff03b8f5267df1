package areas

import (
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Synaptic is an area that delivers what its links carry by itself, as each link's `synapses` key says.
type Synaptic interface {
	// NewSynapses returns a pointer to an empty struct whose tags declare the keys under `synapses`.
	NewSynapses() param.Checker
	// Project is called after Prepare for each link that ends at the area, in the order of their names. A nil route
	// leaves the link an ordinary one. The key of a *param.Error starts from the link. Project is also called just to
	// check a scenario, so heavy work should wait for Start.
	Project(Projection) (engine.Route, error)
}

// Projection is a link as one Synaptic area at its end sees it.
type Projection struct {
	// Link names the link, and To its end: area.port.
	Link, To string
	Delay    engine.Time
	// Synapses is the struct from NewSynapses, filled in, or nil if the link has no such key. All ends of the link and
	// all workers get the same one, so they can share through it what is costly to build.
	Synapses param.Checker
	// Source is the sender's shape if it is Shaped, and otherwise zero.
	Source Shape
	// Recurrent says that the sender is the area itself.
	Recurrent bool
	// Seed follows from the scenario's seed, Link and To, and is the same in all trials.
	Seed engine.Seed
}

// Shaped is an area whose spikes always have one shape, known after Prepare.
type Shaped interface{ SpikeShape() Shape }

// Bulky is an area that may need much memory. A network that would not fit is refused at load.
type Bulky interface {
	// Bytes estimates what Start will allocate: once for all workers, and for each.
	Bytes() (shared, each float64)
}
