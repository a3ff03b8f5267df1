package equations

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// sort is what kind of thing an expression is.
type sort struct {
	dimension Dimension
	isTruth   bool
	// anyUnit marks a written 0 or inf, which fits every dimension.
	anyUnit bool
}

// term is a checked expression.
type term struct {
	value vector.Value
	sort
}

func measured(v vector.Value, d Dimension) term { return term{v, sort{dimension: d}} }
func counted(v vector.Value) term               { return term{value: v} }
func truthOf(v vector.Value) term               { return term{v, sort{isTruth: true}} }

// scope gives a system's names values in a graph, and so can translate expressions.
type scope struct {
	*System
	graph *vector.Graph
	// values has that of each variable. One that is 0 is yet to be worked out from its start.
	values []vector.Value
	starts map[string]Formula
	// formulas are constants that are being worked out.
	formulas map[string]Formula
	// given has the built-in names.
	given map[string]term
	// post is that of the cell at a synapse's end.
	post *scope
	// stepStart, within a step of a method, is the scope in which the step began.
	stepStart *scope
	// mayChange gives the condition under which a statement can set a variable.
	mayChange func(d *Definition) vector.Value

	// key holds the text being translated. Noise is allowed there if noiseScale, 1/√dt, is not 0.
	key        string
	noiseScale float64
	// expanded remembers the named expressions, and open lists those being expanded.
	expanded map[string]term
	open     []string
}

func (s *System) newScope(g *vector.Graph) *scope {
	return &scope{System: s, graph: g, given: map[string]term{}, expanded: map[string]term{}}
}

// later is the scope at another state and time within a step.
func (s *scope) later(values []vector.Value, time vector.Value) *scope {
	moved := *s
	moved.values = values
	moved.given = maps.Clone(s.given)
	moved.given["t"] = measured(time, Time)
	moved.expanded = map[string]term{}
	moved.stepStart = s
	return &moved
}

func (s *scope) errorf(at int, format string, args ...any) error {
	return errorAt(s.key, at, format, args...)
}

func (s *scope) translateKey(key string, e *expression) (term, error) {
	outerKey := s.key
	s.key = key
	defer func() { s.key = outerKey }()
	return s.translate(e)
}

// expect translates the text of a key, which is called what, and must be of a sort.
func (s *scope) expect(key string, e *expression, what string, wanted sort) (vector.Value, error) {
	t, err := s.translateKey(key, e)
	if err != nil {
		return 0, err
	}
	return s.convert(key, e, t, what, wanted)
}

func (s *scope) convert(key string, e *expression, t term, what string, wanted sort) (vector.Value, error) {
	number, isConstant := s.graph.Number(t.value)
	switch {
	case wanted.isTruth && !t.isTruth:
		return 0, errorAt(key, e.start(), "%s must be true or false; write a comparison, such as v > -50*mV", what)
	case wanted.isTruth:
		return t.value, nil
	case t.dimension != wanted.dimension && !t.anyUnit:
		return 0, errorAt(key, e.start(), "%s must be %s, but this is %s; %s", what, wanted.dimension, t.dimension, t.dimension.cure(wanted.dimension))
	case isConstant && !t.isTruth && (math.IsNaN(number) || math.IsInf(number, 0)):
		return 0, errorAt(key, e.start(), "%s comes to %g; look for a division by zero", what, number)
	}
	return s.number(t), nil
}

// number counts a truth value as 0 or 1.
func (s *scope) number(t term) vector.Value {
	if t.isTruth {
		return s.graph.Choose(t.value, s.graph.Constant(1), s.graph.Constant(0))
	}
	return t.value
}

func (d *Definition) sort() sort { return sort{dimension: d.Unit.Dimension, isTruth: d.isTruth} }

// stored is expect for what is to be kept in a variable.
func (s *scope) stored(key string, e *expression, d *Definition) (vector.Value, error) {
	v, err := s.expect(key, e, d.Name, d.sort())
	return s.number(term{v, sort{isTruth: d.isTruth && err == nil}}), err
}

