package standard

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
)

// samples returns the next times, from now on, at which the voltage and the weights are wanted.
func (c *population) samples(now engine.Time) (voltage, weights engine.Time) {
	voltage, weights = engine.Forever, engine.Forever
	if c.Voltage.Heard() {
		voltage = spiking.NextMultiple(max(now, c.state.Sampled), spiking.NextMultiple(c.Sample, max(1, c.grid)))
	}
	if c.WeighEvery != nil && c.Weights.Heard() {
		weights = spiking.NextMultiple(max(now, c.state.Weighed), *c.WeighEvery)
	}
	return voltage, weights
}

func (c *population) setTimer(t *areas.Trial) {
	voltage, weights := c.samples(t.Now())
	c.Sleep(t, c.state.Next, min(voltage, weights))
}

func (c *population) Wake(t *areas.Trial, _ int) error {
	now := t.Now()
	voltage, weights := c.samples(now)
	var potentials []float64
	if weights == now {
		c.sendWeights()
		c.state.Weighed = now + 1
	}
	if voltage == now {
		potentials = make([]float64, c.Out.Shape.Size())
		c.state.Sampled = now + 1
		for _, p := range c.parts {
			p.membranes.sample(now, potentials[p.From:p.To])
		}
	}
	if c.state.Next <= now {
		voltage, weights = c.samples(now + 1)
		if err := c.advance(t, min(now+max(1, c.lookahead), t.Until, voltage, weights)); err != nil {
			return err
		}
	}
	if potentials != nil {
		c.Voltage.Send(areas.Values{Shape: c.Out.Shape, Values: potentials})
	}
	c.Emit(t, false)
	c.setTimer(t)
	return nil
}

func (c *population) advance(t *areas.Trial, until engine.Time) error {
	if len(c.parts) > 1 && float64(until-t.Now())*float64(c.Out.Shape.Size()) >= leastShared {
		t.Parallel(len(c.parts), func(i int) { c.parts[i].membranes.advance(until) })
	} else {
		for _, p := range c.parts {
			p.membranes.advance(until)
		}
	}
	c.state.Next = engine.Forever
	for _, p := range c.parts {
		if p.err != nil {
			return p.err
		}
		c.state.Next = min(c.state.Next, p.membranes.next())
	}
	c.collect()
	return nil
}

// collect merges the parts' spikes, each in order already, into the outbox, which earlier work has left empty.
func (c *population) collect() {
	due := c.collected[:0]
	c.taken = spiking.Zeroed(c.taken, len(c.parts))
	for {
		first := engine.Forever
		for i, p := range c.parts {
			if c.taken[i] < len(p.fired) {
				first = min(first, p.fired[c.taken[i]].At)
			}
		}
		if first == engine.Forever {
			break
		}
		for i, p := range c.parts {
			for ; c.taken[i] < len(p.fired) && p.fired[c.taken[i]].At == first; c.taken[i]++ {
				due = append(due, p.fired[c.taken[i]])
			}
		}
	}
	for _, p := range c.parts {
		p.fired = p.fired[:0]
	}
	c.collected, c.Out.Due = due, due
}

func (c *population) sendWeights() {
	var list []float64
	for _, p := range c.projections {
		if p.bound() {
			list = p.appendWeights(list)
		}
	}
	if len(list) > 0 {
		c.Weights.Send(areas.List(list...))
	}
}

func (c *population) Finish(t *areas.Trial) error {
	if c.Weights.Heard() {
		c.sendWeights()
	}
	return c.Emitter.Finish(t)
}
