package statistics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Pairs gathers the sums of a weighted correlation, in which each cell of a design has its own means.
type Pairs []Moments

// Moments are the sums of the weights, and the weighted sums of x, y and their products.
type Moments struct{ Weight, X, Y, XX, XY, YY float64 }

// Add passes over a pair that lacks a value.
func (p Pairs) Add(cell int, x, y, weight float64) {
	if math.IsNaN(x + y) {
		return
	}
	m := &p[cell]
	m.Weight += weight
	m.X += weight * x
	m.Y += weight * y
	m.XX += weight * x * x
	m.XY += weight * x * y
	m.YY += weight * y * y
}

// Correlation is Pearson's r once each cell's means are removed. It is NaN if either side does not vary.
func (p Pairs) Correlation() float64 {
	const rounding = 1e-12
	var within, all Moments
	for _, m := range p {
		if m.Weight > 0 {
			within.XX += m.XX - m.X*m.X/m.Weight
			within.XY += m.XY - m.X*m.Y/m.Weight
			within.YY += m.YY - m.Y*m.Y/m.Weight
			all.XX += m.XX
			all.YY += m.YY
		}
	}
	if within.XX <= rounding*all.XX || within.YY <= rounding*all.YY {
		return math.NaN()
	}
	return min(max(within.XY/math.Sqrt(within.XX*within.YY), -1), 1)
}

// Kappa is Cohen's, from how often each of two observers is right, and both are. It is NaN if chance agrees always.
func Kappa(one, other, both float64) float64 {
	disagreeByChance := one*(1-other) + other*(1-one)
	if disagreeByChance < 1e-12 {
		return math.NaN()
	}
	return 2 * (both - one*other) / disagreeByChance
}

// Ranks gives equal values the mean of their ranks.
func Ranks(values []float64) []float64 {
	sorted, order, all := slices.Clone(values), make([]int, len(values)), make([]float64, len(values))
	floats.Argsort(sorted, order)
	for first := 0; first < len(sorted); {
		end := first + 1
		for end < len(sorted) && sorted[end] == sorted[first] {
			end++
		}
		for _, i := range order[first:end] {
			all[i] = float64(first+end+1) / 2
		}
		first = end
	}
	return all
}

// Standardise gives values a mean of 0 and a length of 1, so that a dot product is a correlation. It is false, and
// leaves zeros, if they do not vary.
func Standardise(values []float64) bool {
	if floats.Min(values) == floats.Max(values) {
		clear(values)
		return false
	}
	floats.AddConst(-floats.Sum(values)/float64(len(values)), values)
	floats.Scale(1/floats.Norm(values, 2), values)
	return true
}
