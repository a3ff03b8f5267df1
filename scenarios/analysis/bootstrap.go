package analysis

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/engine"
)

const (
	confidence = 0.95
	// fewestUnits is the least number of stimuli from which an interval is given.
	fewestUnits = 8
)

// replicate runs replicates 0 to n, each with a stream that depends only on its number. So every sweep point
// resamples the same stimuli, and the number of workers changes nothing. Each worker calls start once.
func replicate(n, workers int, start func() func(b int, random *rand.Rand)) {
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			run := start()
			for b := w * n / workers; b < (w+1)*n/workers; b++ {
				run(b, engine.Seed(0).For("bootstrap").Nth(b).Rand())
			}
		})
	}
	group.Wait()
}

// setIntervals treats as one family the same difference at every point of the sweep.
func (s *Summary) setIntervals() {
	type key struct {
		phase, condition, what string
		question               Question
	}
	families := map[key][]*Difference{}
	for _, g := range s.Groups {
		join := func(what string, question Question, d *Difference) {
			if k := (key{g.Phase, g.Condition, what, question}); d != nil && d.units >= fewestUnits {
				families[k] = append(families[k], d)
			}
		}
		if g.Paired != nil {
			join("time", "", g.Paired.Ms)
			join("accuracy", "", g.Paired.Accuracy)
		}
		for _, m := range g.Matched {
			join("baseline", m.Question, m.VersusBaseline)
			join("control", m.Question, m.VersusControl)
		}
	}
	for _, family := range families {
		simultaneous(family)
	}
}

// simultaneous gives each difference the interval estimate ± q·SE, where q is the 95th percentile of the largest
// standardised deviation in the family (max-t). For a family of one that is the symmetric bootstrap interval.
func simultaneous(family []*Difference) {
	largest, errors := make([]float64, len(family[0].replicates)), make([]float64, len(family))
	for i, d := range family {
		if slices.Min(d.replicates) == slices.Max(d.replicates) {
			continue
		}
		var centre float64
		centre, errors[i] = stat.MeanStdDev(d.replicates, nil)
		for b, x := range d.replicates {
			largest[b] = max(largest[b], math.Abs(x-centre)/errors[i])
		}
	}
	slices.Sort(largest)
	q := stat.Quantile(confidence, stat.Empirical, largest, nil)
	for i, d := range family {
		half := widened(q, d.units) * errors[i]
		d.Interval, d.replicates = &[2]float64{d.Estimate - half, d.Estimate + half}, nil
	}
}

// widened turns a normal multiplier into Student's for n units. The bootstrap alone is too narrow for small n.
func widened(q float64, n int) float64 {
	freedom := float64(n - 1)
	t := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(distuv.UnitNormal.CDF(min(q, 7)))
	return max(q, t) * math.Sqrt(float64(n)/freedom)
}
