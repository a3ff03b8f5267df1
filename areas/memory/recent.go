package memory

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

// recent is what the latest trials left.
type recent struct {
	// Order is L of the last percept's code, between whose states transitions are counted.
	Order     int             `json:"order"`
	Percept   string          `json:"percept"`
	Trace     trellis.LogOdds `json:"trace"`
	Views     int             `json:"views"`
	Posterior areas.Beliefs   `json:"posterior"`
	Follows   succession      `json:"follows,omitempty"`
}

func (m *memory) remember() {
	r, p := m.Recent.Get(), m.percept
	if len(m.posterior.Labels) > 0 {
		if m.Succession == "learned" && len(r.Posterior.Labels) > 0 {
			r.Follows.count(likeliest(r.Posterior), likeliest(m.posterior))
		}
		r.Posterior = areas.Beliefs{Labels: slices.Clone(m.posterior.Labels), Probabilities: slices.Clone(m.posterior.Probabilities)}
	}
	if p.Reception == nil {
		return
	}
	r.Order = p.Reception.Code.Memory
	r.Percept = retained(p, m.retain).Arranged
	if p.Reception.Code.SameObject(r.Trace, p.Costs, p.Reception.Bits) {
		r.Trace = trellis.NewLogOdds(r.Trace.Added(p.Costs))
		r.Views++
	} else {
		r.Trace = trellis.NewLogOdds(p.Costs)
		r.Views = 1
	}
	// The trace loses the steps at which the bits of features not kept were sent.
	for step, rank := range p.Ranks {
		width := p.Reception.Code.Width
		if rank >= m.retain {
			clear(r.Trace[step*width:][:width])
		}
	}
}
