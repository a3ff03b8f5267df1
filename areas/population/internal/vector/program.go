package vector

import (
	"slices"
	"sync"

	"github.com/ventral-sim/ventral/engine"
)

// mostLanes is how many rows machine code may take at a time.
const mostLanes = 16

// Padded is the length that a column of some rows needs. What lies beyond the rows may be overwritten.
func Padded(rows int) int { return (rows + mostLanes - 1) / mostLanes * mostLanes }

// NewColumn returns a padded column of zeros, which the allocator aligns for vectors.
func NewColumn(rows int) []float64 { return make([]float64, Padded(rows)) }

// Store puts a value into a column.
type Store struct {
	Slot  int
	Value Value
}

// Input is what a run works on.
type Input struct {
	Columns  [][]float64
	Uniforms []float64
	Seed     engine.Seed
}

// Program is compiled arithmetic. Its graph must be left alone while a Runner is made.
type Program struct {
	graph *Graph
	slots []int
	// roots has the value to store in each of the slots, and then any mark.
	roots []Value
	// native is nil where machine code cannot run.
	native func() *nativeProgram
}

// Compile makes a program that stores all values at once, and lists the rows for which mark holds. Mark may be 0.
func (g *Graph) Compile(stores []Store, mark Value) *Program {
	p := &Program{graph: g}
	for _, s := range stores {
		p.slots = append(p.slots, s.Slot)
		p.roots = append(p.roots, s.Value)
	}
	if mark != 0 {
		p.roots = append(p.roots, mark)
	}
	for i, root := range p.roots {
		if g.nodes[root].op == opColumn { // It is copied, since another store may overwrite that column.
			p.roots[i] = g.operation(opOr, root, root)
		}
	}
	p.native = sync.OnceValue(func() *nativeProgram {
		if len(instructionSets) == 0 {
			return nil
		}
		return p.translate(instructionSets[0])
	})
	return p
}

// Uses is what the program reads.
func (p *Program) Uses() Uses { return p.graph.Uses(p.roots...) }

// Runner runs a program, on one goroutine at a time.
type Runner interface {
	// Run works on the rows from one up to another, and appends those that are marked. Each column has at least
	// Padded(to) rows.
	Run(in *Input, from, to int, marked []int32) []int32
}

// NewRunner uses machine code if the processor and the system allow it.
func (p *Program) NewRunner() Runner {
	if native := p.native(); native != nil {
		return native.newRunner()
	}
	return p.newInterpreter()
}

// scalars works out, once in a run, the values that are the same in all rows.
type scalars struct {
	// numbers has a place for each value, and for none at 0. Steps has those that are not constants, in order.
	numbers []float64
	places  map[Value]int
	steps   []scalarStep
}

type scalarStep struct {
	node
	place    int
	operands [3]int
}

func newScalars(g *Graph, roots []Value) *scalars {
	s := &scalars{numbers: make([]float64, 1), places: map[Value]int{}}
	for _, v := range slices.DeleteFunc(g.postorder(roots, nil), g.Varies) {
		n := g.nodes[v]
		s.places[v] = len(s.numbers)
		s.numbers = append(s.numbers, g.number(v))
		if n.op != opConstant {
			s.steps = append(s.steps, scalarStep{n, s.places[v], [3]int{s.places[n.args[0]], s.places[n.args[1]], s.places[n.args[2]]}})
		}
	}
	return s
}

func (s *scalars) update(uniforms []float64) {
	for i := range s.steps {
		step := &s.steps[i]
		if step.op == opUniform {
			s.numbers[step.place] = uniforms[step.detail]
		} else {
			s.numbers[step.place] = step.applyOnce(s.numbers[step.operands[0]], s.numbers[step.operands[1]], s.numbers[step.operands[2]])
		}
	}
}

// broadcast is a scalar repeated for many rows.
type broadcast struct {
	place int
	rows  []float64
}

// repeat fills rows with a value now, if it is a constant, and otherwise adds it to those to fill in each run.
func (s *scalars) repeat(g *Graph, v Value, rows []float64, changing []broadcast) []broadcast {
	if x, constant := g.Number(v); constant {
		Fill(rows, x)
		return changing
	}
	return append(changing, broadcast{s.places[v], rows})
}

// Fill sets all rows to one number.
func Fill(rows []float64, x float64) {
	const short = 16
	for i := range rows[:min(len(rows), short)] {
		rows[i] = x
	}
	for filled := short; filled < len(rows); filled *= 2 {
		copy(rows[filled:], rows[:filled])
	}
}
