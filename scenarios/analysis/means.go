package analysis

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

const (
	meanReplicates = 1500
	// mostMeanUnits bounds the work of a replicate.
	mostMeanUnits = 500
)

// addMeasure passes over one that is empty or not finite.
func addMeasure(m *statistics.Mean, measure areas.Measure) {
	if value, set := measure.Value(); set && !math.IsInf(value, 0) {
		m.Add(value)
	}
}

// stimulusMeans is a mean over trials that is kept apart by stimulus, so that it can be resampled.
type stimulusMeans struct {
	stimuli statistics.Groups[stimulus]
	means   []statistics.Mean
}

func (s *stimulusMeans) add(of stimulus, x float64) {
	number, found := s.stimuli.Find(of)
	if !found {
		number, _ = s.stimuli.Number(of.clone())
		s.means = append(s.means, statistics.Mean{})
	}
	s.means[number].Add(x)
}

// inUnits is the mean over all trials, and the sum of each unit unless there are too few stimuli.
func (s *stimulusMeans) inUnits() (all statistics.Mean, u *units, sums []float64) {
	trials := stratum{}
	for i, m := range s.means {
		all.Join(m)
		trials[s.stimuli.Keys[i]] = m.N
	}
	u = newUnits(mostMeanUnits, trials)
	if u == nil {
		return all, nil, nil
	}
	sums = make([]float64, len(u.Units))
	for i, m := range s.means {
		sums[u.numbers[0][s.stimuli.Keys[i]]] += m.Sum
	}
	return all, u, sums
}

// resample is the mean over all trials, or nil if there was none. It has no replicates if there were too few
// stimuli. Replicates weigh whole stimuli or labels, since the repeats of one stimulus are not independent, and
// neither are the views of one object.
func (s *stimulusMeans) resample(workers int) *Difference {
	all, units, sums := s.inUnits()
	if all.N == 0 {
		return nil
	}
	if units == nil {
		return &Difference{Estimate: all.Value()}
	}
	mean := units.Resample(meanReplicates, workers, func(weights []float64) []float64 { return []float64{floats.Dot(weights, sums)} })[0]
	mean.Estimate = all.Value() // It is rounded less.
	return newDifference(mean, units.scope)
}

// share is for a mean of 0s and 1s, and nil if there was none.
func (s *stimulusMeans) share() *Estimate { return s.withInterval((*units).ShareInterval) }

// estimate is for a mean of any numbers, and nil if there was none.
func (s *stimulusMeans) estimate() *Estimate { return s.withInterval((*units).MeanInterval) }

func (s *stimulusMeans) withInterval(interval func(u *units, sums []float64) [2]float64) *Estimate {
	all, units, sums := s.inUnits()
	if all.N == 0 {
		return nil
	}
	e := &Estimate{Value: all.Value()}
	if units != nil {
		e.Interval = new(interval(units, sums))
	}
	return e
}
