// Package statistics has the means, the bootstrap and the intervals of every analysis. It works on slices, and knows
// no files and no sentences.
package statistics

import "math"

// Mean is a running mean.
type Mean struct {
	Sum float64
	N   int
}

// Add passes over NaN.
func (m *Mean) Add(x float64) {
	if !math.IsNaN(x) {
		m.Sum += x
		m.N++
	}
}

// Count adds 1 for yes, and 0 for no.
func (m *Mean) Count(yes bool) { m.Add(Indicator(yes)) }

// Join adds all that another has.
func (m *Mean) Join(other Mean) {
	m.Sum += other.Sum
	m.N += other.N
}

// Value is NaN if nothing was added.
func (m Mean) Value() float64 { return m.Sum / float64(m.N) }

// Defined is Value, or nil.
func (m Mean) Defined() *float64 { return Defined(m.Value()) }

// Defined is nil for what is not a finite number.
func Defined(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// Indicator is 1 for yes, and 0 for no.
func Indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// Quantile interpolates between sorted values, as NumPy does.
func Quantile(sorted []float64, share float64) float64 {
	place, fraction := math.Modf(share * float64(len(sorted)-1))
	below, above := sorted[int(place)], sorted[min(int(place)+1, len(sorted)-1)]
	return below + fraction*(above-below)
}
