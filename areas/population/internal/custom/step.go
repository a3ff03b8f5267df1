package custom

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

func (e *population) Wake(t *areas.Trial, _ int) error {
	if now := t.Now(); now == e.state.Clock {
		if err := e.step(now); err != nil {
			return err
		}
		if err := e.report(now); err != nil {
			return err
		}
		e.state.Clock += e.Step
	}
	e.Emit(t, false)
	e.Sleep(t, e.state.Clock, engine.Forever)
	return nil
}

// setTime gives the routines the start of a step.
func (e *population) setTime(start engine.Time) {
	step := start / e.Step
	e.input.Uniforms[equations.TimeUniform] = start.Seconds()
	e.input.Uniforms[equations.StepUniform] = float64(step)
	e.input.Seed = e.state.Seed.Nth(int(step))
}

// step ends now. Its order is Brian2's: sums, equations, threshold, synapses, reset. At 0 there is only input to take.
func (e *population) step(now engine.Time) error {
	e.setTime(max(0, now-e.Step))
	e.fired = e.fired[:0]
	if now > 0 {
		if err := e.integrate(now); err != nil {
			return err
		}
	}
	fired := &rows{byCell: e.fired}
	if err := e.run(e.model.fire, e.table, fired, spiking.Span{From: 0, To: len(e.fired)}); err != nil {
		return err
	}
	if err := e.takeSpikes(now); err != nil {
		return err
	}
	for _, l := range e.links {
		if err := l.afterSpikes(e.fired); err != nil {
			return err
		}
	}
	e.volley = e.volley[:0]
	for _, cell := range e.fired {
		e.volley = append(e.volley, spiking.Spike{At: now, Cell: cell})
	}
	e.Out.Due = e.volley
	return e.run(e.model.reset, e.table, fired, spiking.Span{From: 0, To: len(e.fired)})
}

func (e *population) integrate(now engine.Time) error {
	if err := e.sumInputs(now - e.Step); err != nil {
		return err
	}
	if err := e.update(); err != nil {
		return err
	}
	for _, decay := range e.model.Decays {
		*e.table[decay.Slot].scale *= decay.Factor
	}
	for _, l := range e.links {
		if err := l.update(); err != nil {
			return err
		}
	}
	if now/e.Step%flushEvery == 0 {
		e.flushTiny()
	}
	return nil
}

func (e *population) update() error {
	m := e.model
	if len(m.spans) == 1 {
		e.fired = m.updates[0].Run(&e.input, 0, m.spans[0].To, e.fired)
	} else {
		e.trial.Parallel(len(m.spans), func(i int) {
			e.marked[i] = m.updates[i].Run(&e.input, m.spans[i].From, m.spans[i].To, e.marked[i][:0])
		})
		for _, marked := range e.marked {
			e.fired = append(e.fired, marked...)
		}
	}
	for _, cell := range e.fired {
		for k, d := range m.Variables {
			if x := e.columns[k][cell]; hasDiverged(x) {
				return e.diverged(d.Name, x, fmt.Sprint("cell ", cell))
			}
		}
	}
	return nil
}

// hasDiverged reports NaN, and a value so large that it counts as infinite.
func hasDiverged(x float64) bool { return !(math.Abs(x) < equations.Huge) }

func (e *population) diverged(name string, x float64, where string) error {
	what := "infinite"
	if math.IsNaN(x) {
		what = "NaN"
	}
	const cure = "look for a division by zero or a runaway, or shorten the grid"
	for _, d := range e.Equations.Definitions() {
		if d.Name == name {
			return d.Errorf("%s of %s became %s at %s; %s", name, where, what, e.trial.Now(), cure)
		}
	}
	return param.Errorf("", "%s of %s became %s at %s; %s", name, where, what, e.trial.Now(), cure)
}

// A variable that decays without input would end among the subnormal numbers, on which some processors are a hundred
// times slower. So now and then the scales go back to 1, long before they underflow, and whatever is tiny becomes 0.
const (
	flushEvery = 512
	tiny       = 1e-150
)

func (e *population) flushTiny() {
	for _, decay := range e.model.Decays {
		c := e.table[decay.Slot]
		floats.Scale(*c.scale, c.values)
		*c.scale = 1
	}
	for k, d := range e.model.Variables {
		if d.Role != equations.Differential || d.Has(equations.Learned) {
			continue
		}
		for cell, x := range e.columns[k] {
			if math.Abs(x) < tiny {
				e.columns[k][cell] = 0
			}
		}
	}
}

// takeSpikes delivers all that has arrived, which between steps counts at the next, and then the background.
func (e *population) takeSpikes(now engine.Time) (err error) {
	for e.state.Spikes.Next() <= now {
		if err := e.links[e.state.Spikes[0].Projection].deliver(&e.state.Spikes); err != nil {
			return err
		}
	}
	for i := 0; i < len(e.model.background) && now > 0; i++ {
		b := e.model.background[i]
		e.events, err = b.Draw(&e.input, e.Shape().Size(), e.Step, &e.state.Random, e.events[:0])
		if err != nil {
			return err
		}
		if err := e.run(b.onPre, e.table, &rows{byCell: e.events, repeats: true}, spiking.Span{From: 0, To: len(e.events)}); err != nil {
			return err
		}
	}
	return nil
}

// run runs a routine on some rows, and says where a value diverged.
func (e *population) run(g *gatherer, table []column, r *rows, within spiking.Span) error {
	if g == nil || within.Size() == 0 {
		return nil
	}
	diverged := g.run(table, table, r, within, &e.input, &e.state.Random)
	if diverged == nil {
		return nil
	}
	return e.diverged(table[diverged.slot].name, diverged.value, r.describe(diverged.row, table[diverged.slot].by))
}

// report sends the state as the next step finds it.
func (e *population) report(now engine.Time) error {
	e.setTime(now)
	for i := 0; i < len(e.outputs) && now%e.period(e.Sample) == 0; i++ {
		if e.outputs[i].port.Heard() {
			if err := e.sendVariable(i); err != nil {
				return err
			}
		}
	}
	if e.WeighEvery != nil && now%e.period(e.WeighEvery) == 0 && e.Weights.Heard() {
		e.sendWeights()
	}
	if e.Choice != nil && !e.trial.Learning {
		return e.choose(now)
	}
	return nil
}

func (e *population) sendVariable(output int) (err error) {
	m, out, cells := e.model, e.outputs[output], e.Shape().Size()
	if m.readings[output] == nil {
		m.readings[output], err = newReading(m.Name(out.name))
		if err != nil {
			return err
		}
	}
	if out.lent == nil || !out.port.Lends() {
		out.lent = vector.NewColumn(cells)
	}
	if err := e.read(m.readings[output], out.name, out.lent); err != nil {
		return err
	}
	out.port.Send(areas.Values{Shape: e.Shape(), Values: out.lent[:cells]})
	return nil
}

// read fills a column with a formula's value for each cell, in its unit.
func (e *population) read(r *reading, name string, into []float64) error {
	result := &e.columns[e.model.Slot(equations.ResultColumn)]
	own := *result
	*result = into
	finite := r.run(&e.input, e.Shape().Size())
	*result = own
	if finite {
		return nil
	}
	cell := slices.IndexFunc(into, hasDiverged)
	return e.diverged(name, into[cell], fmt.Sprint("cell ", cell))
}

func (e *population) sendWeights() {
	var list []float64
	for _, l := range e.links {
		list = l.appendRecorded(list)
	}
	if len(list) > 0 {
		e.Weights.Send(areas.List(list...))
	}
}
