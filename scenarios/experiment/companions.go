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
	labels  []string
	byLabel map[string][]stimuli.Stimulus
}

func newPool(companion scenarios.Companion, all, targets []stimuli.Stimulus) (pool, error) {
	p := pool{companion, all, labelsOf(all), map[string][]stimuli.Stimulus{}}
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

func (p *pool) givesAnswerAway(phase *phasePlan) bool {
	if p.Pick == "same-label" || len(phase.shown) == 0 {
		return len(phase.shown) > 0
	}
	right := expected(phase.Task, phase.shown[0])
	hasOther := func(s stimuli.Stimulus) bool { return expected(phase.Task, s) != right }
	return !slices.ContainsFunc(phase.shown, hasOther) && !slices.ContainsFunc(p.all, hasOther)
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

// pickPictures fills in what a trial shows.
func (s *setup) pickPictures(phase *phasePlan) error {
	s.shown = s.shown[:0]
	if phase.Show == nil {
		return nil
	}
	target := phase.inSlot(s.slot)
	s.shown = append(s.shown, target)
	for c := range phase.companions {
		s.shown = append(s.shown, phase.companions[c].pick(target, s.seed))
	}
	err := s.pickItems(phase)
	for i := range s.shown {
		s.shown[i] = s.shown[i].Varying(s.sets)
	}
	return err
}

// pickItems fills the rest of an RSVP. No item has the label of a target, or if it can be helped of the item before.
func (s *setup) pickItems(phase *phasePlan) error {
	const tries = 1000
	if phase.RSVP == nil {
		return nil
	}
	taken := []string{s.shown[0].Label}
	for i, c := range phase.With {
		if c.Lag != nil {
			taken = append(taken, s.shown[1+i].Label)
		}
	}
	for _, item := range s.phase.With[len(phase.With):] {
		random, before := s.seed.For("pick").For(item.Name).Rand(), s.shown[len(s.shown)-1].Label
		picked := -1
		for try := 0; try < tries && (picked < 0 || phase.items[picked].Label == before && try < tries/20); try++ {
			if i := random.IntN(len(phase.items)); !slices.Contains(taken, phase.items[i].Label) {
				picked = i
			}
		}
		if picked < 0 {
			return param.Errorf("rsvp.show", "the set %s has next to no picture without the labels of the targets, %q; give it other labels", phase.RSVP.Show, taken)
		}
		s.shown = append(s.shown, phase.items[picked])
	}
	return nil
}
