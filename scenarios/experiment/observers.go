package experiment

import (
	"strings"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// observers tells the analysis how each phase's evidence may be read, where that is not simply all of it.
func (p *Plan) observers() (all []results.Observer) {
	for _, variant := range p.variants {
		for _, phase := range variant.phases {
			if variant.Answer == nil || variant.Observer == nil && len(phase.With) == 0 {
				continue
			}
			o := results.Observer{Phase: phase.Name, Point: variant.Point, Condition: variant.Condition}
			if delay, reached := shortestDelay(variant.Variant, *variant.Answer); reached && len(phase.With) > 0 {
				o.Arrival = phase.Onset + delay
			}
			if variant.Observer != nil {
				o.Earliest, o.AccuracyAt = variant.Observer.Earliest, variant.Observer.AccuracyAt
				o.RescuedBy = variant.Observer.RescuedBy
			}
			all = append(all, o)
		}
	}
	return all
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
