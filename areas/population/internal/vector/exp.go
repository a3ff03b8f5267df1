package vector

import "math"

// The exponential is written twice, with the same roundings: for one number, and as operations of a graph.
//
// With x = k·ln 2 + r, where k is whole and |r| ≤ ½ ln 2, eˣ = 2ᵏ(1 + p). Here p = eʳ − 1 comes from Taylor's series up
// to r¹², whose next term is under 2e-16. The code holds half of 2ᵏ, which is finite whenever eˣ is.
const (
	mantissaBits = 52
	// Beyond these the result is 0 or infinite.
	lowestPower, highestPower = -708.5, 710
	// Adding rounder leaves k, plus the bias of the exponent of ½, in the lowest bits.
	rounder = 0x1.8p52 + 1022
	// The high part of ln 2 has few enough bits that k times it is exact.
	ln2High = 0x1.62e42fep-1
	ln2Low  = math.Ln2 - ln2High

	over2, over3, over4, over5, over6, over7 = 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040
	over8, over9, over10, over11, over12     = over7 / 8, over7 / 72, over7 / 720, over7 / 7920, over7 / 95040
)

func expAll(out, in []float64, lessOne bool) {
	offset := pick(lessOne, 0.5, 0)
	for i, x := range in[:len(out)] {
		x = pick(lowestPower > x, lowestPower, x)
		x = pick(highestPower < x, highestPower, x)
		shifted := math.FMA(x, math.Log2E, rounder)
		k := shifted - rounder
		r := math.FMA(k, -ln2Low, math.FMA(k, -ln2High, x))
		square := r * r
		even := math.FMA(square, over12, over10)
		odd := math.FMA(square, over11, over9)
		even = math.FMA(even, square, over8)
		odd = math.FMA(odd, square, over7)
		even = math.FMA(even, square, over6)
		odd = math.FMA(odd, square, over5)
		even = math.FMA(even, square, over4)
		odd = math.FMA(odd, square, over3)
		even = math.FMA(even, square, over2)
		p := math.FMA(math.FMA(odd, r, even), square, r)
		half := math.Float64frombits(math.Float64bits(shifted) << mantissaBits)
		result := math.FMA(p, half, half-offset)
		out[i] = result + result
	}
}

func (g *Graph) spellOutExp(x Value, lessOne bool) Value {
	c := g.Constant
	x = g.Min(c(highestPower), g.Max(c(lowestPower), x))
	shifted := g.mulAdd(x, c(math.Log2E), c(rounder))
	k := g.Sub(shifted, c(rounder))
	r := g.mulAdd(k, c(-ln2Low), g.mulAdd(k, c(-ln2High), x))
	square := g.Mul(r, r)
	series := func(highest float64, lower ...float64) Value {
		sum := c(highest)
		for _, coefficient := range lower {
			sum = g.mulAdd(sum, square, c(coefficient))
		}
		return sum
	}
	even := series(over12, over10, over8, over6, over4, over2)
	odd := series(over11, over9, over7, over5, over3)
	p := g.mulAdd(g.mulAdd(odd, r, even), square, r)
	half := g.operation(opExponent, shifted)
	result := g.mulAdd(p, half, g.Sub(half, c(pick(lessOne, 0.5, 0))))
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
