package it

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/routing"
	"github.com/ventral-sim/ventral/engine"
)

// held is the best score that each view has had, as it has faded since. Adding up the scores of all windows would
// punish a control that looks in poor places, and so flatter feedback.
type held struct {
	scores areas.Buffer[float64]
	at     engine.Time
	// weights has (n·p)ᵀ for each label, or is nil without priors.
	weights []float64
	gains   viewGains `since:"2"`
}

func (h *held) fade(now, fading engine.Time) {
	floats.Scale(math.Exp(-float64(now-h.at)/float64(fading)), h.scores)
	h.at = now
}

func (h *held) keepUnchecked(activations []float64, share float64) {
	for view, activation := range activations {
		h.scores[view] = max(h.scores[view], share*activation)
	}
}

func (h *held) keepChecked(scores routing.Scores) error {
	for _, score := range scores {
		if score.View < 0 || score.View >= len(h.scores) {
			return param.Errorf("", "it got a score for view %d, which it does not have; link its scores to the router that gets its guesses", score.View)
		}
		h.scores[score.View] = max(h.scores[score.View], score.Value)
	}
	return nil
}

func (h *held) weight(label int) float64 {
	if h.weights == nil {
		return 1
	}
	return h.weights[label]
}

func (c *cycles) expect(priors areas.Beliefs) {
	c.held.weights = c.Memory.Get().headStarts(priors, c.Temperature)
	for label, start := range c.held.weights {
		c.held.weights[label] = math.Exp(start)
	}
}

// support is each label's best score, weighed by its prior.
func (c *cycles) support(values []float64) []float64 {
	c.Memory.Get().byLabel(values, c.coloured())
	if c.held.weights != nil {
		floats.Mul(values, c.held.weights)
	}
	return values
}

func (c *cycles) sendSupport() {
	names := c.Memory.Get().names
	c.Support.Send(areas.Support{Labels: names, Values: c.support(c.values.Take(len(names))), Fading: c.Fading, Spikes: c.cycle.spent})
}

func (c *cycles) sendPosterior() {
	m := c.Memory.Get()
	values := c.support(make([]float64, len(m.names)))
	if floats.Max(values) == 0 {
		return
	}
	for label, value := range values {
		values[label] = math.Log(value)
	}
	c.Posterior.Send(m.posterior(values, c.Temperature))
}
