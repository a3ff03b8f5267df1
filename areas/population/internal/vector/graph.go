// Package vector does the same arithmetic on each row of some columns of numbers. A [Graph] holds the arithmetic, and
// compiles it to a [Program]. That runs as machine code where it can, and otherwise in an interpreter which gives the
// same bits.
package vector

import (
	"cmp"
	"math"
	"slices"
)

// Value is a node of a Graph: a number for each row, or a truth value, which has all its bits set or none. The zero
// Value is no node.
type Value int32

type node struct {
	op   op
	args [3]Value
	// detail is a constant's bits, the slot of a uniform or a column, a Function, or the site of a draw.
	detail uint64
}

// Graph holds each distinct operation once, after its operands. It works out those on constants as they are added.
type Graph struct {
	nodes []node
	known map[node]Value
	// varies says whether a value may differ from row to row.
	varies []bool
}

// NewGraph returns an empty graph.
func NewGraph() *Graph {
	return &Graph{nodes: make([]node, 1), known: map[node]Value{}, varies: make([]bool, 1)}
}

func (n *node) operands() []Value {
	if end := slices.Index(n.args[:], 0); end >= 0 {
		return n.args[:end]
	}
	return n.args[:]
}

func (g *Graph) add(n node) Value {
	if v, ok := g.known[n]; ok {
		return v
	}
	varies, constant := n.op == opColumn || n.op.draws(), n.args[0] != 0
	for _, arg := range n.operands() {
		varies = varies || g.varies[arg]
		constant = constant && g.nodes[arg].op == opConstant
	}
	if constant && !varies {
		return g.Constant(n.applyOnce(g.number(n.args[0]), g.number(n.args[1]), g.number(n.args[2])))
	}
	v := Value(len(g.nodes))
	g.nodes = append(g.nodes, n)
	g.varies = append(g.varies, varies)
	g.known[n] = v
	return v
}

func (g *Graph) operation(o op, args ...Value) Value {
	n := node{op: o}
	copy(n.args[:], args)
	return g.add(n)
}

// commutative orders its operands, so that both ways of writing it are one node. One that never varies comes last.
func (g *Graph) commutative(o op, a, b Value) Value {
	if g.varies[a] == g.varies[b] && a > b || !g.varies[a] && g.varies[b] {
		a, b = b, a
	}
	return g.operation(o, a, b)
}

func (g *Graph) number(v Value) float64 { return math.Float64frombits(g.nodes[v].detail) }

// Number returns a value if it is a constant.
func (g *Graph) Number(v Value) (x float64, isConstant bool) {
	return g.number(v), g.nodes[v].op == opConstant
}

func (g *Graph) equals(v Value, x float64) bool {
	return g.nodes[v].op == opConstant && g.number(v) == x
}

// Varies reports whether a value may differ from row to row.
func (g *Graph) Varies(v Value) bool { return g.varies[v] }

// Constant is a number.
func (g *Graph) Constant(x float64) Value { return g.bits(math.Float64bits(x)) }

func (g *Graph) bits(bits uint64) Value { return g.add(node{op: opConstant, detail: bits}) }

// Truth is true or false.
func (g *Graph) Truth(holds bool) Value { return g.Constant(truth(holds)) }

// Uniform is one of an [Input]'s Uniforms: the same in all rows, but not in all runs.
func (g *Graph) Uniform(slot int) Value { return g.add(node{op: opUniform, detail: uint64(slot)}) }

// Column is one of an [Input]'s Columns, as it is before a run stores anything.
func (g *Graph) Column(slot int) Value { return g.add(node{op: opColumn, detail: uint64(slot)}) }

// postorder lists what the roots are made of, each value after its operands. It does not look inside leaves.
func (g *Graph) postorder(roots []Value, isLeaf func(Value) bool) (order []Value) {
	seen := map[Value]bool{0: true}
	var visit func(Value)
	visit = func(v Value) {
		if seen[v] {
			return
		}
		seen[v] = true
		if isLeaf == nil || !isLeaf(v) {
			for _, arg := range g.nodes[v].operands() {
				visit(arg)
			}
		}
		order = append(order, v)
	}
	for _, root := range roots {
		visit(root)
	}
	return order
}

// Uses is what some values depend on.
type Uses struct {
	// Columns and Uniforms have slots, in order.
	Columns, Uniforms []int
	Draws             bool
	Operations        int
}

// Uses looks through some values.
func (g *Graph) Uses(values ...Value) (u Uses) {
	for _, v := range g.postorder(values, nil) {
		switch n := g.nodes[v]; n.op {
		case opColumn:
			u.Columns = append(u.Columns, int(n.detail))
		case opUniform:
			u.Uniforms = append(u.Uniforms, int(n.detail))
		case opConstant:
		default:
			u.Draws = u.Draws || n.op.draws()
			u.Operations++
		}
	}
	slices.Sort(u.Columns)
	slices.Sort(u.Uniforms)
	return u
}

// rewrite returns the roots with each value replaced by what replace makes of it, once its operands have been.
func (g *Graph) rewrite(roots []Value, replace func(old, rebuilt Value) Value) []Value {
	now := map[Value]Value{}
	for _, v := range g.postorder(roots, nil) {
		n := g.nodes[v]
		for i, arg := range n.args {
			n.args[i] = now[arg]
		}
		now[v] = replace(v, g.add(n))
	}
	rewritten := make([]Value, len(roots))
	for i, root := range roots {
		rewritten[i] = now[root]
	}
	return rewritten
}

// Substitute returns the roots with some values replaced by others.
func (g *Graph) Substitute(roots []Value, by map[Value]Value) []Value {
	return g.rewrite(roots, func(old, rebuilt Value) Value { return cmp.Or(by[old], rebuilt) })
}

// Hoist finds the largest parts of the roots that depend only on columns that never change. It returns the roots with
// each such part replaced by the column that keep gives for it.
func (g *Graph) Hoist(roots []Value, isFixed func(slot int) bool, keep func(part Value) Value) []Value {
	fixed, largest := map[Value]bool{}, map[Value]bool{}
	for _, v := range g.postorder(roots, nil) {
		n := g.nodes[v]
		fixed[v] = n.op != opUniform && !n.op.draws() && (n.op != opColumn || isFixed(int(n.detail)))
		for _, arg := range n.operands() {
			fixed[v] = fixed[v] && fixed[arg]
		}
		for _, arg := range n.operands() {
			largest[arg] = largest[arg] || fixed[arg] && !fixed[v]
		}
	}
	return g.rewrite(roots, func(old, rebuilt Value) Value {
		if largest[old] && g.nodes[old].args[0] != 0 {
			return keep(old)
		}
		return rebuilt
	})
}
