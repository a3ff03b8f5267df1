package vector

import "slices"

// blockRows is how many rows the interpreter takes through one operation before the next. All that it holds of them
// should fit the fastest cache.
const blockRows = 128

// interpreter runs a program in plain Go.
type interpreter struct {
	*Program
	scalars  *scalars
	changing []broadcast
	// blocks has the rows at hand of each value in use. That at 0 stands for an operand that is missing.
	blocks  [][]float64
	columns []columnBlock
	steps   []step
	results []int // The block of each root.
	drawer  drawer
}

type columnBlock struct{ slot, block int }

type step struct {
	node
	result   int
	operands [3]int
}

func (p *Program) newInterpreter() *interpreter {
	g := p.graph
	r := &interpreter{Program: p, scalars: newScalars(g, p.roots)}
	r.newBlock()
	order := g.postorder(p.roots, func(v Value) bool { return !g.varies[v] })
	usesLeft := countUses(g, slices.DeleteFunc(slices.Clone(order), func(v Value) bool { return !g.varies[v] }), p.roots)
	blockOf, free := map[Value]int{}, []int(nil)
	for _, v := range order {
		n := g.nodes[v]
		if !g.varies[v] || n.op == opColumn {
			blockOf[v] = r.addLeaf(v)
			continue
		}
		for _, arg := range n.operands() {
			usesLeft[arg]--
			if usesLeft[arg] == 0 && g.varies[arg] && g.nodes[arg].op != opColumn {
				free = append(free, blockOf[arg])
			}
		}
		if len(free) == 0 {
			free = append(free, r.newBlock())
		}
		blockOf[v] = free[len(free)-1]
		free = free[:len(free)-1]
		r.steps = append(r.steps, step{n, blockOf[v], [3]int{blockOf[n.args[0]], blockOf[n.args[1]], blockOf[n.args[2]]}})
	}
	for _, root := range p.roots {
		r.results = append(r.results, blockOf[root])
	}
	return r
}

// countUses says how often each value is an operand of the operations, or a result.
func countUses(g *Graph, operations, results []Value) map[Value]int {
	uses := map[Value]int{}
	for _, v := range operations {
		for _, arg := range g.nodes[v].operands() {
			uses[arg]++
		}
	}
	for _, v := range results {
		uses[v]++
	}
	return uses
}

func (r *interpreter) newBlock() int {
	r.blocks = append(r.blocks, make([]float64, blockRows))
	return len(r.blocks) - 1
}

func (r *interpreter) addLeaf(v Value) (block int) {
	block = r.newBlock()
	if n := r.graph.nodes[v]; n.op == opColumn {
		r.columns = append(r.columns, columnBlock{int(n.detail), block})
	} else {
		r.changing = r.scalars.repeat(r.graph, v, r.blocks[block], r.changing)
	}
	return block
}

func (r *interpreter) Run(in *Input, from, to int, marked []int32) []int32 {
	r.scalars.update(in.Uniforms)
	for _, b := range r.changing {
		Fill(b.rows[:min(blockRows, to-from)], r.scalars.numbers[b.place])
	}
	for ; from < to; from += blockRows {
		marked = r.runBlock(in, from, min(blockRows, to-from), marked)
	}
	return marked
}

func (r *interpreter) runBlock(in *Input, from, rows int, marked []int32) []int32 {
	blocks := r.blocks
	for _, c := range r.columns {
		blocks[c.block] = in.Columns[c.slot][from:][:rows]
	}
	for i := range r.steps {
		s := &r.steps[i]
		if s.op.draws() {
			r.drawer.draw(&s.node, in.Seed, from, blocks[s.result][:rows], blocks[s.operands[0]])
		} else {
			s.apply(blocks[s.result][:rows], blocks[s.operands[0]], blocks[s.operands[1]], blocks[s.operands[2]])
		}
	}
	for i, slot := range r.slots {
		copy(in.Columns[slot][from:], blocks[r.results[i]][:rows])
	}
	if len(r.results) == len(r.slots) {
		return marked
	}
	for row, mark := range blocks[r.results[len(r.slots)]][:rows] {
		if holds(mark) {
			marked = append(marked, int32(from+row))
		}
	}
	return marked
}
