package vector

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
)

// Add is a + b.
func (g *Graph) Add(a, b Value) Value {
	switch {
	case g.equals(a, 0):
		return b
	case g.equals(b, 0):
		return a
	}
	return g.commutative(opAdd, a, b)
}

// Sub is a − b.
func (g *Graph) Sub(a, b Value) Value {
	if g.equals(b, 0) {
		return a
	}
	return g.operation(opSub, a, b)
}

// Mul is a·b. The constant 0 times anything is 0.
func (g *Graph) Mul(a, b Value) Value {
	switch {
	case g.equals(a, 1) || g.equals(b, 0):
		return b
	case g.equals(b, 1) || g.equals(a, 0):
		return a
	}
	return g.commutative(opMul, a, b)
}

// Scale is a·factor.
func (g *Graph) Scale(a Value, factor float64) Value { return g.Mul(a, g.Constant(factor)) }

// Div is a/b.
func (g *Graph) Div(a, b Value) Value {
	if g.equals(b, 1) {
		return a
	}
	return g.operation(opDiv, a, b)
}

// mulAdd is a·b + c, rounded once.
func (g *Graph) mulAdd(a, b, c Value) Value {
	switch {
	case g.equals(c, 0):
		return g.Mul(a, b)
	case g.equals(b, 1):
		return g.Add(a, c)
	}
	return g.operation(opMulAdd, a, b, c)
}

// Min is a if a < b, and otherwise b.
func (g *Graph) Min(a, b Value) Value { return g.operation(opMin, a, b) }

// Max is a if a > b, and otherwise b.
func (g *Graph) Max(a, b Value) Value { return g.operation(opMax, a, b) }

// Abs is |a|.
func (g *Graph) Abs(a Value) Value { return g.operation(opAnd, a, g.bits(math.MaxInt64)) }

// Sqrt is √a.
func (g *Graph) Sqrt(a Value) Value { return g.operation(opSqrt, a) }

// Floor rounds down.
func (g *Graph) Floor(a Value) Value { return g.operation(opFloor, a) }

// Mod has the sign of b, as in Python.
func (g *Graph) Mod(a, b Value) Value { return g.Sub(a, g.Mul(b, g.Floor(g.Div(a, b)))) }

// Exp is eᵃ, with a relative error under 5e-15 + 1e-16·|a|. Below 4e-308 it is 0.
func (g *Graph) Exp(a Value) Value { return g.operation(opExp, a) }

// Expm1 is eᵃ − 1, which keeps its digits near 0.
func (g *Graph) Expm1(a Value) Value { return g.operation(opExpm1, a) }

// Exprel is (eᵃ − 1)/a, and 1 at 0. It adds to a a number so small that it shows only at 0, in an operation that
// Regroup leaves alone.
func (g *Graph) Exprel(a Value) Value {
	a = g.operation(opMulAdd, a, g.Constant(1), g.Constant(0x1p-300))
	return g.Div(g.Expm1(a), a)
}

// Power is aᵇ. Small whole and half powers need no logarithm.
func (g *Graph) Power(a, b Value) Value {
	const largest = 64
	n, constant := g.Number(b)
	switch {
	case !constant || math.Abs(n) > largest || 2*n != math.Trunc(2*n):
		return g.Call(Pow, a, b)
	case n < 0:
		return g.Div(g.Constant(1), g.Power(a, g.Constant(-n)))
	case n == 0:
		return g.Constant(1)
	case n != math.Trunc(n):
		return g.Mul(g.Power(a, g.Constant(n-0.5)), g.Sqrt(a))
	case int(n)%2 == 1:
		return g.Mul(g.Power(a, g.Constant(n-1)), a)
	}
	root := g.Power(a, g.Constant(n/2))
	return g.Mul(root, root)
}

// Call applies a function of Go's library.
func (g *Graph) Call(f Function, args ...Value) Value {
	n := node{op: opCall, detail: uint64(f)}
	copy(n.args[:], args)
	return g.add(n)
}

// Rand is uniform between 0 and 1. A draw follows from its site, its row and the run's seed, and from nothing else.
func (g *Graph) Rand(site engine.Seed) Value { return g.add(node{op: opRand, detail: uint64(site)}) }

// Normal is Rand for the standard normal distribution.
func (g *Graph) Normal(site engine.Seed) Value {
	return g.add(node{op: opNormal, detail: uint64(site)})
}

// Poisson is Rand for a count with a mean.
func (g *Graph) Poisson(site engine.Seed, mean Value) Value {
	return g.add(node{op: opPoisson, args: [3]Value{mean}, detail: uint64(site)})
}

// Less is a < b.
func (g *Graph) Less(a, b Value) Value { return g.operation(opLess, a, b) }

// AtMost is a ≤ b.
func (g *Graph) AtMost(a, b Value) Value { return g.operation(opAtMost, a, b) }

// Equal is a = b.
func (g *Graph) Equal(a, b Value) Value { return g.commutative(opEqual, a, b) }

// NotFinite reports NaN and the infinities.
func (g *Graph) NotFinite(a Value) Value {
	zero := g.operation(opSub, a, a)
	return g.operation(opUnequal, zero, zero)
}

// And takes truth values.
func (g *Graph) And(a, b Value) Value {
	switch {
	case a == g.Truth(true) || b == g.Truth(false):
		return b
	case b == g.Truth(true) || a == g.Truth(false):
		return a
	}
	return g.commutative(opAnd, a, b)
}

// Or takes truth values.
func (g *Graph) Or(a, b Value) Value {
	switch {
	case a == g.Truth(false):
		return b
	case b == g.Truth(false):
		return a
	}
	return g.commutative(opOr, a, b)
}

// Not takes a truth value.
func (g *Graph) Not(a Value) Value { return g.commutative(opXor, a, g.Truth(true)) }

// Choose is a where the condition holds, and b elsewhere.
func (g *Graph) Choose(condition, a, b Value) Value {
	switch {
	case a == b || condition == g.Truth(true):
		return a
	case condition == g.Truth(false):
		return b
	}
	return g.operation(opChoose, condition, a, b)
}
