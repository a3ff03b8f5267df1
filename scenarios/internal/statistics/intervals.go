package statistics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// Confidence is that of every interval.
	Confidence = 0.95
	// Rounding is a difference too small to be anything but the rounding of sums.
	Rounding = 1e-9

	upperEnd = (1 + Confidence) / 2
)

// units is the effective number, but at least the two that a variance takes.
func (s Size) units() float64 { return max(s.Effective, 2) }

func (s Size) student() distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: (s.units() - 1) * float64(s.Strata)}
}

// widen turns a normal multiplier into Student's, and makes up for the Bayesian bootstrap's variance, which for
// m units is (m − 1)/(m + 1) of the true one.
func (s Size) widen(q float64) float64 {
	const largestQuantile = 7 // Beyond it, the normal distribution's tail rounds to 0.
	m := s.units()
	t := s.student().Quantile(distuv.UnitNormal.CDF(min(q, largestQuantile)))
	return max(q, t) * math.Sqrt((m+1)/(m-1))
}

// Percentiles is the middle 95% of the replicates, widened as for few units. Unlike a standard error, that is not
// spoiled by a few extreme ones. One that is NaN could lie at either end. It is nil unless both ends are finite.
func (r Resampled) Percentiles() *[2]float64 {
	if len(r.Replicates) == 0 {
		return nil
	}
	q := distuv.UnitNormal.Quantile(upperEnd)
	end := func(share, undefined float64) float64 {
		sorted := slices.Clone(r.Replicates)
		for i := range sorted {
			if math.IsNaN(sorted[i]) {
				sorted[i] = undefined
			}
		}
		slices.Sort(sorted)
		return r.Estimate + (stat.Quantile(share, stat.Empirical, sorted, nil)-r.Estimate)*r.Size.widen(q)/q
	}
	return FiniteInterval(end((1-Confidence)/2, math.Inf(-1)), end(upperEnd, math.Inf(1)))
}

// FiniteInterval is nil unless both ends are.
func FiniteInterval(low, high float64) *[2]float64 {
	if Defined(high-low) == nil {
		return nil
	}
	return &[2]float64{low, high}
}

// Simultaneous gives each figure of a family the interval estimate ± q·SE, such that they hold all at once.
func Simultaneous(family []Resampled) (intervals [][2]float64) {
	q := multiplier(family)
	for _, r := range family {
		half := r.Size.widen(q) * r.deviation()
		intervals = append(intervals, [2]float64{r.Estimate - half, r.Estimate + half})
	}
	return intervals
}

func (r Resampled) deviation() float64 {
	if deviation := stat.StdDev(r.Replicates, nil); deviation > Rounding {
		return deviation
	}
	return 0
}

// multiplier is the 95th percentile of the family's largest standardised deviation (max-t), and so 1.96 for a family
// of one. It takes from the replicates only how they vary together, since their tails are those of the weights.
func multiplier(family []Resampled) float64 {
	n := len(family[0].Replicates)
	scores := make([]float64, n) // The size of the normal score of each rank.
	for rank := range scores {
		scores[rank] = -distuv.UnitNormal.Quantile((float64(min(rank, n-1-rank)) + 0.5) / float64(n))
	}
	largest := make([]float64, n)
	byRank := make([]int, n)
	for _, r := range family {
		if r.deviation() == 0 {
			continue
		}
		floats.Argsort(slices.Clone(r.Replicates), byRank)
		for rank, replicate := range byRank {
			largest[replicate] = max(largest[replicate], scores[rank])
		}
	}
	slices.Sort(largest)
	return max(distuv.UnitNormal.Quantile(upperEnd), stat.Quantile(Confidence, stat.Empirical, largest, nil))
}

// Sign is 1 or −1 if an interval lies wholly above or below zero, and otherwise 0.
func Sign(interval [2]float64) int {
	switch {
	case interval[0] > Rounding:
		return 1
	case interval[1] < -Rounding:
		return -1
	}
	return 0
}

// spread takes each unit's sum over its trials. It returns their mean, and the variance of that mean if the units are
// independent but their trials are not.
func (s *Sample) spread(sums []float64) (mean, variance float64) {
	weights, m := s.EvenWeights(), s.units()
	byStratum := make([]float64, s.Strata)
	for i, u := range s.Units {
		byStratum[u.Stratum] += weights[i] * sums[i] * float64(s.Strata)
	}
	for i, u := range s.Units {
		residual := weights[i] * (sums[i] - byStratum[u.Stratum]*u.Trials)
		variance += residual * residual * m / (m - 1)
	}
	return floats.Sum(byStratum) / float64(s.Strata), variance
}

// MeanInterval is Student's, from each unit's sum over its trials.
func (s *Sample) MeanInterval(sums []float64) [2]float64 {
	mean, variance := s.spread(sums)
	half := s.student().Quantile(upperEnd) * math.Sqrt(variance)
	return [2]float64{mean - half, mean + half}
}

// ShareInterval is Wilson's, for as many independent trials as would vary as much as the units do.
func (s *Sample) ShareInterval(sums []float64) [2]float64 {
	p, variance := s.spread(sums)
	p = min(p, 1)
	n := 0.0
	for _, u := range s.Units {
		n += u.Trials
	}
	if variance > Rounding*Rounding {
		n = min(n, p*(1-p)/variance)
	}
	t := s.student().Quantile(upperEnd)
	pull := t * t / n
	middle, half := (p+pull/2)/(1+pull), math.Sqrt(pull*(p*(1-p)+pull/4))/(1+pull)
	return [2]float64{max(middle-half, 0), min(middle+half, 1)}
}
