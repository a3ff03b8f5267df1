package scoring

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// pairs gathers the sums of a weighted correlation, in which each cell has its own means.
type pairs []moments

type moments struct{ weight, x, y, xx, xy, yy float64 }

// add passes over a pair that lacks a value.
func (p pairs) add(cell int, x, y, weight float64) {
	if math.IsNaN(x + y) {
		return
	}
	m := &p[cell]
	m.weight += weight
	m.x += weight * x
	m.y += weight * y
	m.xx += weight * x * x
	m.xy += weight * x * y
	m.yy += weight * y * y
}

// correlation is Pearson's r once each cell's means are removed. It is NaN if either side does not vary.
func (p pairs) correlation() float64 {
	const rounding = 1e-12
	var within, all moments
	for _, m := range p {
		if m.weight > 0 {
			within.xx += m.xx - m.x*m.x/m.weight
			within.xy += m.xy - m.x*m.y/m.weight
			within.yy += m.yy - m.y*m.y/m.weight
			all.xx += m.xx
			all.yy += m.yy
		}
	}
	if within.xx <= rounding*all.xx || within.yy <= rounding*all.yy {
		return math.NaN()
	}
	return min(max(within.xy/math.Sqrt(within.xx*within.yy), -1), 1)
}

// kappa is Cohen's, from how often each of two observers is right, and both are. It is NaN if chance agrees always.
func kappa(one, other, both float64) float64 {
	disagreeByChance := one*(1-other) + other*(1-one)
	if disagreeByChance < 1e-12 {
		return math.NaN()
	}
	return 2 * (both - one*other) / disagreeByChance
}

// average is a mean that passes over NaN.
type average struct{ sum, n float64 }

func (a *average) add(x float64) {
	if !math.IsNaN(x) {
		a.sum += x
		a.n++
	}
}

func (a *average) join(other average) {
	a.sum += other.sum
	a.n += other.n
}

// value is NaN if there was nothing to add.
func (a average) value() float64 { return a.sum / a.n }

// ranks gives equal values the mean of their ranks.
func ranks(values []float64) []float64 {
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

// standardise gives values a mean of 0 and a length of 1, so that a dot product is a correlation. It is false, and
// leaves zeros, if they do not vary.
func standardise(values []float64) bool {
	if floats.Min(values) == floats.Max(values) {
		clear(values)
		return false
	}
	floats.AddConst(-floats.Sum(values)/float64(len(values)), values)
	floats.Scale(1/floats.Norm(values, 2), values)
	return true
}
