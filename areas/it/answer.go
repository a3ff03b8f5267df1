package it

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/waves"
)

// leaders appends the most active view of each of the n most active labels. Of equals it takes the oldest.
func (m *memory) leaders(activations []float64, n int, views []int) []int {
	for range n {
		best, most := -1, 0.0
		for view, activation := range activations {
			if activation > most && !slices.ContainsFunc(views, func(v int) bool { return m.labels[v] == m.labels[view] }) {
				best, most = view, activation
			}
		}
		if best < 0 {
			break
		}
		views = append(views, best)
	}
	return views
}

func (o *objects) answer(m *memory) {
	e := areas.Evidence{Spikes: o.arrived, Final: o.last}
	for rank, view := range m.leaders(o.activations, 2, make([]int, 0, 2)) {
		if rank == 0 {
			e.Label = m.Views[view].Label
			e.Strength = o.activations[view]
			e.Margin = o.activations[view]
		} else {
			e.Margin -= o.activations[view]
		}
	}
	o.strength = e.Strength
	o.Evidence.Send(e)
	o.Nearness.Send(areas.Bound{Variable: e.Strength, Level: o.alpha(m)})
	known := e.Label != "" && e.Strength >= o.alpha(m)
	if known && (!o.decided || o.last) && o.Posterior.Heard() {
		o.Posterior.Send(m.posterior(m.byLabel(make([]float64, len(m.names)), o.activations), o.Temperature))
	}
	if !o.decided && (known || o.last) {
		o.decided = true
		if !known {
			e.Label = areas.Novel
		}
		o.Decision.Send(areas.Decision{Label: e.Label})
	}
}

// sendHypothesis is the paper's §II-E: the maximum over each response grid, and then over the grids.
func (o *objects) sendHypothesis(t *areas.Trial, m *memory) {
	views := m.leaders(o.activations, o.Guesses, make([]int, 0, 8))
	guesses := o.guesses.Take(len(views))
	for i, view := range views {
		o.gains.grid(o.response, view, o.total, o.side(), o.grid)
		best := o.activations[view]
		if o.headStarts != nil || len(o.gains.mapOf) > 0 {
			best = slices.Max(o.grid)
		}
		shift := slices.Index(o.grid, best)
		guesses[i] = waves.Guess{View: view, ShiftX: shift%o.side() - o.Shift, ShiftY: shift/o.side() - o.Shift, Views: t.Name() + ".views"}
		m.pointDeprecated(&guesses[i])
	}
	if len(guesses) > 0 {
		o.Hypothesis.Send(waves.Hypothesis{Guesses: guesses})
	}
}

func (o *objects) sendGrids() {
	grids := areas.Values{Shape: areas.Shape{Maps: len(o.activations), Rows: o.side(), Columns: o.side()}}
	grids.Values = make([]float64, grids.Shape.Size())
	for view := range o.activations {
		o.gains.grid(o.response, view, o.total, o.side(), grids.Values[view*len(o.grid):])
	}
	o.Grids.Send(grids)
}
