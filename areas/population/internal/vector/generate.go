package vector

import (
	"cmp"
	"maps"
	"slices"
)

// generator writes one loop as machine code, and gives its values registers.
type generator struct {
	*nativeProgram
	assembler
	pointerOf map[Value]int
	// uses has the places in the loop at which each value is still to be read, and now is the place being written.
	uses map[Value][]int
	now  int
	own  map[Value]bool // Whether the loop works the value out.
	// holder has the value in each register. Those from working on keep a scalar through the whole loop.
	holder  [mostRegisters]Value
	working register
	// highest is the last register that was worked in, and busy says which the present operation needs.
	highest register
	busy    [mostRegisters]bool
	spilled map[Value]int
}

// generate writes the loop twice. The first time shows how many registers are left for scalars.
func (p *nativeProgram) generate(l loop, pointerOf map[Value]int) []byte {
	if len(l.stores) == 0 && len(l.marks) == 0 {
		return []byte{ret}
	}
	if p.set == avx512 && len(l.operations) >= leastDoubled {
		l = p.doubled(l, pointerOf)
	}
	var results []Value
	for _, s := range l.stores {
		results = append(results, s.Value)
	}
	results = append(results, l.marks...)
	l.operations = interleave(p.graph, l.operations, results, p.set.registers)
	tableBefore := len(p.table)
	first := p.write(l, results, pointerOf, nil)
	p.table = p.table[:tableBefore]

	uses := countUses(p.graph, l.operations, results)
	scalars := slices.DeleteFunc(slices.Sorted(maps.Keys(uses)), p.graph.Varies)
	slices.SortStableFunc(scalars, func(a, b Value) int { return cmp.Compare(uses[b], uses[a]) })
	return p.write(l, results, pointerOf, scalars[:min(len(scalars), p.set.registers-1-int(max(first.highest, 3)))]).code
}

// leastDoubled is the length from which a processor no longer overlaps one round of a loop with the next by itself.
const leastDoubled = 48

// doubled makes a loop take two vectors in each round, which gives the scheduler twice the chains to interleave.
func (p *nativeProgram) doubled(l loop, pointerOf map[Value]int) loop {
	g, twins := p.graph, map[Value]Value{}
	twinOf := func(v Value) Value {
		if twins[v] == 0 && g.varies[v] {
			twins[v] = g.Column(secondVector + int(v))
			pointerOf[twins[v]] = secondVector + pointerOf[v]
		}
		return cmp.Or(twins[v], v)
	}
	both := loop{vectors: 2, stores: slices.Clone(l.stores), marks: slices.Clone(l.marks)}
	for _, v := range l.operations {
		n := g.nodes[v]
		for i, arg := range n.operands() {
			n.args[i] = twinOf(arg)
		}
		twins[v] = g.add(n)
		both.operations = append(both.operations, v, twins[v])
	}
	for _, s := range l.stores {
		both.stores = append(both.stores, Store{secondVector + s.Slot, twinOf(s.Value)})
	}
	for _, mark := range l.marks {
		both.marks = append(both.marks, twinOf(mark))
	}
	return both
}

func (p *nativeProgram) write(l loop, results []Value, pointerOf map[Value]int, resident []Value) *generator {
	g := &generator{
		nativeProgram: p, pointerOf: pointerOf, assembler: assembler{instructionSet: p.set}, working: register(p.set.registers - len(resident)),
		uses: map[Value][]int{}, own: map[Value]bool{}, spilled: map[Value]int{},
	}
	for at, v := range l.operations {
		g.own[v] = true
		for _, arg := range p.graph.nodes[v].operands() {
			g.uses[arg] = append(g.uses[arg], at)
		}
	}
	for i, v := range results {
		g.uses[v] = append(g.uses[v], len(l.operations)+i)
	}
	for i, v := range resident {
		g.holder[int(g.working)+i] = v
		g.load(g.working+register(i), g.home(v))
	}
	top := g.beginLoop(len(p.pointers))
	for _, v := range l.operations {
		g.operate(v)
	}
	for _, s := range l.stores {
		from := g.inRegister(s.Value)
		g.store(g.column(s.Slot), from)
		g.release(s.Value)
	}
	for _, mark := range l.marks {
		g.storeMask(g.inRegister(mark))
		g.release(mark)
	}
	g.endLoop(top, l.vectors)
	return g
}

