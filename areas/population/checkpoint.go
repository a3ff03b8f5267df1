package population

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

func (e *emitter) Checkpoint(_ *areas.Trial, c *engine.Checkpoint) error {
	engine.Keep(c, &e.out)
	return nil
}

func (p *poisson) Checkpoint(t *areas.Trial, c *engine.Checkpoint) error {
	engine.Keep(c, &p.random)
	return p.emitter.Checkpoint(t, c)
}

func (c *cells) Checkpoint(t *areas.Trial, kept *engine.Checkpoint) error {
	engine.Keep(kept, &c.state)
	for _, p := range c.parts {
		engine.Keep(kept, &p.variables)
	}
	for _, p := range c.projections {
		if err := p.checkpoint(t, kept); err != nil {
			return err
		}
	}
	return c.emitter.Checkpoint(t, kept)
}

// checkpoint leaves out the wiring, which is built again from its seed.
func (p *projection) checkpoint(t *areas.Trial, c *engine.Checkpoint) error {
	var source areas.Shape
	if p.bound {
		source = p.wiring.source
	}
	if engine.Keep(c, &source); !p.bound && source.Size() > 0 {
		if err := p.bind(t, source); err != nil {
			return err
		}
	}
	if p.plastic != nil {
		weights := p.weights
		engine.Keep(c, p.plastic)
		engine.Keep(c, &weights)
		copy(p.weights, weights)
	}
	return nil
}
