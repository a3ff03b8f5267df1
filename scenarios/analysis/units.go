package analysis

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	// fewestStimuli is the least number of stimuli from which an interval is given.
	fewestStimuli = 8
	// fewestLabels is the least effective number of labels that is resampled.
	fewestLabels = 8
)

// stimulus is what the analysis knows of a stimulus.
type stimulus struct{ name, label string }

func stimulusOf(t *results.Trial) stimulus { return stimulus{t.Stimulus, t.Label} }

// clone lets go of the row of the table that the names were cut from.
func (s stimulus) clone() stimulus { return stimulus{strings.Clone(s.name), strings.Clone(s.label)} }

// stratum counts the trials of each of its stimuli. Known and novel stimuli are two strata, which weigh the same
// in all, or always giving the commoner answer would score well.
type stratum map[stimulus]int

func (s stratum) add(shown stimulus) { s[shown.clone()]++ }

// units divides the trials of a group for resampling. A unit is a stimulus with its repeats, a label with its stimuli,
// or several of either. Its seed follows from its name, so that it weighs the same in every condition and at every point.
type units struct {
	*statistics.Sample
	scope Scope
	// numbers has, for each stratum, the unit of each stimulus.
	numbers []map[stimulus]int
}

// newUnits makes a unit of each label if there are enough, and otherwise of each stimulus. It joins them into at most
// so many, which bounds the work. It returns nil if a stratum has too few stimuli.
func newUnits(most int, strata ...stratum) *units {
	for _, s := range strata {
		if len(s) < fewestStimuli {
			return nil
		}
	}
	byLabel := divide(OtherLabels, most, strata)
	if math.Round(byLabel.Effective*float64(len(strata))) >= fewestLabels {
		return byLabel
	}
	return divide(OtherStimuli, most, strata)
}

func divide(scope Scope, most int, strata []stratum) *units {
	u := &units{scope: scope}
	var all []statistics.Unit
	for number, s := range strata {
		all = u.appendStratum(all, number, s, most/len(strata))
	}
	u.Sample = statistics.NewSample(all)
	return u
}

func (u *units) appendStratum(all []statistics.Unit, number int, s stratum, most int) []statistics.Unit {
	// Seeds look random, so their order deals the members into units without regard to their names.
	members := map[engine.Seed][]stimulus{}
	for each := range s {
		name := each.name
		if u.scope == OtherLabels {
			name = each.label
		}
		seed := statistics.SeedOf(name)
		members[seed] = append(members[seed], each)
	}
	seeds := slices.Sorted(maps.Keys(members))
	first := len(all)
	for i, seed := range seeds[:min(len(seeds), most)] {
		if len(seeds) > most {
			seed = engine.Seed(number).Nth(i)
		}
		all = append(all, statistics.Unit{Seed: seed, Stratum: number})
	}
	numbers := make(map[stimulus]int, len(s))
	for i, seed := range seeds {
		own := first + i%most
		for _, each := range members[seed] {
			numbers[each] = own
			all[own].Trials += float64(s[each])
		}
	}
	u.numbers = append(u.numbers, numbers)
	return all
}

func (u *units) stimuli() (n int) {
	for _, numbers := range u.numbers {
		n += len(numbers)
	}
	return n
}
