package equations

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// CellKeys is how a scenario describes a cell.
type CellKeys struct {
	Equations  *Block             `key:"equations" doc:"A line for each variable: dx/dt = … : unit, x = … : unit for a named expression, or x : unit for a parameter of each cell."`
	Constants  map[string]Formula `key:"constants" varies:"true" doc:"Name → a value with its unit, such as 20ms. It may use other constants."`
	Method     string             `key:"method" default:"auto" oneof:"auto exact euler rk2 rk4 exponential_euler" doc:"How the equations are stepped. auto is exact if they are linear, and otherwise euler."`
	Step       engine.Time        `key:"grid" default:"0.1ms" min:"1ns" max:"1s" doc:"The step, dt."`
	Threshold  *Formula           `key:"threshold" doc:"The condition on which a cell fires. Without it, none does."`
	Reset      *Statements        `key:"reset" doc:"What a spike does to its own cell."`
	Refractory *Formula           `key:"refractory" doc:"How long a cell cannot fire after a spike, or the condition under which it stays so."`
	Start      map[string]Formula `key:"start" doc:"Variable → its value as a trial begins. Any other is 0."`
}

var cellFlags = map[Role][]Flag{Parameter: {Constant, Learned}, Differential: {UnlessRefractory, Learned}, Named: {ConstantOverDt}}

// BuiltIn is a column that follows those of a cell's variables.
type BuiltIn int

const (
	// IndexColumn is i.
	IndexColumn BuiltIn = iota
	// releaseColumn is the first step in which the cell is not refractory.
	releaseColumn
	// LastSpikeColumn is lastspike.
	LastSpikeColumn
	// TaughtColumn is taught.
	TaughtColumn
	// ResultColumn is where a Formula puts its values.
	ResultColumn
	builtIns
)

// LongAgo is lastspike, in seconds, before the first spike, as in Brian2.
const LongAgo = -1e4

// Cells is a population's equations, compiled for trials that learn or for those that do not.
type Cells struct {
	*System
	// Columns is how many the routines use.
	Columns int
	// Lasting sets the variables that start alike in all trials, and then Start sets the others. After those, Derive
	// works out what the steps of a trial have in common.
	Lasting, Start, Derive *Routine
	// Update takes a step. It marks the cells that fire, and those in which a variable has passed Huge or is NaN.
	Update *Routine
	// Fire makes a cell refractory, and Reset is its key's statements.
	Fire, Reset *Routine
	Decays      []Decay

	keys     *CellKeys
	shape    areas.Shape
	learning bool
}

// Huge is the size from which a variable counts as infinite. The sum of any variables below it is finite.
const Huge = math.MaxFloat64 / (2 * mostDefinitions)

