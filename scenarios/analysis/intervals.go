package analysis

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	confidence = 0.95
	// rounding is a difference too small to be anything but the rounding of sums.
	rounding = 1e-9
)

// inParallel runs replicates 0 to n. Each worker calls start once. The number of workers changes no result.
func inParallel(n, workers int, start func() (run func(replicate int))) {
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			run := start()
			for replicate := w * n / workers; replicate < (w+1)*n/workers; replicate++ {
				run(replicate)
			}
		})
	}
	group.Wait()
}

// family names the differences whose intervals hold all at once: one at every point of the sweep. A verdict at
// matched accuracy may rest on the time or on the accuracy, so its family has both.
type family struct {
	phase, condition, other string
	question                Question
	quantity                quantity
}

type quantity int

const (
	timeAndAccuracy quantity = iota
	timeAlone
	accuracyAlone
)

// setIntervals gives each difference of a family the interval estimate ± q·SE.
func setIntervals(differences []*Difference) {
	q := multiplier(differences)
	for _, d := range differences {
		half := d.sampling.widen(q) * d.deviation()
		d.Interval = &[2]float64{d.Estimate - half, d.Estimate + half}
		if d.ofShares {
			d.Interval = &[2]float64{max(d.Interval[0], -1), min(d.Interval[1], 1)}
		}
		d.SpeaksOf = d.sampling.scope
		d.replicates = nil
	}
}

func (d *Difference) deviation() float64 {
	if deviation := stat.StdDev(d.replicates, nil); deviation > rounding {
		return deviation
	}
	return 0
}

// multiplier is the 95th percentile of the family's largest standardised deviation (max-t), and so 1.96 for a family
// of one. It takes from the replicates only how they vary together, since their tails are those of the weights.
func multiplier(differences []*Difference) float64 {
	n := len(differences[0].replicates)
	scores := make([]float64, n) // The size of the normal score of each rank.
	for rank := range scores {
		scores[rank] = -distuv.UnitNormal.Quantile((float64(min(rank, n-1-rank)) + 0.5) / float64(n))
	}
	largest := make([]float64, n)
	byRank := make([]int, n)
	for _, d := range differences {
		if d.deviation() == 0 {
			continue
		}
		floats.Argsort(slices.Clone(d.replicates), byRank)
		for rank, replicate := range byRank {
			largest[replicate] = max(largest[replicate], scores[rank])
		}
	}
	slices.Sort(largest)
	return max(distuv.UnitNormal.Quantile((1+confidence)/2), stat.Quantile(confidence, stat.Empirical, largest, nil))
}

// widen turns a normal multiplier into Student's, and makes up for the Bayesian bootstrap's variance, which for
// m units is (m − 1)/(m + 1) of the true one.
func (s sampling) widen(q float64) float64 {
	const largestQuantile = 7 // Beyond it, the normal distribution's tail rounds to 0.
	m := max(s.effective, 2)
	student := distuv.StudentsT{Sigma: 1, Nu: (m - 1) * float64(s.strata)}
	t := student.Quantile(distuv.UnitNormal.CDF(min(q, largestQuantile)))
	return max(q, t) * math.Sqrt((m+1)/(m-1))
}

// sign is 1 or −1 if the interval lies wholly above or below zero, and otherwise 0.
func (d *Difference) sign() int {
	switch {
	case d.Interval[0] > rounding:
		return 1
	case d.Interval[1] < -rounding:
		return -1
	}
	return 0
}
