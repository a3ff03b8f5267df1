package wiring

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// answers has the areas whose decisions a trial waits for before it ends.
type answers []string

// answerersOf lists the areas that answer in a phase.
func answerersOf(v *language.Variant, phase *language.Phase) []string {
	answerers := []string{*v.Answer}
	for _, c := range phase.With {
		if c.Answer != nil {
			answerers = append(answerers, *c.Answer)
		}
	}
	return answerers
}

func (n *Network) hearAnswers() {
	heard := map[string]bool{}
	for i := range n.variant.Protocol {
		phase := &n.variant.Protocol[i]
		if !language.EndsAtAnswer(phase) {
			continue
		}
		for _, area := range answerersOf(n.variant, phase) {
			for k := 0; k < len(n.Declaration(area).Outputs) && !heard[area]; k++ {
				engine.Observe(n.Declaration(area).Outputs[k].Value, func(engine.Time, areas.Decision) { n.answered(area) })
			}
			heard[area] = true
		}
	}
}

func (n *Network) answered(area string) {
	if i := slices.Index(n.answers, area); i >= 0 {
		n.answers = slices.Delete(n.answers, i, i+1)
		if len(n.answers) == 0 {
			n.sim.Stop()
		}
	}
}

// awaitAnswers returns when the trial ends without them.
func (n *Network) awaitAnswers(phase *language.Phase) (until engine.Time) {
	n.answers = nil
	if language.EndsAtAnswer(phase) {
		n.answers = answerersOf(n.variant, phase)
	}
	if phase.Duration != nil {
		return *phase.Duration
	}
	if len(n.answers) == 0 {
		return engine.Forever
	}
	lastOnset := phase.Onset
	for _, c := range phase.With {
		if c.Answer != nil {
			lastOnset = max(lastOnset, c.Onset)
		}
	}
	for _, area := range n.answers {
		answersBy := n.Declaration(area).AnswersBy
		if answersBy == 0 {
			return engine.Forever
		}
		until = max(until, lastOnset+answersBy+engine.Picosecond)
	}
	return until
}
