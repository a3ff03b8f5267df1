package it

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/routing"
	"github.com/ventral-sim/ventral/neurons"
)

// counters is what the units make of one cycle's volleys.
type counters struct {
	units neurons.ViewUnits
	views int
	// home counts at all shifts, and routed at the smaller ones.
	home, routed  counter
	ranks, inputs []float64
}

type counter struct {
	neurons.ViewResponse
	shift int
	grid  []float64
}

func (c *counter) side() int { return 2*c.shift + 1 }

// attach follows the memory, which changes from phase to phase.
func (c *counters) attach(m *memory, shift, routedShift int) {
	if c.units == m.units && c.views == len(m.Views) {
		return
	}
	newCounter := func(shift int) counter {
		return counter{neurons.NarrowedResponse(m.units, shift), shift, make([]float64, (2*shift+1)*(2*shift+1))}
	}
	*c = counters{
		units: m.units, views: len(m.Views), home: newCounter(shift), routed: newCounter(min(shift, routedShift)),
		ranks: make([]float64, len(m.Views)),
	}
}

// cycle is the volleys since the last one that ended a cycle.
type cycle struct {
	window  neurons.Window
	volleys areas.Buffer[[]int32]
	// activations has each view's, or is nil before the first volley.
	activations []float64
	// counts is the cycle's pattern, if there is a readout.
	counts areas.Buffer[float64]
	// total is N, the cycle's spikes in all, of which toCome have yet to arrive.
	total, toCome int
	// spent counts the spikes of the whole trial.
	spent int
}

func (c *cycles) counter() *counter {
	if c.cycle.window == neurons.HomeWindow() {
		return &c.counters.home
	}
	return &c.counters.routed
}

func (c *cycles) beginCycle(first routing.Volley) {
	c.cycle.window = first.Window
	c.cycle.total = len(first.Neurons) + first.ToCome
	c.cycle.volleys.Reset()
	c.cycle.activations = nil
	c.cycle.counts.Reset()
	c.counter().Reset()
}

// countAgain brings the counters to where they were when a trial was saved.
func (c *cycles) countAgain() error {
	if len(c.cycle.volleys) == 0 {
		return nil
	}
	c.counter().Reset()
	return c.counter().Add(slices.Concat(c.cycle.volleys...))
}

func (c *cycles) count(volley routing.Volley) error {
	if err := c.Memory.Get().accepts(volley.Shape); err != nil {
		return err
	}
	// A cycle's last volley is lost if the link is off just then. What is still to come then tells the next apart.
	if len(c.cycle.volleys) == 0 || volley.Window != c.cycle.window || len(volley.Neurons)+volley.ToCome > c.cycle.toCome {
		c.beginCycle(volley)
	}
	counter := c.counter()
	if err := counter.Add(volley.Neurons); err != nil {
		return param.Errorf("", "%v", err)
	}
	c.cycle.volleys = append(c.cycle.volleys, volley.Neurons)
	c.cycle.toCome = volley.ToCome
	c.cycle.spent += len(volley.Neurons)
	c.Count(len(volley.Neurons) * c.counters.views * len(counter.grid))

	before := c.cycle.activations
	c.cycle.activations = c.values.Take(c.counters.views)
	c.held.gains.best(counter.ViewResponse, c.cycle.total, counter.side(), counter.grid, c.cycle.activations)
	if c.Readout {
		c.readOut(volley.Spikes)
	}
	c.held.keepUnchecked(c.cycle.activations, c.Unchecked)
	c.Activity.Send(areas.List(c.cycle.activations...))
	if c.Spikes.Heard() {
		c.fire(before, volley.Last)
	}
	if volley.Last {
		c.endCycle()
	}
	return nil
}

// fire sends a spike for each view that the latest volley brought to the threshold.
func (c *cycles) fire(before []float64, last bool) {
	volley := areas.Spikes{Shape: areas.Shape{Maps: 1, Rows: 1, Columns: c.counters.views}, Last: last}
	for view, activation := range c.cycle.activations {
		if activation >= c.FiresAt && (before == nil || before[view] < c.FiresAt) {
			volley.Neurons = append(volley.Neurons, int32(view))
		}
	}
	if len(volley.Neurons) > 0 || last {
		c.Spikes.Send(volley)
	}
}

func (c *cycles) endCycle() {
	if c.Guesses.Heard() {
		c.sendGuesses()
	}
	if c.Posterior.Heard() {
		c.sendPosterior()
	}
	c.cycle.volleys.Reset()
}

func (c *cycles) sendGuesses() {
	ranks, counter := c.counters.ranks, c.counter()
	for view, label := range c.Memory.Get().labels {
		ranks[view] = c.cycle.activations[view] * c.held.weight(label) * c.colour.weight(view)
	}
	guesses := c.guesses.Take(c.GuessCount)[:0]
	for len(guesses) < c.GuessCount {
		view := floats.MaxIdx(ranks)
		if ranks[view] == 0 {
			break
		}
		ranks[view] = 0
		// A view that matches when it is shifted one way lies the other way.
		side := counter.side()
		c.held.gains.grid(counter.ViewResponse, view, c.cycle.total, side, counter.grid)
		best := floats.MaxIdx(counter.grid)
		guesses = append(guesses, routing.Guess{
			View: view, Activation: c.cycle.activations[view], Template: (*c.Templates.Get())[view],
			Window: c.cycle.window.Shifted(float64(counter.shift-best%side), float64(counter.shift-best/side)),
		})
	}
	if len(guesses) > 0 {
		c.Guesses.Send(guesses)
	}
}
