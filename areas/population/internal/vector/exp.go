package vector

import "math"

// The exponential is written twice, with the same roundings: for one number, and as operations of a graph.
//
// With x = k·ln 2 + r, where k is whole and |r| ≤ ½ ln 2, eˣ = 2ᵏ(1 + p), and p = eʳ − 1 = r + r²·q(r). The polynomial q
// is exact at the nine Chebyshev points of that range. The code holds half of 2ᵏ, which is finite whenever eˣ is.
const (
	mantissaBits = 52
	// Beyond these the result is 0 or infinite.
	lowestPower, highestPower = -708.5, 710
	// Adding rounder leaves k, plus the bias of the exponent of ½, in the lowest bits.
	rounder = 0x1.8p52 + 1022

	q0 = 0.5
	q1 = 0.16666666666648303
	q2 = 0.041666666666651364
	q3 = 0.008333333353717156
	q4 = 0.0013888888905871347
	q5 = 0.0001984120875699232
	q6 = 2.4801536409064087e-05
	q7 = 2.7625102005388108e-06
	q8 = 2.761379555451986e-07
)

func expAll(out, in []float64, lessOne bool) {
	offset := pick(lessOne, 0.5, 0)
	for i, x := range in[:len(out)] {
		if math.Abs(x) > -lowestPower {
			x = min(max(x, lowestPower), highestPower)
		}
		shifted := float64(x*math.Log2E) + rounder
		r := math.FMA(shifted-rounder, -math.Ln2, x)
		square := r * r
		even := math.FMA(square, q8, q6)
		odd := math.FMA(square, q7, q5)
		even = math.FMA(even, square, q4)
		odd = math.FMA(odd, square, q3)
		even = math.FMA(even, square, q2)
		odd = math.FMA(odd, square, q1)
		even = math.FMA(even, square, q0)
		p := math.FMA(math.FMA(odd, r, even), square, r)
		half := math.Float64frombits(math.Float64bits(shifted) << mantissaBits)
		result := float64(p*half) + (half - offset)
		out[i] = result + result
	}
}

func (g *Graph) spellOutExp(x Value, lessOne bool) Value {
	c := g.Constant
	x = g.Min(c(highestPower), g.Max(c(lowestPower), x))
	shifted := g.Add(g.Scale(x, math.Log2E), c(rounder))
	r := g.mulAdd(g.Sub(shifted, c(rounder)), c(-math.Ln2), x)
	square := g.Mul(r, r)
	series := func(highest float64, lower ...float64) Value {
		sum := c(highest)
		for _, coefficient := range lower {
			sum = g.mulAdd(sum, square, c(coefficient))
		}
		return sum
	}
	p := g.mulAdd(g.mulAdd(series(q7, q5, q3, q1), r, series(q8, q6, q4, q2, q0)), square, r)
	half := g.operation(opExponent, shifted)
	result := g.Add(g.Mul(p, half), g.Sub(half, c(pick(lessOne, 0.5, 0))))
	return g.Add(result, result)
}

// withoutExp leaves only operations that the processor has.
func (g *Graph) withoutExp(roots []Value) []Value {
	return g.rewrite(roots, func(_, v Value) Value {
		if n := g.nodes[v]; g.varies[v] && (n.op == opExp || n.op == opExpm1) {
			return g.spellOutExp(n.args[0], n.op == opExpm1)
		}
		return v
	})
}
