package analysis

import "gonum.org/v1/gonum/floats"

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

// resample is the mean over all trials, or nil if there was none. It has no replicates if there were too few
// stimuli. Replicates weigh whole stimuli or labels, since the repeats of one stimulus are not independent, and
// neither are the views of one object.
func (s *stimulusMeans) resample(workers int) *Difference {
	var all mean
	trials := stratum{}
	for i, m := range s.means {
		all.sum += m.sum
		all.n += m.n
		trials[s.stimuli[i]] = m.n
	}
	if all.n == 0 {
		return nil
	}
	d := &Difference{Estimate: *all.value()}
	units := newUnits(mostMeanUnits, trials)
	if units == nil {
		return d
	}
	sums := make([]float64, len(units.all))
	for i, m := range s.means {
		sums[units.numbers[0][s.stimuli[i]]] += m.sum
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
