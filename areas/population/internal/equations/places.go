package equations

import (
	"fmt"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// givePlace defines where a cell lies, and the size of its population, by names with a suffix.
func (s *scope) givePlace(index vector.Value, shape areas.Shape, suffix string) {
	g := s.graph
	count := func(n int) vector.Value { return g.Constant(float64(n)) }
	line := g.Floor(g.Div(index, count(shape.Columns)))
	for name, v := range map[string]vector.Value{
		"column": g.Mod(index, count(shape.Columns)), "row": g.Mod(line, count(shape.Rows)), "map": g.Floor(g.Div(line, count(shape.Rows))),
		"columns": count(shape.Columns), "rows": count(shape.Rows), "maps": count(shape.Maps), "N": count(shape.Size()),
	} {
		s.given[name+suffix] = counted(v)
	}
}

// Geometry lays a population over its sender.
type Geometry struct {
	Source, Target areas.Shape
	// Wrap joins the sender's opposite edges.
	Wrap bool
	// Stride, unless it is 0, puts the centre of cell n's field at n·Stride + Centre. Otherwise the two sheets are
	// stretched to cover each other.
	Stride, Centre float64
}

// givePair defines the names of index and place for the synapse from sender i to cell j.
func (s *scope) givePair(i, j vector.Value, geometry Geometry) {
	g := s.graph
	s.given["i"] = counted(i)
	s.given["j"] = counted(j)
	s.givePlace(i, geometry.Source, "_pre")
	s.givePlace(j, geometry.Target, "_post")
	dx := geometry.offset(g, s.given["column_pre"].value, s.given["column_post"].value, geometry.Source.Columns, geometry.Target.Columns)
	dy := geometry.offset(g, s.given["row_pre"].value, s.given["row_post"].value, geometry.Source.Rows, geometry.Target.Rows)
	s.given["dx"] = counted(dx)
	s.given["dy"] = counted(dy)
	s.given["distance"] = counted(g.Sqrt(g.Add(g.Mul(dx, dx), g.Mul(dy, dy))))
}

// offset is from the centre of a cell's field to a sender, along one axis, in the sender's cells.
func (geometry Geometry) offset(g *vector.Graph, sender, cell vector.Value, senders, cells int) vector.Value {
	stride, centre := geometry.Stride, geometry.Centre
	if stride == 0 {
		stride = float64(senders) / float64(cells)
		centre = (stride - 1) / 2
	}
	offset := g.Sub(sender, g.Add(g.Scale(cell, stride), g.Constant(centre)))
	if !geometry.Wrap {
		return offset
	}
	half := g.Constant(float64(senders) / 2)
	return g.Sub(g.Mod(g.Add(offset, half), g.Constant(float64(senders))), half)
}

// Wiring compiles formulas of index and place. They may use the constants of a link and of its population.
type Wiring struct {
	Geometry
	link, cells *System
}

// NewWiring is for synapses without equations.
func NewWiring(geometry Geometry) Wiring { return Wiring{geometry, new(System), new(System)} }

// PairFormula has a value for each sender and cell.
type PairFormula struct {
	key     string
	routine *Routine
}

// Quantity compiles the formula of a key.
func (w Wiring) Quantity(key string, f *Formula, d Dimension) (*PairFormula, error) {
	return w.compile(key, func(s *scope) (vector.Value, error) { return s.expect(key, f.root, "it", sort{dimension: d}) })
}

// Chance is the probability of the pairs that meet a condition, and 0 for the others. Either formula may be nil.
func (w Wiring) Chance(condition, probability *Formula) (*PairFormula, error) {
	key := "probability"
	if probability == nil {
		key = "condition"
	}
	return w.compile(key, func(s *scope) (chance vector.Value, err error) {
		g := s.graph
		chance = g.Constant(1)
		if probability != nil {
			chance, err = s.expect("probability", probability.root, "a probability", sort{})
		}
		if condition == nil || err != nil {
			return chance, err
		}
		holds, err := s.expect("condition", condition.root, "a condition", sort{isTruth: true})
		if err != nil {
			return 0, err
		}
		return g.Choose(holds, chance, g.Constant(0)), nil
	})
}

func (w Wiring) newScope() *scope {
	g := vector.NewGraph()
	s := w.link.constantsOnly().newScope(g)
	s.post = w.cells.constantsOnly().newScope(g)
	s.givePair(g.Column(0), g.Uniform(0), w.Geometry)
	return s
}

func (w Wiring) compile(key string, translate func(*scope) (vector.Value, error)) (*PairFormula, error) {
	s := w.newScope()
	v, err := translate(s)
	if err != nil {
		return nil, err
	}
	routine, err := compile(s.graph, []vector.Store{{Slot: 1, Value: v}})
	return &PairFormula{key, routine}, err
}

// Fixed returns the formula's value if all pairs have the same.
func (f *PairFormula) Fixed() (x float64, isFixed bool) {
	if fixed := f.routine.Writes[0].Fixed; fixed != nil {
		return *fixed, true
	}
	return 0, false
}

// Evaluator works a formula out, on one goroutine.
type Evaluator struct {
	key    string
	runner vector.Runner
	input  vector.Input
	seed   engine.Seed
}

// NewEvaluator takes the seed of any draws.
func (f *PairFormula) NewEvaluator(seed engine.Seed) *Evaluator {
	return &Evaluator{f.key, f.routine.NewRunner(), vector.Input{Columns: make([][]float64, 2), Uniforms: make([]float64, 1)}, seed}
}

// At has the value, in SI units, for each of a cell's senders. It is valid until the next call.
func (e *Evaluator) At(cell int, senders []int32) ([]float64, error) {
	in := &e.input
	for slot := range in.Columns {
		if len(in.Columns[slot]) < len(senders) {
			in.Columns[slot] = vector.NewColumn(2 * len(senders))
		}
	}
	for k, sender := range senders {
		in.Columns[0][k] = float64(sender)
	}
	in.Uniforms[0] = float64(cell)
	in.Seed = e.seed.Nth(cell)
	e.runner.Run(in, 0, len(senders), nil)
	values := in.Columns[1][:len(senders)]
	for k, x := range values {
		if math.IsNaN(x - x) {
			return nil, e.Errorf(int(senders[k]), cell, "it is %g; look for a division by zero", x)
		}
	}
	return values, nil
}

// Errorf blames the formula for its value at one pair.
func (e *Evaluator) Errorf(sender, cell int, format string, args ...any) error {
	return errorAt(e.key, 0, "for i = %d and j = %d %s", sender, cell, fmt.Sprintf(format, args...))
}
