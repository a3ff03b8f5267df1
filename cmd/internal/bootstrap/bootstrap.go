// Package bootstrap gives figures their intervals by weighing pictures anew (the Bayesian bootstrap of Rubin 1981).
package bootstrap

import (
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/engine"
)

// Replicates is how many a figure has.
const Replicates = 1000

// Weights has those of each replicate, and then equal ones.
type Weights [][]float64

// NewWeights draws from the names alone, so that a picture weighs the same in every condition.
func NewWeights(names []string) Weights {
	w := make(Weights, Replicates+1)
	for replicate := range Replicates {
		w[replicate] = make([]float64, len(names))
	}
	for i, name := range names {
		random := engine.Seed(0).For(name).Rand()
		for replicate := range Replicates {
			w[replicate][i] = random.ExpFloat64()
		}
	}
	w[Replicates] = slices.Repeat([]float64{1}, len(names))
	return w
}

// Equal weighs all alike.
func (w Weights) Equal() []float64 { return w[Replicates] }

// Figures runs a calculation of several figures under each set of weights, on every core.
func (w Weights) Figures(calculate func(weights []float64) []float64) []Figure {
	results := make([][]float64, len(w))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for replicate, weights := range w {
		group.Go(func() error {
			results[replicate] = calculate(weights)
			return nil
		})
	}
	_ = group.Wait() // Nothing fails.
	figures := make([]Figure, len(results[0]))
	for i := range figures {
		replicates := make([]float64, Replicates)
		for replicate := range replicates {
			replicates[replicate] = results[replicate][i]
		}
		figures[i] = newFigure(results[Replicates][i], replicates)
	}
	return figures
}

// Figure is an estimate with its 95% interval. Either is nil where it is not defined.
type Figure struct {
	Estimate *float64    `json:"estimate"`
	Interval *[2]float64 `json:"interval"`

	replicates []float64
}

// Defined is nil for what is not a finite number.
func Defined(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// newFigure takes the middle 95% of the replicates. One that is NaN could lie at either end.
func newFigure(estimate float64, replicates []float64) Figure {
	f := Figure{Estimate: Defined(estimate), replicates: replicates}
	end := func(share, unknown float64) *float64 {
		sorted := slices.Clone(replicates)
		for i := range sorted {
			if math.IsNaN(sorted[i]) {
				sorted[i] = unknown
			}
		}
		slices.Sort(sorted)
		return Defined(stat.Quantile(share, stat.Empirical, sorted, nil))
	}
	low, high := end(0.025, math.Inf(-1)), end(0.975, math.Inf(1))
	if f.Estimate != nil && low != nil && high != nil {
		f.Interval = &[2]float64{min(*low, estimate), max(*high, estimate)}
	}
	return f
}

// Minus is the paired difference, or nil unless both are defined.
func (f Figure) Minus(other Figure) *Figure {
	if f.Estimate == nil || other.Estimate == nil {
		return nil
	}
	return new(newFigure(*f.Estimate-*other.Estimate, floats.SubTo(make([]float64, Replicates), f.replicates, other.replicates)))
}
