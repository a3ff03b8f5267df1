package experiment

import (
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// observers tells the analysis how each phase's evidence may be read, where that is not simply all of it.
func (p *Plan) observers() (all []results.Observer) {
	for _, variant := range p.variants {
		for _, phase := range variant.phases {
			special := variant.Observer != nil || len(phase.With) > 0 || phase.Task != nil || phase.Staircases() != nil || phase.Trials != nil
			special = special || language.EndsAtAnswer(phase.Phase)
			if special && variant.Answer != nil && variant.fold <= 1 {
				all = append(all, observerOf(variant, phase))
			}
		}
	}
	return all
}

func observerOf(variant *variantPlan, phase *phasePlan) results.Observer {
	o := results.Observer{Phase: phase.Name, Point: variant.Point, Condition: variant.Condition, EndsAtAnswer: language.EndsAtAnswer(phase.Phase)}
	delaysVary := slices.ContainsFunc(phase.bound, func(b boundValue) bool { return b.Path[0] == "links" && b.Path[2] == "delay" })
	if delay, reached := shortestDelay(variant.Variant, *variant.Answer); reached && len(phase.With) > 0 && !delaysVary {
		o.Arrival = delay
		if !phase.onsetMoves { // Otherwise it counts from each trial's onset.
			o.Arrival += phase.Onset
		}
	}
	if variant.Observer != nil {
		o.Earliest, o.AccuracyAt = variant.Observer.Earliest, variant.Observer.AccuracyAt
		o.RescuedBy = variant.Observer.RescuedBy
	}
	if phase.Task != nil && phase.Task.Withhold != nil {
		o.Withheld = *phase.Task.Withhold
	}
	for _, c := range phase.With {
		if c.Answer != nil {
			o.Answered = append(o.Answered, c.Name)
		}
	}
	for _, v := range phase.drawn {
		if s := v.Distribution.Staircase; s != nil {
			o.Staircases = append(o.Staircases, results.Staircase{
				Column: phase.columns[v.detail()], Geometric: s.Factor != nil, Accuracy: s.Accuracy(), Min: v.Distribution.Min.Number, Max: v.Distribution.Max.Number,
			})
		}
	}
	if phase.Trials != nil {
		o.Units = map[string]string{}
		for column, unit := range phase.Trials.Units {
			o.Units[phase.columns[detail{ownedByList, column}]] = language.Quantity(unit).String()
		}
	}
	return o
}

func analysisOf(declared *scenarios.Analysis) (a results.Analysis) {
	if declared == nil {
		return a
	}
	a.Measures = declared.Measures
	if declared.By != nil {
		a.By = *declared.By
	}
	if declared.Fit != nil {
		a.Fit = results.Fit(*declared.Fit)
	}
	return a
}

// shortestDelay is the least sum of links' delays from the screen to an area. Areas may add to it.
func shortestDelay(variant *scenarios.Variant, area string) (delay engine.Time, reached bool) {
	delays := map[string]engine.Time{"stimulus": 0}
	for changed := true; changed; {
		changed = false
		for _, link := range variant.Links {
			sender, _, _ := strings.Cut(link.From, ".")
			before, sends := delays[sender]
			if !sends || !link.Enabled {
				continue
			}
			for _, to := range link.To {
				receiver, _, _ := strings.Cut(to, ".")
				if known, ok := delays[receiver]; !ok || before+link.Delay < known {
					delays[receiver] = before + link.Delay
					changed = true
				}
			}
		}
	}
	delay, reached = delays[area]
	return delay, reached
}