func (s *scope) lookUp(name token) (term, error) {
	g := s.graph
	if t, found, err := s.own(name); found {
		return t, err
	}
	if t, found := s.given[name.text]; found {
		return t, nil
	}
	if s.post != nil {
		bare, explicit := strings.CutSuffix(name.text, "_post")
		if t, found, err := s.post.own(token{text: bare}); found {
			return t, err
		}
		if t, found := s.post.given[bare]; found && (explicit || bare == "not_refractory") {
			return t, nil
		}
	}
	if u, found := unitNamed(name.text); found && len(name.text) > 1 {
		return measured(g.Constant(u.ToSI(1)), u.Dimension), nil
	}
	switch {
	case name.text == "True" || name.text == "False":
		return truthOf(g.Truth(name.text == "True")), nil
	case numbers[name.text] != 0:
		return term{g.Constant(numbers[name.text]), sort{anyUnit: name.text == "inf"}}, nil
	case isNoise(name.text) && s.noiseScale != 0:
		return measured(g.Scale(g.Normal(engine.Seed(0).For(name.text)), s.noiseScale), Dimension{2: -0.5}), nil
	}
	return term{}, s.errorf(name.at, "there is no %s here; %s", name.text, s.cureFor(name.text))
}

var numbers = map[string]float64{"pi": math.Pi, "e": math.E, "inf": math.Inf(1), "deg": math.Pi / 180}

func (s *scope) cureFor(name string) string {
	known := slices.Concat(s.names(), slices.Sorted(maps.Keys(s.formulas)), slices.Sorted(maps.Keys(s.given)))
	if s.post != nil {
		known = append(known, s.post.names()...)
	}
	u, isUnit := unitNamed(name)
	_, isFunction := functions[name]
	switch {
	case isNoise(name):
		return "noise belongs in a differential equation, so elsewhere write randn()"
	case name == "true" || name == "false":
		return "write True or False, or leave the key out"
	case isFunction:
		return "it is a function, so write " + name + "(…)"
	case isUnit:
		return "define it under constants, or for the unit write " + u.unitName(false)
	case strings.HasSuffix(name, "_pre") && s.post != nil:
		known = slices.DeleteFunc(known, func(each string) bool { return !strings.HasSuffix(each, "_pre") })
		return "a synapse knows of its sender only what its link carries, and its place: " + strings.Join(known, ", ")
	}
	return "define it under constants or in the equations, or " + param.Suggest(name, append(known, commonUnits...))
}

// own looks among the system's names.
func (s *scope) own(name token) (t term, found bool, err error) {
	g := s.graph
	if q, ok := s.constants[name.text]; ok {
		return term{g.Constant(q.number), q.sort}, true, nil
	}
	if f, ok := s.formulas[name.text]; ok {
		t, err = s.expand(name, func() (term, error) { return s.translateKey("constants."+name.text, f.root) })
		return t, true, err
	}
	if d, ok := s.named[name.text]; ok {
		if d.Has(ConstantOverDt) && s.stepStart != nil {
			return s.stepStart.own(name)
		}
		t, err = s.expand(name, func() (term, error) {
			v, err := s.expect("equations", d.value, d.Name, d.sort())
			return term{v, d.sort()}, err
		})
		return t, true, err
	}
	k := s.Index(name.text)
	if k < 0 {
		return t, false, nil
	}
	v, err := s.variable(k, name)
	if err == nil && s.Variables[k].isTruth {
		v = g.Not(g.Equal(v, g.Constant(0)))
	}
	return term{v, s.Variables[k].sort()}, true, err
}

func (s *scope) variable(k int, name token) (vector.Value, error) {
	if s.values[k] != 0 {
		return s.values[k], nil
	}
	start, given := s.starts[name.text]
	if !given {
		return s.graph.Constant(0), nil
	}
	t, err := s.expand(name, func() (term, error) {
		v, err := s.stored("start."+name.text, start.root, s.Variables[k])
		return counted(v), err
	})
	return t.value, err
}

// expand translates a name's definition once, and refuses a loop of them.
func (s *scope) expand(name token, translate func() (term, error)) (term, error) {
	if t, done := s.expanded[name.text]; done {
		return t, nil
	}
	if first := slices.Index(s.open, name.text); first >= 0 {
		loop := strings.Join(append(slices.Clone(s.open[first:]), name.text), " → ")
		return term{}, s.errorf(name.at, "%s is defined by itself (%s); write one of these without the next, or give it a differential equation", name.text, loop)
	}
	noiseScale := s.noiseScale
	s.noiseScale = 0
	s.open = append(s.open, name.text)
	t, err := translate()
	s.open = s.open[:len(s.open)-1]
	s.noiseScale = noiseScale
	s.expanded[name.text] = t
	return t, err
}

// checkNamed translates each named expression, used or not.
func (s *scope) checkNamed() error {
	for _, d := range slices.SortedFunc(maps.Values(s.named), func(a, b *Definition) int { return a.at - b.at }) {
		if _, err := s.lookUp(token{text: d.Name}); err != nil {
			return err
		}
	}
	return nil
}
