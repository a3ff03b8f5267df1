package population

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/population/internal/equations"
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
	return &gatherer{Routine: r, needsNoRun: !slices.ContainsFunc(r.Writes, func(w equations.Write) bool { return w.Fixed == nil || isWild(*w.Fixed) })}
}

type wildValue struct {
	slot, row int
	value     float64
}

// run reads from one table and writes to another. It takes the time from an input, and stops at a wild result.
func (g *gatherer) run(from, to []column, r *rows, within span, time *vector.Input, random *engine.Stream) *wildValue {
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
	for first := within.from; first < within.to; first += together {
		block := span{first, min(first+together, within.to)}
		if wild := g.compute(from, r, block, random); wild != nil {
			return wild
		}
		for _, w := range g.Writes {
			c := &to[w.Slot]
			c.scatter(r.indices(c.by, block), first, g.input.Columns[w.Slot][:block.size()], w.Adds)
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

func (g *gatherer) compute(table []column, r *rows, block span, random *engine.Stream) *wildValue {
	for _, slot := range g.Columns {
		c := &table[slot]
		c.gather(g.input.Columns[slot][:block.size()], r.indices(c.by, block), block.from)
	}
	if g.Draws {
		g.input.Seed = engine.Seed(random.Uint64())
	}
	for _, row := range g.runner.Run(&g.input, 0, block.size(), nil) {
		for _, w := range g.Writes {
			if x := g.input.Columns[w.Slot][row]; isWild(x) {
				return &wildValue{w.Slot, block.from + int(row), x}
			}
		}
	}
	return nil
}
