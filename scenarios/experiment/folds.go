package experiment

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// usualPictureFolds is the count of folds by picture.
const usualPictureFolds = 5

// foldUnit is what must stay in one fold with a stimulus.
func foldUnit(by string, s stimuli.Stimulus) (string, error) {
	names, values := s.Columns()
	switch column := slices.Index(names, by); {
	case by == "label":
		return s.Label, nil
	case column >= 0 && values[column] == "":
		return "", param.Errorf("by", "%s has no %s in its list; fill in that cell", s.Name, by)
	case column >= 0:
		return values[column], nil
	case by == "picture":
		return s.Source(), nil
	}
	return "", param.Errorf("by", "%s has no column %q; take the stimuli from a list that has it, or %s", s.Name, by, param.Suggest(by, append([]string{"picture", "label"}, names...)))
}

// dealUnits numbers each label's units in the order in which they come, so that dealing them by that number spreads
// every label over the folds. A unit that several labels share goes by the first.
func (v *variantPlan) dealUnits() (numbers map[string]int, most int, err error) {
	numbers = map[string]int{}
	dealt := map[string]int{}
	for _, phase := range slices.Backward(v.phases) { // The tested stimuli come first, so that they are spread evenly.
		for _, s := range phase.shown {
			unit, err := foldUnit(v.Folds.By, s)
			if err != nil {
				return nil, 0, err
			}
			group := s.Label
			if v.Folds.By == "label" {
				group = expected(phase.Task, s)
			}
			if _, numbered := numbers[unit]; !numbered {
				numbers[unit] = dealt[group]
				dealt[group]++
				most = max(most, dealt[group])
			}
		}
	}
	return numbers, most, nil
}

// inFolds has a plan for each fold, or without cross-validation only this one.
func (v *variantPlan) inFolds() (folds []*variantPlan, err error) {
	if v.Folds == nil {
		return []*variantPlan{v}, nil
	}
	numbers, count, err := v.dealUnits()
	if err != nil {
		return nil, v.Blame(err, "folds")
	}
	switch {
	case count < 2:
		return nil, v.Blame(fmt.Errorf("no answer has more than one %s, so none could be both learned and tested; divide by something finer, or give the phase a task", v.Folds.By), "folds")
	case v.Folds.Count != nil && *v.Folds.Count > count:
		return nil, v.Blame(param.Errorf("count", "there is enough for only %d folds; lower this", count), "folds")
	case v.Folds.Count != nil:
		count = *v.Folds.Count
	case v.Folds.By == "picture":
		count = min(count, usualPictureFolds)
	}
	for fold := range count {
		own := &variantPlan{Variant: v.Variant, brain: v.brain, fold: fold + 1}
		for _, phase := range v.phases {
			own.phases = append(own.phases, phase.keeping(func(s stimuli.Stimulus) bool {
				unit, _ := foldUnit(v.Folds.By, s) // It was dealt.
				heldOut := numbers[unit]%count == fold
				return heldOut == (phase.Learn == scenarios.Frozen)
			}))
		}
		folds = append(folds, own)
	}
	return folds, nil
}

// keeping is the phase with only some of its slots.
func (p *phasePlan) keeping(keep func(stimuli.Stimulus) bool) *phasePlan {
	part := *p
	part.shown, part.rows = nil, nil
	for slot, s := range p.shown {
		if !keep(s) {
			continue
		}
		part.shown = append(part.shown, s)
		if p.rows != nil {
			part.rows = append(part.rows, p.rows[slot])
		}
	}
	return &part
}
