package statistics

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ventral-sim/ventral/engine"
)

// Unit is what a replicate weighs as a whole, such as a picture with its repeats. Units of one seed weigh the same in
// every sample, so differences between samples are paired.
type Unit struct {
	Seed    engine.Seed
	Stratum int
	Trials  float64
}

// SeedOf is that of the unit with a name.
func SeedOf(name string) engine.Seed { return engine.Seed(0).For(name) }

// Size is what an interval must know of the units behind it.
type Size struct {
	// Effective is the effective number of units in the smallest of so many Strata.
	Effective float64
	Strata    int
}

// Smaller is the size behind a difference between two samples.
func (s Size) Smaller(other Size) Size { return Size{min(s.Effective, other.Effective), s.Strata} }

// Sample is the units of some trials. Its strata weigh the same, however many trials each has.
type Sample struct {
	Units []Unit
	Size
}

// NewSample takes strata that count from 0. Their effective number is Kish's (Σn)²/Σn²: how many units of equal size
// would be as informative.
func NewSample(units []Unit) *Sample {
	s := &Sample{units, Size{Effective: math.Inf(1)}}
	for _, u := range units {
		s.Strata = max(s.Strata, u.Stratum+1)
	}
	sums, squares := make([]float64, s.Strata), make([]float64, s.Strata)
	for _, u := range units {
		sums[u.Stratum] += u.Trials
		squares[u.Stratum] += u.Trials * u.Trials
	}
	for stratum, sum := range sums {
		s.Effective = min(s.Effective, sum*sum/squares[stratum])
	}
	return s
}

// SampleOf has a unit of one trial for each name.
func SampleOf(names []string) *Sample {
	var units []Unit
	for _, name := range names {
		units = append(units, Unit{Seed: SeedOf(name), Trials: 1})
	}
	return NewSample(units)
}

// EvenWeights gives each trial of a stratum the same weight.
func (s *Sample) EvenWeights() []float64 {
	weights := slices.Repeat([]float64{1}, len(s.Units))
	s.normalise(weights)
	return weights
}

// drawWeights is a replicate of the Bayesian bootstrap (Rubin 1981). Unlike drawing with replacement, it leaves no
// unit out, so no fold is ever empty.
func (s *Sample) drawWeights(replicate int, weights []float64) {
	for i, u := range s.Units {
		weights[i] = drawWeight(u.Seed, replicate)
	}
	s.normalise(weights)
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
func (s *Sample) normalise(weights []float64) {
	totals := make([]float64, s.Strata)
	for i, u := range s.Units {
		totals[u.Stratum] += weights[i] * u.Trials
	}
	for i, u := range s.Units {
		weights[i] /= totals[u.Stratum] * float64(s.Strata)
	}
}

// Replicate computes one, from the weight of a trial of each unit.
type Replicate func(number int, weights []float64)

// Bootstrap runs so many replicates. Each worker calls start once, for room of its own. Their number changes no result.
func (s *Sample) Bootstrap(replicates, workers int, start func() Replicate) {
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			run, weights := start(), make([]float64, len(s.Units))
			for number := w * replicates / workers; number < (w+1)*replicates/workers; number++ {
				s.drawWeights(number, weights)
				run(number, weights)
			}
		})
	}
	group.Wait()
}

// Resampled is a figure with its replicates. Any of them may be NaN, where it is not defined.
type Resampled struct {
	Estimate   float64
	Replicates []float64
	Size       Size
}

// Resample bootstraps a calculation of several figures.
func (s *Sample) Resample(replicates, workers int, calculate func(weights []float64) []float64) (figures []Resampled) {
	for _, estimate := range calculate(s.EvenWeights()) {
		figures = append(figures, Resampled{estimate, make([]float64, replicates), s.Size})
	}
	s.Bootstrap(replicates, workers, func() Replicate {
		return func(number int, weights []float64) {
			for i, value := range calculate(weights) {
				figures[i].Replicates[number] = value
			}
		}
	})
	return figures
}

// Minus is the paired difference. It has no replicates unless both have.
func (r Resampled) Minus(other Resampled) Resampled {
	difference := Resampled{Estimate: r.Estimate - other.Estimate, Size: r.Size.Smaller(other.Size)}
	if r.Replicates != nil && other.Replicates != nil {
		difference.Replicates = floats.SubTo(make([]float64, len(r.Replicates)), r.Replicates, other.Replicates)
	}
	return difference
}

// Smooth keeps the part of some replicates that is linear in the units' weights, by least squares, and a share of the
// variance of the rest. A mean over replicates varies less between experiments than one replicate does, and the linear
// part has its spread (Efron 2014).
func Smooth(replicates []float64, restVariance float64, of ...*Sample) []float64 {
	var seeds []engine.Seed
	for _, s := range of {
		for _, u := range s.Units {
			seeds = append(seeds, u.Seed)
		}
	}
	slices.Sort(seeds)
	seeds = slices.Compact(seeds)
	weights := mat.NewDense(len(replicates), len(seeds), nil)
	for b := range replicates {
		row := weights.RawRowView(b)
		for i, seed := range seeds {
			row[i] = drawWeight(seed, b)
		}
		floats.Scale(1/floats.Sum(row), row)
	}
	var influences, fitted mat.VecDense
	if influences.SolveVec(weights, mat.NewVecDense(len(replicates), replicates)) != nil {
		return replicates // They only err on the wide side.
	}
	fitted.MulVec(weights, &influences)
	smoothed := fitted.RawVector().Data
	for b, linear := range smoothed {
		smoothed[b] += math.Sqrt(restVariance) * (replicates[b] - linear)
	}
	return smoothed
}
