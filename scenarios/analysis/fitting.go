package analysis

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/scenarios/internal/psychometric"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

const (
	fitReplicates = 1000
	fewestLevels  = 3
	// mostLevels bounds the work of a replicate.
	mostLevels = 100
)

// fitted is a function with its replicates, which it has unless there were too few stimuli.
type fitted struct {
	*Function
	size               statistics.Size
	thresholds, slopes []float64
}

// levels divides a function's trials by value.
type levels struct {
	all []psychometric.Level
	// observations are in a fixed order, and places has the level of each.
	observations []observation
	places       []int
}

// newLevels joins neighbouring values if there are many. It never joins 0, which a Weibull has infinitely far away.
func newLevels(counts map[observation]statistics.Mean) levels {
	l := levels{observations: slices.SortedFunc(maps.Keys(counts), func(a, b observation) int {
		return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.name, b.name), cmp.Compare(a.label, b.label))
	})}
	values := len(slices.CompactFunc(slices.Clone(l.observations), func(a, b observation) bool { return a.value == b.value }))
	perLevel, joined := (values+mostLevels-1)/mostLevels, 0
	for i, o := range l.observations {
		if i == 0 || o.value != l.observations[i-1].value {
			if i == 0 || joined == perLevel || l.observations[i-1].value == 0 {
				l.all = append(l.all, psychometric.Level{X: o.value})
				joined = 0
			}
			joined++
		}
		level, trials := &l.all[len(l.all)-1], float64(counts[o].N)
		level.Trials += trials
		level.Right += counts[o].Sum
		level.X += (o.value - level.X) * trials / level.Trials
		l.places = append(l.places, len(l.all)-1)
	}
	return l
}

// fit is nil, with a note, if the data allow no function.
func (f *fitter) fit(s *Summary, d *functionData, workers int) *fitted {
	model := psychometric.Model{Shape: psychometric.Shape(f.Function), Guess: *cmp.Or(f.Guess, new(d.chance())), Lapse: f.Lapse}
	l := newLevels(d.counts)
	if why := whyNoFit(d, model, l.all); why != "" {
		s.note("No function over %s for %s: %s.", f.column.Name, s.name(d.Where), why)
		return nil
	}
	best := model.Fit(l.all)
	if !dependsOnValue(best, l.all) {
		s.note("No function over %s for %s: its accuracy does not reliably change with that. Test a wider range, or more trials.", f.column.Name, s.name(d.Where))
		return nil
	}
	accuracyOf := func(function psychometric.Function) float64 { return *cmp.Or(f.At, d.settles, new(function.Halfway())) }
	own := &fitted{Function: &Function{
		Where: d.Where, Over: f.column.Name, Unit: d.unit, Shape: f.Function, Guess: best.Guess, Lapse: best.Lapse, At: accuracyOf(best),
		Centre: best.Shape.Unscale(best.Centre),
	}}
	for _, level := range l.all {
		own.Trials += int(level.Trials)
		own.Levels = append(own.Levels, Level{level.X, int(level.Trials), level.Right / level.Trials})
	}
	for _, replicate := range own.resample(d, l, workers, func(weighted []psychometric.Level) psychometric.Function { return model.Refit(best, weighted) }) {
		own.thresholds = append(own.thresholds, replicate.Threshold(accuracyOf(replicate)))
		own.slopes = append(own.slopes, replicate.Slope)
	}
	own.setSlope(best.Slope)
	own.setThreshold(s, best)
	return own
}

func whyNoFit(d *functionData, model psychometric.Model, all []psychometric.Level) string {
	switch {
	case d.notANumber != "":
		return fmt.Sprintf("%q is not a number, or has another unit than the rest", d.notANumber)
	case len(all) < fewestLevels:
		return fmt.Sprintf("it takes %d values or more, and there are %d", fewestLevels, len(all))
	case model.Shape == psychometric.Weibull && all[0].X < 0:
		return "a Weibull has no negative values, so set analysis.fit.function to logistic"
	case model.Lapse != nil && model.Guess+*model.Lapse >= 1:
		return "the guess and lapse rates leave it no room to rise, so lower one"
	}
	return ""
}

// dependsOnValue tests a function against a constant accuracy, by the ratio of their likelihoods, at 5%.
func dependsOnValue(f psychometric.Function, all []psychometric.Level) bool {
	var trials, right float64
	for _, level := range all {
		trials += level.Trials
		right += level.Right
	}
	constant := psychometric.Function{Shape: psychometric.Logistic, Guess: right / trials, Lapse: 1 - right/trials}
	return 2*(f.LogLikelihood(all)-constant.LogLikelihood(all)) > distuv.ChiSquared{K: 2}.Quantile(statistics.Confidence)
}

