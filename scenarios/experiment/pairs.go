package experiment

import (
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
)

// pairKey is what the trials of a pair have in common, apart from their repeat.
type pairKey struct {
	stimulus   string
	copyNumber int
	// earlier counts the rows of a list that have shown it before. fold is 0 unless other folds show it too.
	earlier, fold int
}

// pairing numbers the pairs of one phase, over all that any variant shows in it.
type pairing struct {
	places         map[pairKey]int
	first, repeats int
}

func (v *variantPlan) pairKey(phase *phasePlan, slot int) pairKey {
	s := pairKey{stimulus: phase.inSlot(slot).Name, copyNumber: phase.inSlot(slot).Copy(), earlier: phase.row(slot).earlier}
	if phase.Learn != scenarios.Frozen || phase.Show == nil {
		s.fold = v.fold
	}
	return s
}

func (v *variantPlan) pair(phase *phasePlan, i int) int {
	pairs := phase.pairs
	return pairs.first + phase.repeat(i)*len(pairs.places) + pairs.places[v.pairKey(phase, phase.slot(i))]
}

// seed follows from what the pair stands for, not from its number, which depends on the other trials.
func (v *variantPlan) seed(phase *phasePlan, i int) engine.Seed {
	s := v.pairKey(phase, phase.slot(i))
	seed := engine.Seed(v.Seed).For(phase.Name).For(s.stimulus).Nth(phase.repeat(i))
	if s.earlier > 0 {
		seed = seed.For("again").Nth(s.earlier)
	}
	if s.copyNumber > 0 {
		seed = seed.For("copy").Nth(s.copyNumber)
	}
	return seed
}

// number gives each phase its first trial, and each pair its number.
func (p *Plan) number() {
	var inOrder []*pairing
	pairings := map[string]*pairing{}
	for _, variant := range p.variants {
		for _, phase := range variant.phases {
			if pairings[phase.Name] == nil {
				pairings[phase.Name] = &pairing{places: map[pairKey]int{}}
				inOrder = append(inOrder, pairings[phase.Name])
			}
			pairs := pairings[phase.Name]
			for slot := range phase.slots() {
				s := variant.pairKey(phase, slot)
				if _, placed := pairs.places[s]; !placed {
					pairs.places[s] = len(pairs.places)
				}
			}
			phase.pairs, pairs.repeats = pairs, max(pairs.repeats, phase.Repeats)
			phase.first = p.trials
			p.trials += phase.trials()
		}
	}
	first := 0
	for _, pairs := range inOrder {
		pairs.first = first
		first += pairs.repeats * len(pairs.places)
	}
}
