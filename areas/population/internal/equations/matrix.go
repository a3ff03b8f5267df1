package equations

import "github.com/ventral-sim/ventral/areas/population/internal/vector"

// matrix is square. Its entries are values of a graph, so they may differ from cell to cell; where they are constants,
// the graph works everything out at once.
type matrix [][]vector.Value

func newMatrix(g *vector.Graph, size int, diagonal float64) matrix {
	m := make(matrix, size)
	for row := range m {
		for range size {
			m[row] = append(m[row], g.Constant(0))
		}
		m[row][row] = g.Constant(diagonal)
	}
	return m
}

func (m matrix) isDiagonal(g *vector.Graph) bool {
	for row := range m {
		for column, entry := range m[row] {
			if row != column && entry != g.Constant(0) {
				return false
			}
		}
	}
	return true
}

// timesPlus is m·(factor·other + shift·I).
func (m matrix) timesPlus(g *vector.Graph, factor float64, other matrix, shift float64) matrix {
	product := newMatrix(g, len(m), 0)
	for row := range m {
		for column := range m {
			sum := g.Scale(m[row][column], shift)
			for k := range m {
				sum = g.Add(sum, g.Scale(g.Mul(m[row][k], other[k][column]), factor))
			}
			product[row][column] = sum
		}
	}
	return product
}

// exponential returns E = exp(A·h) − I, and Ψ, the integral of exp(A·s) up to h. It takes Taylor's series over a tiny
// part of h, and doubles that: E ← E(E + 2I) and Ψ ← Ψ(E + 2I). Keeping E apart from I keeps its digits. Equal time
// constants are no special case.
func (m matrix) exponential(g *vector.Graph, h float64) (growth, integral matrix) {
	const doublings, terms = 20, 4
	identity := newMatrix(g, len(m), 1)
	if m.isDiagonal(g) {
		growth = newMatrix(g, len(m), 0)
		for k := range m {
			growth[k][k] = g.Expm1(g.Scale(m[k][k], h))
			identity[k][k] = g.Scale(g.Exprel(g.Scale(m[k][k], h)), h)
		}
		return growth, identity
	}
	h /= 1 << doublings
	series := identity
	for term := terms; term > 1; term-- {
		series = identity.timesPlus(g, h/float64(term), m.timesPlus(g, 1, series, 0), 1)
	}
	integral = identity.timesPlus(g, h, series, 0)
	growth = m.timesPlus(g, 1, integral, 0)
	for range doublings {
		integral = integral.timesPlus(g, 1, growth, 2)
		growth = growth.timesPlus(g, 1, growth, 2)
	}
	return growth, integral
}
