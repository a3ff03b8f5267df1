package population

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// samples returns the next times, from now on, at which the voltage and the weights are wanted.
func (c *cells) samples(now engine.Time) (voltage, weights engine.Time) {
	voltage, weights = engine.Forever, engine.Forever
	if c.Voltage.Heard() {
		voltage = nextMultiple(max(now, c.state.Sampled), nextMultiple(c.Sample, max(1, c.grid)))
	}
	if c.WeighEvery != nil && c.Weights.Heard() {
		weights = nextMultiple(max(now, c.state.Weighed), *c.WeighEvery)
	}
	return voltage, weights
}

func (c *cells) setTimer(t *areas.Trial) {
	voltage, weights := c.samples(t.Now())
	c.sleep(t, c.state.Next, min(voltage, weights))
}

func (c *cells) Wake(t *areas.Trial, _ int) error {
	now := t.Now()
	voltage, weights := c.samples(now)
	var potentials []float64
	if weights == now {
		c.sendWeights()
		c.state.Weighed = now + 1
	}
	if voltage == now {
		potentials = make([]float64, c.out.Shape.Size())
		c.state.Sampled = now + 1
		for _, p := range c.parts {
			p.membranes.sample(now, potentials[p.from:p.to])
		}
	}
	if c.state.Next <= now {
		voltage, weights = c.samples(now + 1)
		if err := c.advance(t, min(now+max(1, c.lookahead), t.Until, voltage, weights)); err != nil {
			return err
		}
	}
	if potentials != nil {
		c.Voltage.Send(areas.Values{Shape: c.out.Shape, Values: potentials})
	}
	c.emit(t, false)
	c.setTimer(t)
	return nil
}

func (c *cells) advance(t *areas.Trial, until engine.Time) error {
	if len(c.parts) > 1 && float64(until-t.Now())*float64(c.out.Shape.Size()) >= leastShared {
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
func (c *cells) collect() {
	due := c.collected[:0]
	c.taken = zeroed(c.taken, len(c.parts))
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
	c.collected, c.out.Due = due, due
}

func (c *cells) sendWeights() {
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

func (c *cells) Finish(t *areas.Trial) error {
	if c.Weights.Heard() {
		c.sendWeights()
	}
	return c.emitter.Finish(t)
}
