package population

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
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
}

// rows lists cells or synapses to work on, with an index of each kind that is needed. If bySynapse is nil, row k is
// synapse k.
type rows struct {
	byCell, bySender, bySynapse, byTap []int32
	// repeats says that a cell may come twice in a span that is run.
	repeats bool
}

// indices is nil where the rows are in the column's own order.
func (r *rows) indices(by indexKind, within span) []int32 {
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
	return all[within.from:within.to]
}

func (r *rows) describe(row int, by indexKind) string {
	if by == byCell {
		return fmt.Sprint("cell ", r.byCell[row])
	}
	return fmt.Sprintf("the synapse from %d to cell %d", r.bySender[row], r.byCell[row])
}

// gatherer runs a routine on rows whose values lie here and there. It copies them together, and the results back.
type gatherer struct {
	*equations.Routine
	runner vector.Runner
	input  vector.Input
	// needsNoRun says that every result is fixed.
	needsNoRun bool
}

const gatheredRows = 256

// newGatherer is nil for a routine that is, or that does nothing.
func newGatherer(r *equations.Routine) *gatherer {
	if r == nil || len(r.Writes) == 0 {
		return nil
	}
	return &gatherer{Routine: r, needsNoRun: !slices.ContainsFunc(r.Writes, func(w equations.Write) bool { return w.Fixed == nil })}
}

type wildValue struct {
	slot, row int
	value     float64
}

// run reads from one table and writes to another. It takes the time from an input, and stops at a wild result.
func (g *gatherer) run(from, to []column, r *rows, within span, time *vector.Input, random *engine.Stream) *wildValue {
	if g.runner == nil {
		g.prepare(len(from))
	}
	g.input.Uniforms = time.Uniforms
	together := gatheredRows
	if r.repeats && g.overwritesCells(to) {
		together = 1
	}
	for first := within.from; first < within.to; first += together {
		block := span{first, min(first+together, within.to)}
		if !g.needsNoRun {
			g.compute(from, r, block, random)
		}
		for _, w := range g.Writes {
			results := g.input.Columns[w.Slot][:block.size()]
			if k := firstWild(w, results); k >= 0 {
				return &wildValue{w.Slot, first + k, results[k]}
			}
			scatter(to[w.Slot].values, r.indices(to[w.Slot].by, block), first, results, w.Adds)
		}
	}
	return nil
}

func (g *gatherer) prepare(slots int) {
	g.runner = g.NewRunner()
	g.input.Columns = make([][]float64, slots)
	for _, slot := range g.Columns {
		g.input.Columns[slot] = vector.NewColumn(gatheredRows)
	}
	for _, w := range g.Writes {
		g.input.Columns[w.Slot] = vector.NewColumn(gatheredRows)
		if w.Fixed != nil {
			vector.Fill(g.input.Columns[w.Slot], *w.Fixed)
		}
	}
}

func (g *gatherer) overwritesCells(table []column) bool {
	return slices.ContainsFunc(g.Writes, func(w equations.Write) bool { return !w.Adds && table[w.Slot].by == byCell })
}

func (g *gatherer) compute(table []column, r *rows, block span, random *engine.Stream) {
	for _, slot := range g.Columns {
		gather(g.input.Columns[slot][:block.size()], table[slot].values, r.indices(table[slot].by, block), block.from)
	}
	if g.Draws {
		g.input.Seed = engine.Seed(random.Uint64())
	}
	g.runner.Run(&g.input, 0, block.size(), nil)
}

func firstWild(w equations.Write, results []float64) int {
	if w.Fixed != nil {
		results = results[:1]
	}
	for k, x := range results {
		if isWild(x) {
			return k
		}
	}
	return -1
}

func gather(into, values []float64, indices []int32, first int) {
	if indices == nil {
		copy(into, values[first:])
		return
	}
	for k, index := range indices[:len(into)] {
		into[k] = values[index]
	}
}

func scatter(values []float64, indices []int32, first int, results []float64, adds bool) {
	switch {
	case indices == nil:
		copy(values[first:], results)
	case !adds:
		for k, index := range indices[:len(results)] {
			values[index] = results[k]
		}
	case indices[0] == indices[len(indices)/8]:
		addRuns(values, indices, results)
	default:
		for k, index := range indices[:len(results)] {
			values[index] += results[k]
		}
	}
}

// addRuns sums each run of one index first, which spares each addition a wait for the memory.
func addRuns(values []float64, indices []int32, results []float64) {
	at, sum := indices[0], 0.0
	for k, index := range indices[:len(results)] {
		if index != at {
			values[at] += sum
			at, sum = index, 0
		}
		sum += results[k]
	}
	values[at] += sum
}
