package analysis

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/engine"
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

// unit is what a replicate weighs as a whole: a stimulus with its repeats, a label with its stimuli, or several of
// either. Its seed follows from its name, so that it weighs the same in every condition and at every sweep point.
type unit struct {
	seed    engine.Seed
	stratum int
	trials  float64
}

// units divides the trials of a group for resampling.
type units struct {
	all []unit
	// numbers has, for each stratum, the unit of each stimulus.
	numbers []map[stimulus]int
	sampling
}

// sampling is what an interval must know of the units behind it.
type sampling struct {
	scope Scope
	// effective is the effective number of units in the smallest of so many strata.
	effective float64
	strata    int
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
	if math.Round(byLabel.effective*float64(len(strata))) >= fewestLabels {
		return byLabel
	}
	return divide(OtherStimuli, most, strata)
}

func divide(scope Scope, most int, strata []stratum) *units {
	u := &units{sampling: sampling{scope: scope, effective: math.Inf(1), strata: len(strata)}}
	for number, s := range strata {
		first := len(u.all)
		u.addStratum(number, s, most/len(strata))
		u.effective = min(u.effective, effectiveNumber(u.all[first:]))
	}
	return u
}

func (u *units) addStratum(number int, s stratum, most int) {
	// Seeds look random, so their order deals the members into units without regard to their names.
	members := map[engine.Seed][]stimulus{}
	for each := range s {
		name := each.name
		if u.scope == OtherLabels {
			name = each.label
		}
		seed := engine.Seed(0).For(name)
		members[seed] = append(members[seed], each)
	}
	seeds := slices.Sorted(maps.Keys(members))
	first := len(u.all)
	for i, seed := range seeds[:min(len(seeds), most)] {
		if len(seeds) > most {
			seed = engine.Seed(number).Nth(i)
		}
		u.all = append(u.all, unit{seed: seed, stratum: number})
	}
	numbers := make(map[stimulus]int, len(s))
	for i, seed := range seeds {
		own := first + i%most
		for _, each := range members[seed] {
			numbers[each] = own
			u.all[own].trials += float64(s[each])
		}
	}
	u.numbers = append(u.numbers, numbers)
}

// effectiveNumber is Kish's (Σn)²/Σn²: how many units of equal size would be as informative.
func effectiveNumber(all []unit) float64 {
	var sum, squares float64
	for _, each := range all {
		sum += each.trials
		squares += each.trials * each.trials
	}
	return sum * sum / squares
}

func (u *units) stimuli() (n int) {
	for _, numbers := range u.numbers {
		n += len(numbers)
	}
	return n
}

// evenWeights gives each trial of a stratum the same weight.
func (u *units) evenWeights() []float64 {
	weights := slices.Repeat([]float64{1}, len(u.all))
	u.normalise(weights)
	return weights
}

// drawWeights is a replicate of the Bayesian bootstrap (Rubin 1981). Unlike drawing with replacement, it leaves no
// unit out, so no fold is ever empty.
func (u *units) drawWeights(replicate int, weights []float64) {
	for i, each := range u.all {
		weights[i] = drawWeight(each.seed, replicate)
	}
	u.normalise(weights)
}

func drawWeight(unit engine.Seed, replicate int) float64 {
	return exponentials[unit.Nth(replicate)%engine.Seed(len(exponentials))]
}

// exponentials are evenly spaced quantiles of the exponential distribution. Drawing one spares a logarithm.
var exponentials = func() (quantiles [1 << 12]float64) {
	for i := range quantiles {
		quantiles[i] = -math.Log((float64(i) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()

// normalise scales the units' weights so that all trials weigh 1 together, and each stratum as much as any other.
func (u *units) normalise(weights []float64) {
	totals := make([]float64, u.strata)
	for i, each := range u.all {
		totals[each.stratum] += weights[i] * each.trials
	}
	for i, each := range u.all {
		weights[i] /= totals[each.stratum] * float64(u.strata)
	}
}

// weaker is the sampling of a difference between two groups.
func (s sampling) weaker(other sampling) sampling {
	if other.scope == OtherStimuli {
		s.scope = OtherStimuli
	}
	s.effective = min(s.effective, other.effective)
	return s
}
