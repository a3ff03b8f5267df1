package analysis

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/areas"
)

const (
	meanReplicates = 1500
	// mostMeanUnits bounds the work of a replicate.
	mostMeanUnits = 500
)

// mean is a running mean.
type mean struct {
	sum float64
	n   int
}

func (m *mean) add(x float64) {
	m.sum += x
	m.n++
}

// addIfSet passes over a measure that is empty or not finite.
func (m *mean) addIfSet(measure areas.Measure) {
	if value, set := measure.Value(); set && !math.IsNaN(value) && !math.IsInf(value, 0) {
		m.add(value)
	}
}

func (m *mean) count(yes bool) { m.add(indicator(yes)) }

func (m *mean) value() *float64 {
	if m.n == 0 {
		return nil
	}
	return new(m.sum / float64(m.n))
}

func indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// stimulusMeans is a mean over trials that is kept apart by stimulus, so that it can be resampled.
type stimulusMeans struct {
	numbers map[stimulus]int
	// stimuli and means are in the order first seen, which fixes the order of sums.
	stimuli []stimulus
	means   []mean
}

func (s *stimulusMeans) add(of stimulus, x float64) {
	number, seen := s.numbers[of]
	if !seen {
		if s.numbers == nil {
			s.numbers = map[stimulus]int{}
		}
		of = of.clone()
		number = len(s.stimuli)
		s.numbers[of] = number
		s.stimuli = append(s.stimuli, of)
		s.means = append(s.means, mean{})
	}
	s.means[number].add(x)
}

// inUnits is the mean over all trials, and the sum of each unit unless there are too few stimuli.
func (s *stimulusMeans) inUnits() (all mean, u *units, sums []float64) {
	trials := stratum{}
	for i, m := range s.means {
		all.sum += m.sum
		all.n += m.n
		trials[s.stimuli[i]] = m.n
	}
	u = newUnits(mostMeanUnits, trials)
	if u == nil {
		return all, nil, nil
	}
	sums = make([]float64, len(u.all))
	for i, m := range s.means {
		sums[u.numbers[0][s.stimuli[i]]] += m.sum
	}
	return all, u, sums
}

// resample is the mean over all trials, or nil if there was none. It has no replicates if there were too few
// stimuli. Replicates weigh whole stimuli or labels, since the repeats of one stimulus are not independent, and
// neither are the views of one object.
func (s *stimulusMeans) resample(workers int) *Difference {
	all, units, sums := s.inUnits()
	if all.n == 0 {
		return nil
	}
	d := &Difference{Estimate: *all.value()}
	if units == nil {
		return d
	}
	d.sampling = units.sampling
	d.replicates = make([]float64, meanReplicates)
	inParallel(meanReplicates, workers, func() func(int) {
		weights := make([]float64, len(sums))
		return func(replicate int) {
			units.drawWeights(replicate, weights)
			d.replicates[replicate] = floats.Dot(weights, sums)
		}
	})
	return d
}

// minus is the difference of two resampled means. A unit that both have weighs the same in both, so it is paired.
func (d *Difference) minus(other *Difference) *Difference {
	return &Difference{
		Estimate:   d.Estimate - other.Estimate,
		sampling:   d.sampling.weaker(other.sampling),
		replicates: floats.SubTo(make([]float64, len(d.replicates)), d.replicates, other.replicates),
	}
}

// share is for a mean of 0s and 1s, and nil if there was none.
func (s *stimulusMeans) share() *Estimate { return s.withInterval((*units).shareInterval) }

// estimate is for a mean of any numbers, and nil if there was none.
func (s *stimulusMeans) estimate() *Estimate { return s.withInterval((*units).meanInterval) }

func (s *stimulusMeans) withInterval(interval func(u *units, sums []float64) [2]float64) *Estimate {
	all, units, sums := s.inUnits()
	if all.n == 0 {
		return nil
	}
	e := &Estimate{Value: *all.value()}
	if units != nil {
		e.Interval = new(interval(units, sums))
	}
	return e
}

// spread takes each unit's sum over its trials. It returns their mean, and the variance of that mean if the units are
// independent but their trials are not.
func (u *units) spread(sums []float64) (mean, variance float64) {
	weights, m := u.evenWeights(), max(u.effective, 2)
	byStratum := make([]float64, u.strata)
	for i, each := range u.all {
		byStratum[each.stratum] += weights[i] * sums[i] * float64(u.strata)
	}
	for i, each := range u.all {
		residual := weights[i] * (sums[i] - byStratum[each.stratum]*each.trials)
		variance += residual * residual * m / (m - 1)
	}
	return floats.Sum(byStratum) / float64(u.strata), variance
}

func (u *units) studentsQuantile() float64 {
	return distuv.StudentsT{Sigma: 1, Nu: (max(u.effective, 2) - 1) * float64(u.strata)}.Quantile((1 + confidence) / 2)
}

func (u *units) meanInterval(sums []float64) [2]float64 {
	mean, variance := u.spread(sums)
	half := u.studentsQuantile() * math.Sqrt(variance)
	return [2]float64{mean - half, mean + half}
}

// shareInterval is Wilson's, for as many independent trials as would vary as much as the units do.
func (u *units) shareInterval(sums []float64) [2]float64 {
	p, variance := u.spread(sums)
	p = min(p, 1)
	n := 0.0
	for _, each := range u.all {
		n += each.trials
	}
	if variance > rounding*rounding {
		n = min(n, p*(1-p)/variance)
	}
	t := u.studentsQuantile()
	pull := t * t / n
	middle, half := (p+pull/2)/(1+pull), math.Sqrt(pull*(p*(1-p)+pull/4))/(1+pull)
	return [2]float64{max(middle-half, 0), min(middle+half, 1)}
}
