package experiment

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// Warnings are the scenario's, and then those about its stimuli.
func (p *Plan) Warnings() []string { return p.warnings }

func (p *Plan) warn(warnings []string) {
	for _, warning := range warnings {
		if !slices.Contains(p.warnings, warning) {
			p.warnings = append(p.warnings, warning)
		}
	}
}

// doubtDrawnMeasures only warns, since a scenario that extends another may have removed the area.
func (p *Plan) doubtDrawnMeasures(measures []string) {
	for _, measure := range measures {
		if !slices.Contains(p.layout.Measures, measure) {
			p.warn([]string{fmt.Sprintf("analysis.measures: no area has the measure %s, so it is not drawn; %s", measure, param.Suggest(measure, p.layout.Measures))})
		}
	}
}

// doubtCompanions warns of each that always has the scored picture's answer, since the model cannot tell the two apart.
func (p *Plan) doubtCompanions(variant *variantPlan) {
	for _, phase := range variant.phases {
		for _, companion := range phase.companions {
			if variant.Answer != nil && companion.givesAnswerAway(phase) {
				p.warn([]string{fmt.Sprintf("protocol.%s.with.%s always has the scored picture's answer, so the answer can be read from it alone, and a verdict may say "+
					"nothing of the scored picture; add a condition in which that is invisible, as with contrast: 0, and see how well it does", phase.Name, companion.Name)})
			}
		}
	}
}

// checkStimuli looks at what a variant shows, unless the variant before it showed the same.
func (p *Plan) checkStimuli(variant *variantPlan) error {
	if len(p.variants) > 0 && slices.EqualFunc(p.variants[len(p.variants)-1].phases, variant.phases, showAlike) {
		return nil
	}
	var sets [][]stimuli.Stimulus
	var studied []stimuli.Stimulus
	for _, phase := range variant.phases {
		if phase.Show == nil {
			continue
		}
		shown := phase.distinct()
		sets = append(sets, shown)
		for _, companion := range phase.companions {
			sets = append(sets, companion.all)
		}
		if phase.Learn == scenarios.Frozen {
			p.warn(stimuli.CheckPictures(*phase.Show, shown, studied))
			continue
		}
		p.warn(stimuli.CheckPictures(*phase.Show, shown, nil))
		studied = append(studied, shown...)
		if len(shown) > 0 && shown[0].Frames() > 0 {
			p.warn([]string{"the phase " + phase.Name + " learns from movies, and an area that stores one view a trial stores only the first frame"})
		}
	}
	warnings, err := stimuli.CheckLabels(sets...)
	p.warn(warnings)
	return variant.Blame(err, "stimuli")
}

// distinct has each stimulus that the phase shows, once.
func (p *phasePlan) distinct() (all []stimuli.Stimulus) {
	for slot, s := range p.shown {
		if p.row(slot).earlier == 0 && s.Copy() == 0 {
			all = append(all, s)
		}
	}
	return all
}

// showAlike relies on each distinct selection being held once.
func showAlike(a, b *phasePlan) bool {
	same := func(x, y []stimuli.Stimulus) bool { return len(x) == len(y) && (len(x) == 0 || &x[0] == &y[0]) }
	return a.Learn == b.Learn && same(a.shown, b.shown) &&
		slices.EqualFunc(a.companions, b.companions, func(x, y pool) bool { return same(x.all, y.all) })
}
