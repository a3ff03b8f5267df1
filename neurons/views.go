package neurons

import "math/bits"

// FeatureMap has each cell's feature, from 1, or 0 where the cell is silent.
type FeatureMap struct {
	Rows     int      `json:"rows"`
	Columns  int      `json:"columns"`
	Features []uint16 `json:"features"`
}

// MostFeatures bounds a dictionary.
const MostFeatures = 1 << 14

// ViewUnits are the synapses of a unit for each stored view and each shift of it. The input neuron for feature f at
// a cell has the number (f − 1)·cells + cell. Between Updates they are only read, so goroutines can share them.
type ViewUnits interface {
	// Update wires the views that were appended since the last call. All have one shape, and use features up to
	// the given number.
	Update(views []FeatureMap, features int) error
	// Connections is the number of synapses onto one unit of a view.
	Connections(view int) int
	// Predict adds 1 to votes[i] if the view, shifted, expects neurons[i] to fire.
	Predict(view, shiftX, shiftY int, neurons []int32, votes []uint8)
	// NewResponse returns state for one trial at a time.
	NewResponse() ViewResponse
}

// ViewResponse is what the units make of the spikes so far. Total is how many spikes the stimulus has in all.
type ViewResponse interface {
	// Reset forgets all spikes.
	Reset()
	Add(neurons []int32) error
	// Best sets each view's activation: the maximum over its shifts.
	Best(total int, activations []float64)
	// Grid sets the activation of each shift of a view, in rows, from the most negative.
	Grid(view, total int, activations []float64)
}

// lattice lays feature maps out with a margin as wide as the largest shift.
type lattice struct {
	shift         int
	rows, columns int
	// corner has, for each cell, the padded cell that it reaches at the most negative shift.
	corner []uint32
	// reciprocal is 2⁶⁴/cells, rounded up, which divides exactly by one multiplication (Lemire et al. 2019).
	reciprocal uint64
}

func (l *lattice) fit(view FeatureMap) {
	l.rows = view.Rows
	l.columns = view.Columns
	l.corner = make([]uint32, len(view.Features))
	for cell := range l.corner {
		l.corner[cell] = uint32(cell/l.columns*l.pitch() + cell%l.columns)
	}
	l.reciprocal = ^uint64(0)/uint64(len(l.corner)) + 1
}

// side is the number of shifts on each axis.
func (l *lattice) side() int { return 2*l.shift + 1 }

func (l *lattice) pitch() int { return l.columns + 2*l.shift }

func (l *lattice) size() int { return l.pitch() * (l.rows + 2*l.shift) }

// shifted is what a shift adds to a corner.
func (l *lattice) shifted(x, y int) int { return (y+l.shift)*l.pitch() + x + l.shift }

// split returns a neuron's feature, from 0, and its corner.
func (l *lattice) split(neuron int32) (feature, corner uint32) {
	high, _ := bits.Mul64(l.reciprocal, uint64(neuron))
	feature = uint32(high)
	if len(l.corner) == 1 { // The reciprocal of 1 does not fit.
		feature = uint32(neuron)
	}
	return feature, l.corner[uint32(neuron)-feature*uint32(len(l.corner))]
}
