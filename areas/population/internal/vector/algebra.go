package vector

import "math"

// Linear splits a value into slope·x + rest, where neither part depends on x. It reports whether that can be done.
func (g *Graph) Linear(v, x Value) (slope, rest Value, ok bool) {
	type line struct{ slope, rest Value } // Both are 0 for what is not a line.
	zero := g.Constant(0)
	lines := map[Value]line{0: {zero, 0}}
	for _, part := range g.postorder([]Value{v}, func(v Value) bool { return v == x }) {
		n := g.nodes[part]
		a, b, c := lines[n.args[0]], lines[n.args[1]], lines[n.args[2]]
		switch {
		case part == x:
			lines[part] = line{g.Constant(1), zero}
		case a.slope == 0 || b.slope == 0 || c.slope == 0:
		case a.slope == zero && b.slope == zero && c.slope == zero:
			lines[part] = line{zero, part}
		case n.op == opAdd:
			lines[part] = line{g.Add(a.slope, b.slope), g.Add(a.rest, b.rest)}
		case n.op == opSub:
			lines[part] = line{g.Sub(a.slope, b.slope), g.Sub(a.rest, b.rest)}
		case n.op == opMul && b.slope == zero:
			lines[part] = line{g.Mul(a.slope, b.rest), g.Mul(a.rest, b.rest)}
		case n.op == opMul && a.slope == zero:
			lines[part] = line{g.Mul(a.rest, b.slope), g.Mul(a.rest, b.rest)}
		case n.op == opDiv && b.slope == zero && a.rest == zero:
			lines[part] = line{g.Div(a.slope, b.rest), zero}
		case n.op == opDiv && b.slope == zero:
			lines[part] = line{g.Div(a.slope, b.rest), g.Div(a.rest, b.rest)}
		}
	}
	return lines[v].slope, lines[v].rest, lines[v].slope != 0
}

// affine is scale·core + offset. A constant has no core.
type affine struct {
	scale  float64
	core   Value
	offset float64
}

// Regroup gathers the constants of sums and products, and fuses multiplications with additions. That changes results
// by rounding, so it leaves alone whatever is compared or rounded down: 49/49 must not come to less than 1.
func (g *Graph) Regroup(values []Value) []Value {
	isExact := func(v Value) bool {
		o := g.nodes[v].op
		return !g.varies[v] || o == opFloor || opLess <= o && o <= opUnequal
	}
	forms := map[Value]affine{}
	for _, v := range g.postorder(values, isExact) {
		switch x, constant := g.Number(v); {
		case constant:
			forms[v] = affine{offset: x}
		case isExact(v):
			forms[v] = affine{scale: 1, core: v}
		default:
			forms[v] = g.moderate(g.regroup(g.nodes[v], forms))
		}
	}
	regrouped := make([]Value, len(values))
	for i, v := range values {
		regrouped[i] = g.valueOf(forms[v])
	}
	return regrouped
}

// moderate multiplies out a scale before a chain of products could make it overflow or vanish.
func (g *Graph) moderate(a affine) affine {
	const largest = 1e30
	if size := math.Abs(a.scale); a.core == 0 || 1/largest < size && size < largest {
		return a
	}
	return affine{1, g.Scale(a.core, a.scale), a.offset}
}

func (g *Graph) regroup(n node, forms map[Value]affine) affine {
	a, b := forms[n.args[0]], forms[n.args[1]]
	switch {
	case n.op == opAdd:
		return g.sum(a, b)
	case n.op == opSub:
		return g.sum(a, b.times(-1))
	case n.op == opMul && a.core == 0:
		return b.times(a.offset)
	case n.op == opMul && b.core == 0:
		return a.times(b.offset)
	case n.op == opMul:
		return affine{scale: a.scale * b.scale, core: g.Mul(g.unscaled(a), g.unscaled(b))}
	case n.op == opDiv && b.core == 0 && b.offset != 0:
		return a.times(1 / b.offset)
	case n.op == opDiv && b.core != 0 && b.offset == 0 && g.nodes[b.core].op == opDiv: // As in 1/exprel(x).
		quotient := g.nodes[b.core]
		inverse := g.Div(quotient.args[1], quotient.args[0])
		if a.core == 0 {
			return affine{scale: 1, core: inverse}.times(a.offset / b.scale)
		}
		return affine{scale: a.scale / b.scale, core: g.Mul(g.unscaled(a), inverse)}
	case n.op == opDiv && a.core != 0 && b.core != 0:
		return affine{scale: a.scale / b.scale, core: g.Div(g.unscaled(a), g.unscaled(b))}
	}
	for i, arg := range n.operands() {
		n.args[i] = g.valueOf(forms[arg])
	}
	return affine{scale: 1, core: g.add(n)}
}

func (a affine) times(factor float64) affine {
	if a.core == 0 || a.scale*factor == 0 {
		return affine{offset: a.offset * factor}
	}
	return affine{a.scale * factor, a.core, a.offset * factor}
}

func (g *Graph) sum(a, b affine) affine {
	offset := a.offset + b.offset
	switch {
	case a.core == 0:
		return affine{b.scale, b.core, offset}
	case b.core == 0:
		return affine{a.scale, a.core, offset}
	case a.core == b.core && a.scale+b.scale == 0:
		return affine{offset: offset}
	case a.core == b.core:
		return affine{a.scale + b.scale, a.core, offset}
	}
	if product := g.nodes[b.core]; product.op == opMul && a.scale == b.scale {
		return affine{a.scale, g.mulAdd(product.args[0], product.args[1], a.core), offset}
	}
	return affine{a.scale, g.mulAdd(b.core, g.Constant(b.scale/a.scale), a.core), offset}
}

func (g *Graph) unscaled(a affine) Value { return g.Add(a.core, g.Constant(a.offset/a.scale)) }

func (g *Graph) valueOf(a affine) Value {
	if a.core == 0 {
		return g.Constant(a.offset)
	}
	return g.mulAdd(a.core, g.Constant(a.scale), g.Constant(a.offset))
}