func (g *generator) operate(v Value) {
	n := g.graph.nodes[v]
	a, b, c := n.args[0], n.args[1], n.args[2]
	for _, arg := range n.operands() {
		if r, held := g.registerOf(arg); held {
			g.busy[r] = true
		}
	}
	switch {
	case n.op == opMulAdd:
		g.mulAdd(v, a, b, c)
	case n.op == opChoose:
		condition, otherwise := g.inRegister(a), g.inRegister(c)
		g.preload(b)
		result := g.resultRegister(a, b, c)
		g.blend(result, otherwise, g.operand(b), condition)
		g.finish(v, result)
	case b == 0:
		from := g.inRegister(a)
		result := g.resultRegister(a)
		g.unary(n.op, result, from)
		g.finish(v, result)
	default:
		left := g.inRegister(a)
		g.preload(b)
		result := g.resultRegister(a, b)
		g.binary(n.op, result, left, g.operand(b))
		g.finish(v, result)
	}
}

// mulAdd overwrites one factor, so it prefers one that is not needed again.
func (g *generator) mulAdd(v, a, b, c Value) {
	if !g.isSpent(a) && (g.isSpent(b) || g.graph.varies[a] && !g.graph.varies[b]) {
		a, b = b, a
	}
	_, addendHeld := g.registerOf(c)
	if _, held := g.registerOf(b); !held && !addendHeld {
		g.inRegister(b)
	}
	result, _ := g.registerOf(a)
	if !g.isSpent(a) {
		result = g.allocate()
		g.load(result, g.operand(a))
	}
	if factor, held := g.registerOf(b); held {
		g.multiplyAndAddOperand(result, factor, g.operand(c))
	} else {
		g.multiplyByOperandAndAdd(result, g.operand(b), g.inRegister(c))
	}
	g.finish(v, result)
}

func (g *generator) registerOf(v Value) (r register, held bool) {
	i := slices.Index(g.holder[:], v)
	return register(i), i >= 0
}

func (g *generator) isLastUse(v Value) bool { return g.uses[v][len(g.uses[v])-1] == g.now }

// isSpent reports whether a value is in a register that the present operation may overwrite.
func (g *generator) isSpent(v Value) bool {
	r, held := g.registerOf(v)
	return held && r < g.working && (g.isLastUse(v) || !g.graph.varies[v])
}

func (g *generator) resultRegister(operands ...Value) register {
	if i := slices.IndexFunc(operands, g.isSpent); i >= 0 {
		r, _ := g.registerOf(operands[i])
		return r
	}
	return g.allocate()
}

// preload reads a column that will be needed again into a register.
func (g *generator) preload(v Value) {
	if g.graph.varies[v] && !g.isLastUse(v) {
		g.inRegister(v)
	}
}

func (g *generator) inRegister(v Value) register {
	r, held := g.registerOf(v)
	if !held {
		r = g.allocate()
		g.load(r, g.home(v))
		g.holder[r] = v
	}
	g.busy[r] = true
	return r
}

// operand must be used at once, since it may rely on an instruction that it has just written.
func (g *generator) operand(v Value) operand {
	if r, held := g.registerOf(v); held {
		return direct(r)
	}
	return g.home(v)
}

// home is where a value lies in memory.
func (g *generator) home(v Value) operand {
	switch {
	case g.own[v]:
		return g.inTable(g.spilled[v])
	case g.graph.varies[v]:
		return g.column(g.pointerOf[v])
	case !slices.Contains(g.table, v):
		g.table = append(g.table, v)
	}
	return g.inTable(slices.Index(g.table, v))
}

// allocate takes a free register, or else that whose value is needed last (Belady 1966).
func (g *generator) allocate() register {
	best := register(-1)
	for r := range g.working {
		if g.busy[r] {
			continue
		}
		if g.holder[r] == 0 {
			best = r
			break
		}
		if best < 0 || g.uses[g.holder[r]][0] > g.uses[g.holder[best]][0] {
			best = r
		}
	}
	evicted := g.holder[best]
	if _, saved := g.spilled[evicted]; g.own[evicted] && !saved {
		g.spilled[evicted] = len(g.table)
		g.table = append(g.table, 0)
		g.store(g.home(evicted), best)
	}
	g.holder[best] = 0
	g.busy[best] = true
	g.highest = max(g.highest, best)
	return best
}

func (g *generator) finish(v Value, result register) {
	g.release(g.graph.nodes[v].operands()...)
	g.holder[result] = v
}

// release ends the present operation, and frees the registers of the operands that are spent.
func (g *generator) release(operands ...Value) {
	for _, v := range operands {
		if g.isSpent(v) {
			r, _ := g.registerOf(v)
			g.holder[r] = 0
		}
	}
	for _, v := range operands {
		g.uses[v] = g.uses[v][1:]
	}
	clear(g.busy[:])
	g.now++
}
