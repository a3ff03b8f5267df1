package custom

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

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
	return &gatherer{Routine: r, needsNoRun: !slices.ContainsFunc(r.Writes, func(w equations.Write) bool { return w.Fixed == nil || hasDiverged(*w.Fixed) })}
}

type divergence struct {
	slot, row int
	value     float64
}

// run reads from one table and writes to another. It takes the time from an input, and stops at a result that has diverged.
func (g *gatherer) run(from, to []column, r *rows, within spiking.Span, time *vector.Input, random *engine.Stream) *divergence {
	if g.needsNoRun {
		for _, w := range g.Writes {
			to[w.Slot].spread(r.indices(to[w.Slot].by, within), within, *w.Fixed, w.Adds)
		}
		return nil
	}
	if g.runner == nil {
		g.prepare(len(from))
	}
	g.input.Uniforms = time.Uniforms
	together := gatheredRows
	if r.repeats && g.overwritesCells(to) {
		together = 1
	}
	for first := within.From; first < within.To; first += together {
		block := spiking.Span{From: first, To: min(first+together, within.To)}
		if diverged := g.compute(from, r, block, random); diverged != nil {
			return diverged
		}
		for _, w := range g.Writes {
			c := &to[w.Slot]
			c.scatter(r.indices(c.by, block), first, g.input.Columns[w.Slot][:block.Size()], w.Adds)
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
	}
}

func (g *gatherer) uses(table []column, by indexKind) bool {
	return slices.ContainsFunc(g.Columns, func(slot int) bool { return table[slot].by == by }) ||
		slices.ContainsFunc(g.Writes, func(w equations.Write) bool { return table[w.Slot].by == by })
}

func (g *gatherer) overwritesCells(table []column) bool {
	return slices.ContainsFunc(g.Writes, func(w equations.Write) bool { return !w.Adds && table[w.Slot].by == byCell })
}

func (g *gatherer) compute(table []column, r *rows, block spiking.Span, random *engine.Stream) *divergence {
	for _, slot := range g.Columns {
		c := &table[slot]
		c.gather(g.input.Columns[slot][:block.Size()], r.indices(c.by, block), block.From)
	}
	if g.Draws {
		g.input.Seed = engine.Seed(random.Uint64())
	}
	for _, row := range g.runner.Run(&g.input, 0, block.Size(), nil) {
		for _, w := range g.Writes {
			if x := g.input.Columns[w.Slot][row]; hasDiverged(x) {
				return &divergence{w.Slot, block.From + int(row), x}
			}
		}
	}
	return nil
}
