package experiment

import (
	"slices"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// span is the trials from first up to, but not including, end.
type span struct{ first, end int }

func (s span) empty() bool { return s.first >= s.end }

func (s span) within(other span) span { return span{max(s.first, other.first), min(s.end, other.end)} }

func (p *phasePlan) span() span { return span{p.first, p.first + p.trials()} }

func (c *variantPlan) span() span {
	return span{c.phases[0].first, c.phases[len(c.phases)-1].span().end}
}

// share is a shard's trials: as even a run of them as keeps together those that depend on each other.
func (p *Plan) share(shard *results.Shard) span {
	if shard == nil {
		return span{0, p.trials}
	}
	even := func(i int) int { return p.trials/shard.Of*i + p.trials%shard.Of*i/shard.Of }
	return span{p.cutNear(even(shard.Index)), p.cutNear(even(shard.Index + 1))}
}

// cutNear is the nearest trial with which a shard may begin: not inside a variant that carries state, nor inside a phase
// that learns or has a staircase.
func (p *Plan) cutNear(trial int) int {
	i := slices.IndexFunc(p.variants, func(c *variantPlan) bool { return trial < c.span().end })
	if i < 0 {
		return trial
	}
	whole := p.variants[i].span()
	if !p.variants[i].carries() {
		phase := p.variants[i].phases[slices.IndexFunc(p.variants[i].phases, func(p *phasePlan) bool { return trial < p.span().end })]
		whole = phase.span()
		if !p.variants[i].inOrder(phase) {
			return trial
		}
	}
	if trial-whole.first <= whole.end-trial {
		return whole.first
	}
	return whole.end
}

// carries reports whether any trial may change the variant's state.
func (c *variantPlan) carries() bool {
	for name := range c.Areas {
		for _, state := range c.Declaration(name).States {
			if state.Value.Carried() {
				return true
			}
		}
	}
	return false
}
