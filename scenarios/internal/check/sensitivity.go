package check

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// sensitivity is that of all the areas together. It is Forever where some area may sense any time.
func sensitivity(v *language.Variant) (total areas.Sensitivity) {
	sum := func(a, b engine.Time) engine.Time { return a + min(b, engine.Forever-a) }
	for name := range v.Areas {
		own := v.Declaration(name).Sensitivity
		total.Exposure = sum(total.Exposure, own.Exposure)
		total.Interval = sum(total.Interval, own.Interval)
	}
	return total
}

// UnsensedTimes gathers the times of presentation that a variant's areas cannot tell from longer ones. Two of them for
// one thing mean that the scenario varies what nothing senses.
type UnsensedTimes map[timedThing]map[engine.Time]bool

// timedThing is the exposure of a picture, or the interval from it to a later one, wherever one set is scored.
type timedThing struct {
	set, picture, later string
	limit               engine.Time
}

// Add takes a variant that has been checked.
func (u UnsensedTimes) Add(variant *language.Variant) {
	senses := sensitivity(variant)
	for _, phase := range variant.Protocol {
		if phase.Show == nil || phase.Learn != language.Frozen {
			continue
		}
		phase, _ = language.Timed(phase) // Any fault is reported elsewhere.
		pictures := append([]language.Companion{{Name: *phase.Show, Timing: phase.Timing}}, phase.With...)
		for _, p := range pictures {
			exposure := engine.Forever
			if p.Exposure != nil {
				exposure = *p.Exposure
			}
			u.add(timedThing{*phase.Show, p.Name, "", senses.Exposure}, exposure)
			for _, later := range pictures {
				if later.Onset > p.Onset {
					u.add(timedThing{*phase.Show, p.Name, later.Name, senses.Interval}, later.Onset-p.Onset)
				}
			}
		}
	}
}

func (u UnsensedTimes) add(thing timedThing, time engine.Time) {
	if time < thing.limit {
		return
	}
	if u[thing] == nil {
		u[thing] = map[engine.Time]bool{}
	}
	u[thing][time] = true
}

// Warnings has one for each thing whose time varies to no effect.
func (u UnsensedTimes) Warnings() []string {
	all := map[string]bool{}
	for thing, times := range u {
		if len(times) > 1 {
			all[thing.warning()] = true
		}
	}
	return slices.Sorted(maps.Keys(all))
}

func (t timedThing) warning() string {
	beyond := ""
	if t.limit > 0 {
		beyond = " beyond " + t.limit.String()
	}
	if t.later == "" {
		return fmt.Sprintf("the exposure of %s varies%s, which these areas cannot sense: they respond once to each picture, however long it is shown", t.picture, beyond)
	}
	return fmt.Sprintf("the time from %s to %s varies%s, which these areas cannot sense: they never forget within a trial", t.picture, t.later, beyond)
}