// resample weighs labels or stimuli as the verdicts do, so that the replicates of two conditions are paired.
func (f *fitted) resample(d *functionData, l levels, workers int, refit func([]psychometric.Level) psychometric.Function) []psychometric.Function {
	trials := stratum{}
	for o, right := range d.counts {
		trials[o.stimulus] += right.N
	}
	u := newUnits(mostMeanUnits, trials)
	if u == nil {
		return nil
	}
	f.size, f.SpeaksOf = u.Size, u.scope
	shown, right := make([][]float64, len(l.all)), make([][]float64, len(l.all)) // By level and unit.
	for level := range l.all {
		shown[level] = make([]float64, len(u.Units))
		right[level] = make([]float64, len(u.Units))
	}
	for i, o := range l.observations {
		shown[l.places[i]][u.numbers[0][o.stimulus]] += float64(d.counts[o].N)
		right[l.places[i]][u.numbers[0][o.stimulus]] += d.counts[o].Sum
	}
	replicates := make([]psychometric.Function, fitReplicates)
	u.Bootstrap(len(replicates), workers, func() statistics.Replicate {
		weighted := slices.Clone(l.all)
		return func(replicate int, weights []float64) {
			for level := range weighted {
				weighted[level].Trials = floats.Dot(weights, shown[level])
				weighted[level].Right = floats.Dot(weights, right[level])
			}
			replicates[replicate] = refit(weighted)
		}
	})
	return replicates
}

// setSlope widens its interval by a factor, where the replicates agree on its sign, so that widening cannot change that.
func (f *fitted) setSlope(slope float64) {
	logs := make([]float64, len(f.slopes))
	for i, replicate := range f.slopes {
		logs[i] = math.Log(max(replicate/slope, 0))
	}
	f.Slope = *withPercentiles(f.resampled(slope, f.slopes))
	if interval := f.resampled(0, logs).Percentiles(); interval != nil {
		one, other := slope*math.Exp(interval[0]), slope*math.Exp(interval[1])
		f.Slope.Interval = statistics.FiniteInterval(min(one, other), max(one, other))
	}
}

func (f *fitted) setThreshold(s *Summary, best psychometric.Function) {
	threshold := best.Threshold(f.At)
	if f.At <= f.Guess || f.At >= 1-f.Lapse || math.IsInf(threshold, 0) {
		s.note("No threshold for %s: its function runs from %.1f%% to %.1f%%, and so never has %.1f%%.", s.name(f.Where), 100*f.Guess, 100*(1-f.Lapse), 100*f.At)
		return
	}
	if threshold < f.Levels[0].Value || threshold > f.Levels[len(f.Levels)-1].Value {
		s.note("The threshold of %s lies outside the values that were tested, so it rests on the function's shape alone.", s.name(f.Where))
	}
	scaled := make([]float64, len(f.thresholds))
	for i, replicate := range f.thresholds {
		scaled[i] = best.Shape.Scale(replicate)
	}
	f.Threshold = &Estimate{Value: threshold}
	if interval := f.resampled(best.Shape.Scale(threshold), scaled).Percentiles(); interval != nil {
		f.Threshold.Interval = statistics.FiniteInterval(best.Shape.Unscale(interval[0]), best.Shape.Unscale(interval[1]))
	}
}

func (f *fitted) resampled(estimate float64, replicates []float64) statistics.Resampled {
	return statistics.Resampled{Estimate: estimate, Replicates: replicates, Size: f.size}
}

// withPercentiles is not spoiled by the few replicates in which a function is a step, or has no threshold.
func withPercentiles(r statistics.Resampled) *Estimate { return &Estimate{r.Estimate, r.Percentiles()} }

func (f *fitted) subtract(baseline *fitted) {
	f.SlopeDifference = withPercentiles(f.resampled(f.Slope.Value, f.slopes).Minus(baseline.resampled(baseline.Slope.Value, baseline.slopes)))
	if f.Threshold != nil && baseline.Threshold != nil {
		own, other := f.resampled(f.Threshold.Value, f.thresholds), baseline.resampled(baseline.Threshold.Value, baseline.thresholds)
		f.ThresholdDifference = withPercentiles(own.Minus(other))
	}
}
