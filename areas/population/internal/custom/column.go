package custom

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
)

// indexKind says what a column has a value for.
type indexKind int

const (
	byCell indexKind = iota
	bySender
	bySynapse
	// byTap is by the place of a weight in a kernel.
	byTap
)

// column is the values behind one slot of a routine.
type column struct {
	name   string
	values []float64
	by     indexKind
	// stride is the distance from one index's value to the next's.
	stride int
	// scale, unless it is nil, is what the values are to be multiplied by. See equations.Decay.
	scale *float64
}

// rows lists cells or synapses to work on, with an index of each kind that is needed. If bySynapse is nil, row k is
// synapse k.
type rows struct {
	byCell, bySender, bySynapse, byTap []int32
	// repeats says that a cell may come twice in a span that is run.
	repeats bool
	// all is what bySynapse counts in, if that is given.
	all *rows
}

// indices is nil where the rows are in the column's own order.
func (r *rows) indices(by indexKind, within spiking.Span) []int32 {
	var all []int32
	switch by {
	case byCell:
		all = r.byCell
	case bySender:
		all = r.bySender
	case bySynapse:
		all = r.bySynapse
	default:
		all = r.byTap
	}
	if all == nil {
		return nil
	}
	return all[within.From:within.To]
}

func (r *rows) describe(row int, by indexKind) string {
	if r.all != nil {
		return r.all.describe(int(r.bySynapse[row]), by)
	}
	if by == byCell {
		return fmt.Sprint("cell ", r.byCell[row])
	}
	return fmt.Sprintf("the synapse from %d to cell %d", r.bySender[row], r.byCell[row])
}

// gather takes the values at some indices, or without any, those from the first on. Inlined, its loops would
// keep their variables in memory.
//
//go:noinline
func (c *column) gather(into []float64, indices []int32, first int) {
	values, stride := c.values, c.stride
	switch {
	case indices != nil:
		for k, index := range indices[:len(into)] {
			into[k] = values[int(index)*stride]
		}
	case stride == 1:
		copy(into, values[first:])
	default:
		for k := range into {
			into[k] = values[(first+k)*stride]
		}
	}
	if c.scale != nil {
		floats.Scale(*c.scale, into)
	}
}

// unscaled is what a value is kept as.
func (c *column) unscaled(x float64) float64 {
	if c.scale != nil {
		return x / *c.scale
	}
	return x
}

// scatter is the reverse of gather, and may change the results. Only the columns of cells are added to.
func (c *column) scatter(indices []int32, first int, results []float64, adds bool) {
	values, stride := c.values, c.stride
	if c.scale != nil {
		floats.Scale(c.unscaled(1), results)
	}
	switch {
	case indices == nil:
		for k, x := range results {
			values[(first+k)*stride] = x
		}
	case !adds:
		for k, index := range indices[:len(results)] {
			values[int(index)*stride] = results[k]
		}
	case indices[0] == indices[len(indices)/8]:
		addRuns(values, indices, results)
	default:
		for k, index := range indices[:len(results)] {
			values[index] += results[k]
		}
	}
}

// spread is scatter for one result.
func (c *column) spread(indices []int32, within spiking.Span, x float64, adds bool) {
	values, stride := c.values, c.stride
	x = c.unscaled(x)
	switch {
	case indices == nil:
		for index := within.From; index < within.To; index++ {
			values[index*stride] = x
		}
	case adds:
		addToEach(values, indices, x)
	default:
		for _, index := range indices {
			values[int(index)*stride] = x
		}
	}
}

// addRuns sums each run of one index first, which spares each addition a wait for the memory.
func addRuns(values []float64, indices []int32, results []float64) {
	at, total := indices[0], 0.0
	for k, index := range indices[:len(results)] {
		if index != at {
			values[at] += total
			at, total = index, 0
		}
		total += results[k]
	}
	values[at] += total
}

//go:noinline
func addToEach(values []float64, indices []int32, x float64) {
	for _, index := range indices {
		values[index] += x
	}
}
