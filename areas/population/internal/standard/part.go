package standard

import (
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
)

// membranes is the dynamics of one part's cells, which it numbers from 0.
type membranes interface {
	start(potential func() float64)
	// next is the earliest time with work to do, and advance does all work before a time.
	next() engine.Time
	advance(until engine.Time)
	// receive and receiveAll take input in the instant being worked on. The segment's first cell is offset.
	receive(cell int, weight float64)
	receiveAll(senders []int32, g *segment, offset int, weight float64)
	receiveEach(inputs []input)
	// height orders the cells that have reached threshold; it is below any of theirs once a cell has been reset.
	height(cell int) float64
	// reset follows a cell's own spike, and inhibit a rival's.
	reset(cell int, now engine.Time)
	inhibit(cell int, now, until engine.Time)
	// sample does the work of an instant, if there is any, and reads v after it.
	sample(now engine.Time, into []float64)
}

// part is a span of cells that runs on its own.
type part struct {
	spiking.Span
	segments  spiking.Span // Of each wiring.
	owner     *population
	membranes membranes
	fired     []spiking.Spike
	err       error
	*variables
	_ [128]byte // Keeps parts out of each other's cache lines.
}

// variables is all that a part changes in a trial. Each sort of membranes uses what it needs.
type variables struct {
	Inbox synaptic.Inbox
	// Rings has one for each projection that needs it.
	Rings   []delayRing
	Agenda  agenda
	Random  engine.Stream
	V, E, I []float64
	W       []float64 // The recovery variable of adaptive cells.
	// Clock is the next step on a grid. Change is the next change of the current, and Drive is its present effect.
	Clock, Change engine.Time
	Drive         float64
	Frame         frame
	// On a grid the currents are E·Excite and I·Inhibit, so that their decay does not have to touch each cell.
	Excite, Inhibit float64
	// Beaten has, with winner-take-all, the latest instant in which each cell fired or lost, plus 1.
	Beaten []engine.Time
	_      [128]byte // Keeps parts out of each other's cache lines.
}
