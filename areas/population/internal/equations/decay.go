package equations

import "github.com/ventral-sim/ventral/areas/population/internal/vector"

// Decay is a variable that a step only multiplies by a factor, such as a conductance. To spare each step the writing
// of it, its column holds it divided by a scale, and the step multiplies that. Routines that run in place read the
// scale from its uniform. For any other, whoever gathers the rows applies it.
type Decay struct {
	Slot   int
	Factor float64
}

const mostDecays = 8

// findDecays takes each variable's value after a step.
func (c *Cells) findDecays(g *vector.Graph, next []vector.Value) {
	for k, d := range c.Variables {
		slope, rest, _ := g.Linear(next[k], g.Column(k))
		factor, isConstant := g.Number(slope)
		if isConstant && rest == g.Constant(0) && 0.5 < factor && factor < 1 && !d.Has(Learned) && len(c.Decays) < mostDecays {
			c.Decays = append(c.Decays, Decay{k, factor})
		}
	}
}

// scaled makes values read the Decays through their scales.
func (c *Cells) scaled(g *vector.Graph, values ...vector.Value) []vector.Value {
	by := map[vector.Value]vector.Value{}
	for i, decay := range c.Decays {
		by[g.Column(decay.Slot)] = g.Mul(g.Column(decay.Slot), g.Uniform(FirstScale+i))
	}
	return g.Substitute(values, by)
}