// NewCells takes the names of the variables whose first values come from a file.
func NewCells(keys *CellKeys, shape areas.Shape, fromFile []string, learning bool) (*Cells, error) {
	system, err := newSystem(keys.Equations.Definitions(), cellFlags, keys.Constants, nil)
	if err != nil {
		return nil, err
	}
	c := &Cells{System: system, Columns: len(system.Variables) + int(builtIns), keys: keys, shape: shape, learning: learning}
	for _, part := range []func() error{
		c.checkKeys,
		func() error { return c.newScope(vector.NewGraph()).checkNamed() },
		c.compileUpdate,
		c.compileSpike,
		func() error { return c.compileStarts(fromFile) },
	} {
		if err := part(); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// Slot is that of a built-in column.
func (c *Cells) Slot(column BuiltIn) int { return len(c.Variables) + int(column) }

func (c *Cells) checkKeys() error {
	for _, d := range c.Variables {
		if d.Has(UnlessRefractory) && c.keys.Refractory == nil {
			return d.Errorf("%s waits while a cell is refractory, but none ever is; add the key refractory, or remove the flag", d.Name)
		}
	}
	if c.keys.Threshold == nil && (c.keys.Reset != nil || c.keys.Refractory != nil) {
		return param.Errorf("", "reset and refractory follow a spike, but no cell ever fires; add a threshold, or remove them")
	}
	return nil
}

func (c *Cells) newScope(g *vector.Graph) *scope {
	s := c.System.newScope(g)
	s.values = columnsFrom(g, 0, len(c.Variables))
	s.mayChange = func(d *Definition) vector.Value { return g.Truth(c.learning || !d.Has(Learned)) }
	s.giveTime(c.keys.Step)
	s.given["i"] = counted(g.Column(c.Slot(IndexColumn)))
	s.given["lastspike"] = measured(g.Column(c.Slot(LastSpikeColumn)), Time)
	s.given["taught"] = counted(g.Column(c.Slot(TaughtColumn)))
	s.given["not_refractory"] = truthOf(g.Truth(true))
	if c.keys.Refractory != nil {
		s.given["not_refractory"] = truthOf(g.AtMost(g.Column(c.Slot(releaseColumn)), g.Uniform(StepUniform)))
	}
	s.givePlace(s.given["i"].value, c.shape, "")
	return s
}

func (s *scope) giveTime(step engine.Time) {
	s.given["t"] = measured(s.graph.Uniform(TimeUniform), Time)
	s.given["dt"] = measured(s.graph.Constant(step.Seconds()), Time)
}

// newInputScope is for what spikes do to a cell. While it is refractory, they cannot change the variables that wait.
func (c *Cells) newInputScope(g *vector.Graph) *scope {
	s := c.newScope(g)
	mayLearn := s.mayChange
	s.mayChange = func(d *Definition) vector.Value {
		if d.Has(UnlessRefractory) {
			return g.And(mayLearn(d), s.given["not_refractory"].value)
		}
		return mayLearn(d)
	}
	return s
}

// refractory is a time, or a condition.
func (c *Cells) refractory(s *scope) (term, error) {
	if c.keys.Refractory == nil {
		return measured(s.graph.Constant(0), Time), nil
	}
	t, err := s.translateKey("refractory", c.keys.Refractory.root)
	if err != nil || t.isTruth {
		return t, err
	}
	if seconds, isConstant := s.graph.Number(t.value); isConstant && seconds < 0 {
		return t, param.Errorf("refractory", "it is negative; write 0ms or more")
	}
	if _, err := s.convert("refractory", c.keys.Refractory.root, t, "it", sort{dimension: Time}); err != nil {
		return t, err
	}
	uses := s.graph.Uses(t.value)
	if uses.Draws || len(uses.Uniforms) == 0 && !slices.ContainsFunc(uses.Columns, c.changes) {
		return t, nil
	}
	// A period that may change while it lasts is looked at in every step.
	g, dt := s.graph, s.given["dt"].value
	since := g.Sub(s.given["t"].value, s.given["lastspike"].value)
	return truthOf(g.Less(wholeSteps(g, since, dt), wholeSteps(g, t.value, dt))), nil
}

// changes reports whether a column may change within a trial.
func (c *Cells) changes(slot int) bool {
	return slot != c.Slot(IndexColumn) && (slot >= len(c.Variables) || !c.Variables[slot].Has(Constant))
}

func (c *Cells) compileUpdate() error {
	g := vector.NewGraph()
	s := c.newScope(g)
	stays, err := c.refractory(s)
	if err != nil {
		return err
	}
	release := g.Column(c.Slot(releaseColumn))
	if stays.isTruth {
		release = g.Choose(stays.value, release, g.Constant(0))
		s.given["not_refractory"] = truthOf(g.AtMost(release, g.Uniform(StepUniform)))
		clear(s.expanded)
	}
	free := s.given["not_refractory"].value
	next, err := s.step(c.keys.Method, c.keys.Step.Seconds(), free)
	if err != nil {
		return err
	}
	fires := g.Truth(false)
	if c.keys.Threshold != nil {
		fires, err = s.later(next, s.given["t"].value).expect("threshold", c.keys.Threshold.root, "a threshold", sort{isTruth: true})
		if err != nil {
			return err
		}
	}
	c.findDecays(g, next)
	stores := withoutUnchanged(g, storesOf(next, 0))
	for _, decay := range c.Decays {
		stores = slices.DeleteFunc(stores, func(s vector.Store) bool { return s.Slot == decay.Slot })
	}
	mark := g.Or(anyNotFinite(g, stores), g.And(free, fires))
	return c.finishUpdate(g, withoutUnchanged(g, append(stores, vector.Store{Slot: c.Slot(releaseColumn), Value: release})), mark)
}

func (c *Cells) finishUpdate(g *vector.Graph, stores []vector.Store, mark vector.Value) error {
	roots := []vector.Value{mark}
	for _, s := range stores {
		roots = append(roots, s.Value)
	}
	roots, err := c.hoist(g, c.scaled(g, roots...))
	if err != nil {
		return err
	}
	for i := range stores {
		stores[i].Value = roots[1+i]
	}
	c.Update, err = newRoutine(g, stores, roots[0])
	return err
}

// hoist moves into Derive whatever follows from a cell's index and its constant parameters.
func (c *Cells) hoist(g *vector.Graph, roots []vector.Value) (hoisted []vector.Value, err error) {
	var derived []vector.Store
	isFixed := func(slot int) bool { return !c.changes(slot) }
	hoisted = g.Hoist(roots, isFixed, func(part vector.Value) vector.Value {
		derived = append(derived, vector.Store{Slot: c.Columns, Value: part})
		c.Columns++
		return g.Column(c.Columns - 1)
	})
	c.Derive, err = compile(g, derived)
	return hoisted, err
}

// compileSpike counts the refractory period from the start of the step in which the cell fired, as Brian2 does.
func (c *Cells) compileSpike() error {
	g := vector.NewGraph()
	s := c.newScope(g)
	period, err := c.refractory(s)
	if err != nil {
		return err
	}
	const untilReleased = 1e30
	steps := g.Constant(untilReleased)
	if !period.isTruth {
		steps = g.Max(g.Constant(1), wholeSteps(g, period.value, s.given["dt"].value))
	}
	c.Fire, err = compile(g, []vector.Store{
		{Slot: c.Slot(releaseColumn), Value: g.Add(g.Uniform(StepUniform), steps)}, {Slot: c.Slot(LastSpikeColumn), Value: g.Uniform(TimeUniform)},
	})
	if err != nil {
		return err
	}
	if err := s.execute("reset", c.keys.Reset); err != nil {
		return err
	}
	c.Reset, err = compileAdding(g, storesOf(s.values, 0), len(c.Variables))
	return err
}

func (c *Cells) compileStarts(fromFile []string) (err error) {
	if err := c.checkStarts(c.keys.Start, fromFile); err != nil {
		return err
	}
	isRead := func(d *Definition) bool { return slices.Contains(fromFile, d.Name) }
	lasts := func(d *Definition) bool { return d.Has(Constant) || d.Has(Learned) }
	c.Lasting, err = c.compileStart(isRead, lasts)
	if err == nil {
		c.Start, err = c.compileStart(func(d *Definition) bool { return isRead(d) || lasts(d) }, func(*Definition) bool { return true })
	}
	return err
}

func (c *Cells) compileStart(isSet, wanted func(*Definition) bool) (*Routine, error) {
	s := c.newScope(vector.NewGraph())
	s.starts = c.keys.Start
	for k, d := range c.Variables {
		if !isSet(d) {
			s.values[k] = 0
		}
	}
	var stores []vector.Store
	for k, d := range c.Variables {
		v, err := s.variable(k, token{text: d.Name})
		if err != nil {
			return nil, err
		}
		if wanted(d) {
			stores = append(stores, vector.Store{Slot: k, Value: v})
		}
	}
	return compile(s.graph, stores)
}

// Reading is a routine that fills the ResultColumn, in its unit.
type Reading struct {
	*Routine
	// Unit is that of a formula which is one name, and otherwise the SI unit.
	Unit Unit
	// Varies says that cells may differ.
	Varies bool
}

// Name compiles a variable or a named expression.
func (c *Cells) Name(name string) (Reading, error) {
	return c.Formula("equations", &Formula{name, &expression{token: token{kind: nameToken, text: name}}}, nil)
}

// Formula compiles that of a key. It is read in a unit of its own if wanted is nil.
func (c *Cells) Formula(key string, f *Formula, wanted *Unit) (r Reading, err error) {
	s := c.newScope(vector.NewGraph())
	t, err := s.translateKey(key, f.root)
	if err != nil {
		return r, err
	}
	r.Unit.Dimension = t.dimension
	if wanted != nil {
		r.Unit = *wanted
	}
	v, err := s.convert(key, f.root, t, "it", sort{dimension: r.Unit.Dimension})
	if err != nil {
		return r, err
	}
	for _, d := range c.keys.Equations.Definitions() {
		if wanted == nil && f.root.isName() && d.Name == f.root.text {
			r.Unit = d.Unit
		}
	}
	r.Varies = s.graph.Varies(v)
	r.Routine, err = compile(s.graph, []vector.Store{{Slot: c.Slot(ResultColumn), Value: s.graph.Scale(c.scaled(s.graph, v)[0], r.Unit.PerSI())}})
	return r, err
}

// Input compiles what a spike from outside does to a cell.
func (c *Cells) Input(key string, statements *Statements) (*Routine, error) {
	s := c.newInputScope(vector.NewGraph())
	if err := s.execute(key, statements); err != nil {
		return nil, err
	}
	return compileAdding(s.graph, storesOf(s.values, 0), len(c.Variables))
}
