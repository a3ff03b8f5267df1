package experiment

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// pool is what a companion is picked from.
type pool struct {
	scenarios.Companion
	all     []stimuli.Stimulus
	byLabel map[string][]stimuli.Stimulus
}

func newPool(companion scenarios.Companion, all, targets []stimuli.Stimulus) (pool, error) {
	p := pool{companion, all, map[string][]stimuli.Stimulus{}}
	for _, s := range all {
		p.byLabel[s.Label] = append(p.byLabel[s.Label], s)
	}
	unserved := slices.IndexFunc(targets, func(target stimuli.Stimulus) bool {
		same := len(p.byLabel[target.Label])
		return p.Pick == "same-label" && same == 0 || p.Pick == "other-label" && same == len(all)
	})
	if unserved >= 0 {
		return p, param.Errorf("pick", "the set %s has no %s picture for %s; add one, or pick any", p.Show, p.Pick, targets[unserved].Name)
	}
	return p, nil
}

func (p *pool) pick(target stimuli.Stimulus, seed engine.Seed) stimuli.Stimulus {
	random, candidates := seed.For("pick").For(p.Name).Rand(), p.all
	if p.Pick == "same-label" {
		candidates = p.byLabel[target.Label]
	}
	for {
		if s := candidates[random.IntN(len(candidates))]; p.Pick != "other-label" || s.Label != target.Label {
			return s
		}
	}
}
