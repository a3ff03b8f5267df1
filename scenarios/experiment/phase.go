package experiment

import (
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// phasePlan is a phase of one variant. It has a slot for each trial of one repeat.
type phasePlan struct {
	*scenarios.Phase
	// set is all that it could show, and shown has each slot's. Both are empty if it shows nothing.
	set, shown []stimuli.Stimulus
	// list is nil unless the slots are rows of one, which rows then has.
	list *language.List
	rows []listRow

	onsetMoves bool
	order      []int32 // See slot.
	companions []pool
	// items is what an rsvp picks from.
	items []stimuli.Stimulus
	design
	// columns has, for each name under which a trial describes itself, its column of trials.csv.
	columns map[detail]string

	pairs *pairing
	first int
}

func (p *phasePlan) slots() int {
	if p.Show == nil {
		return 1
	}
	return len(p.shown)
}

func (p *phasePlan) trials() int { return p.slots() * p.Repeats }

func (p *phasePlan) repeat(i int) int { return p.slot(i) / p.slots() }

// stimulus is what the phase's ith trial shows, or the zero Stimulus.
func (p *phasePlan) stimulus(i int) stimuli.Stimulus { return p.inSlot(p.slot(i)) }

func (p *phasePlan) inSlot(slot int) stimuli.Stimulus {
	if p.Show == nil {
		return stimuli.Stimulus{}
	}
	return p.shown[slot%len(p.shown)]
}

func (p *phasePlan) row(slot int) listRow {
	if p.rows == nil {
		return listRow{}
	}
	return p.rows[slot%len(p.rows)]
}

// inOrder reports whether a trial depends on those before it in the phase.
func (v *variantPlan) inOrder(p *phasePlan) bool {
	return p.Learn != scenarios.Frozen || p.Staircases() != nil || v.carries()
}

func (p *Plan) planPhase(variant *variantPlan, declared *scenarios.Phase, network *scenarios.Network) (phase *phasePlan, err error) {
	blame := func(err error, keys ...string) error {
		return variant.Blame(err, append([]string{"protocol", declared.Name}, keys...)...)
	}
	if err := checkVolume(variant.Variant, network, declared); err != nil {
		return nil, err
	}
	phase = &phasePlan{Phase: declared, onsetMoves: language.OnsetMoves(variant.read(), declared)}
	if phase.Show != nil {
		phase.set, err = p.stimuli(variant.Variant, *phase.Show, network)
		phase.shown = phase.set
	}
	if err == nil && phase.RSVP != nil {
		phase.items, err = p.stimuli(variant.Variant, phase.RSVP.Show, network)
	}
	if err != nil {
		return nil, err
	}
	if err := p.followList(variant, phase); err != nil {
		return nil, blame(err, "trials")
	}
	for _, companion := range phase.With {
		all, err := p.stimuli(variant.Variant, companion.Show, network)
		if err != nil {
			return nil, err
		}
		candidates, err := newPool(companion, all, phase.set)
		if err != nil {
			return nil, blame(err, "with", companion.Name)
		}
		phase.companions = append(phase.companions, candidates)
	}
	if err := p.layOut(variant, phase); err != nil {
		return nil, err
	}
	return phase, variant.checkTrials(phase, network)
}
