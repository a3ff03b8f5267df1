package vector

import (
	"encoding/binary"
	"math/bits"
	"runtime"
	"slices"
)

// nativeProgram is a program as machine code. That cannot call Go, so it is cut into stages. Each begins with the
// calls and draws whose operands are known, and goes on with the arithmetic that they allow. What a later stage needs
// waits in a temporary column.
type nativeProgram struct {
	set    instructionSet
	graph  *Graph
	roots  []Value
	stages []stage
	// pointers says which column each of the code's pointers is to: a slot of the input, or temporary.
	pointers []int
	// table has the scalar that the code finds in each place of its table, or 0 where it keeps a value of its own.
	table      []Value
	marks      bool
	executable *executable
}

const temporary = -1

type stage struct {
	// calls have the numbers of pointers as their results and operands.
	calls []step
	entry int
}

// loop is the arithmetic of one stage.
type loop struct {
	operations []Value
	stores     []Store // Their slots are pointers.
	marks      []Value
	// vectors is how many it takes in a round. It has a mark for each, or none.
	vectors int
}

// translate returns nil if the system does not let machine code run.
func (p *Program) translate(set instructionSet) *nativeProgram {
	native := &nativeProgram{set: set, graph: p.graph, roots: p.graph.withoutExp(p.roots), marks: len(p.roots) > len(p.slots)}
	loops, pointerOf := native.divide(p.slots)
	var code []byte
	for i, l := range loops {
		native.stages[i].entry = len(code)
		code = append(code, native.generate(l, pointerOf)...)
	}
	native.executable = newExecutable(code)
	if native.executable == nil {
		return nil
	}
	return native
}

func (p *nativeProgram) newPointer(slot int) int {
	if i := slices.Index(p.pointers, slot); i >= 0 && slot != temporary {
		return i
	}
	p.pointers = append(p.pointers, slot)
	return len(p.pointers) - 1
}

// divide makes the stages, and says where each value that is kept in a column can be read.
func (p *nativeProgram) divide(slots []int) (loops []loop, pointerOf map[Value]int) {
	g := p.graph
	order := g.postorder(p.roots, func(v Value) bool { return !g.varies[v] })
	stageOf, last := stagesOf(g, order)
	loops = slices.Repeat([]loop{{vectors: 1}}, last+1)
	p.stages = make([]stage, last+1)
	pointerOf = map[Value]int{}
	keep := func(v Value) int {
		if _, kept := pointerOf[v]; !kept {
			pointerOf[v] = p.newPointer(temporary)
			loops[stageOf[v]].stores = append(loops[stageOf[v]].stores, Store{pointerOf[v], v})
		}
		return pointerOf[v]
	}
	need := func(v Value, in int) {
		if g.varies[v] && stageOf[v] < in {
			keep(v)
		}
	}
	for _, v := range order {
		switch n, own := g.nodes[v], stageOf[v]; {
		case !g.varies[v]:
		case n.op == opColumn:
			pointerOf[v] = p.newPointer(int(n.detail))
		case n.op.needsGo():
			pointerOf[v] = p.newPointer(temporary)
			call := step{node: n, result: pointerOf[v]}
			for i, arg := range n.operands() {
				call.operands[i] = keep(arg)
			}
			p.stages[own].calls = append(p.stages[own].calls, call)
		default:
			for _, arg := range n.operands() {
				need(arg, own)
			}
			loops[own].operations = append(loops[own].operations, v)
		}
	}
	for i, root := range p.roots {
		need(root, last)
		if i < len(slots) {
			loops[last].stores = append(loops[last].stores, Store{p.newPointer(slots[i]), root})
		} else {
			loops[last].marks = []Value{root}
		}
	}
	return loops, pointerOf
}

func stagesOf(g *Graph, order []Value) (stageOf map[Value]int, last int) {
	stageOf = map[Value]int{}
	for _, v := range slices.DeleteFunc(slices.Clone(order), func(v Value) bool { return !g.varies[v] }) {
		n := g.nodes[v]
		for _, arg := range n.operands() {
			stageOf[v] = max(stageOf[v], stageOf[arg])
		}
		if n.op.needsGo() && n.args[0] != 0 {
			stageOf[v]++
		}
		last = max(last, stageOf[v])
	}
	return stageOf, last
}

// A call of machine code cannot be interrupted, and temporary columns should stay in the cache, so runs go in chunks.
const (
	chunkRows            = 4096
	chunkRowsTemporaries = 256
)

type nativeRunner struct {
	*nativeProgram
	scalars  *scalars
	changing []broadcast
	chunk    int
	// columns has the rows at hand for each pointer, and firsts the address of the first.
	columns [][]float64
	firsts  []*float64
	numbers []float64 // The table.
	// masks gets a byte for each vector, with a bit for each row that is marked.
	masks  [chunkRows/4 + 8]byte
	drawer drawer
}

func (p *nativeProgram) newRunner() *nativeRunner {
	lanes := p.set.lanes
	r := &nativeRunner{
		nativeProgram: p, scalars: newScalars(p.graph, p.roots), chunk: chunkRows,
		columns: make([][]float64, len(p.pointers)), firsts: make([]*float64, len(p.pointers)+1), numbers: NewColumn(lanes * (len(p.table) + 1)),
	}
	for i, slot := range p.pointers {
		if slot == temporary {
			r.chunk = chunkRowsTemporaries
			r.columns[i] = NewColumn(r.chunk)
			r.firsts[i] = &r.columns[i][0]
		}
	}
	for i, v := range p.table {
		if v != 0 {
			r.changing = r.scalars.repeat(p.graph, v, r.numbers[lanes*i:][:lanes], r.changing)
		}
	}
	return r
}

func (r *nativeRunner) Run(in *Input, from, to int, marked []int32) []int32 {
	r.scalars.update(in.Uniforms)
	for _, b := range r.changing {
		Fill(b.rows, r.scalars.numbers[b.place])
	}
	for ; from < to; from += r.chunk {
		rows := min(r.chunk, to-from)
		r.runChunk(in, from, rows)
		if r.marks {
			marked = r.appendMarked(marked, from, rows)
		}
	}
	return marked
}

func (r *nativeRunner) runChunk(in *Input, from, rows int) {
	for i, slot := range r.pointers {
		if slot != temporary {
			r.columns[i] = in.Columns[slot][from:][:Padded(rows)] // This checks all that the code will touch.
			r.firsts[i] = &r.columns[i][0]
		}
	}
	for _, s := range r.stages {
		for i := range s.calls {
			call := &s.calls[i]
			out, a := r.columns[call.result][:rows], r.columns[call.operands[0]]
			if call.op.draws() {
				r.drawer.draw(&call.node, in.Seed, from, out, a)
			} else {
				Function(call.detail).apply(out, a, r.columns[call.operands[1]])
			}
		}
		enter(&r.executable.memory[s.entry], &r.firsts[0], &r.numbers[0], 8*rows, &r.masks[0])
	}
	runtime.KeepAlive(r.executable)
}

func (r *nativeRunner) appendMarked(marked []int32, from, rows int) []int32 {
	lanes := r.set.lanes
	for vector := 0; vector*lanes < rows; vector += 8 {
		for word := binary.LittleEndian.Uint64(r.masks[vector:]); word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word)
			if row := (vector+bit/8)*lanes + bit%8; row < rows {
				marked = append(marked, int32(from+row))
			}
		}
	}
	return marked
}

// executable is machine code in memory that can no longer be written.
type executable struct{ memory []byte }
