package equations

import (
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// unitRule says what a function does with the dimension that its arguments share.
type unitRule int

const (
	needsPlain unitRule = iota
	keepsUnit
	dropsUnit
	halvesUnit
)

type function struct {
	arguments int
	rule      unitRule
	apply     func(c call) vector.Value
}

// call is a function's arguments. Its site tells one place in the text from all others.
type call struct {
	*vector.Graph
	x, y, z vector.Value
	site    engine.Seed
}

func library(f vector.Function) function {
	return function{1, needsPlain, func(c call) vector.Value { return c.Call(f, c.x) }}
}

var functions = map[string]function{
	"exp":    {1, needsPlain, func(c call) vector.Value { return c.Exp(c.x) }},
	"expm1":  {1, needsPlain, func(c call) vector.Value { return c.Expm1(c.x) }},
	"exprel": {1, needsPlain, func(c call) vector.Value { return c.Exprel(c.x) }},
	"sinh":   {1, needsPlain, func(c call) vector.Value { return c.Scale(c.Sub(c.Expm1(c.x), c.Expm1(c.Scale(c.x, -1))), 0.5) }},
	"cosh":   {1, needsPlain, func(c call) vector.Value { return c.Scale(c.Add(c.Exp(c.x), c.Exp(c.Scale(c.x, -1))), 0.5) }},
	"tanh":   {1, needsPlain, call.tanh},
	"log":    library(vector.Log), "log10": library(vector.Log10), "log1p": library(vector.Log1p),
	"sin": library(vector.Sin), "cos": library(vector.Cos), "tan": library(vector.Tan),
	"arcsin": library(vector.Asin), "arccos": library(vector.Acos), "arctan": library(vector.Atan),
	"arctan2":  {2, dropsUnit, func(c call) vector.Value { return c.Call(vector.Atan2, c.x, c.y) }},
	"sqrt":     {1, halvesUnit, func(c call) vector.Value { return c.Sqrt(c.x) }},
	"abs":      {1, keepsUnit, func(c call) vector.Value { return c.Abs(c.x) }},
	"sign":     {1, dropsUnit, call.sign},
	"floor":    {1, needsPlain, func(c call) vector.Value { return c.Floor(c.x) }},
	"ceil":     {1, needsPlain, func(c call) vector.Value { return c.Sub(c.Constant(0), c.Floor(c.Scale(c.x, -1))) }},
	"int":      {1, needsPlain, func(c call) vector.Value { return c.Mul(c.sign(), c.Floor(c.Abs(c.x))) }},
	"clip":     {3, keepsUnit, func(c call) vector.Value { return c.Min(c.z, c.Max(c.y, c.x)) }},
	"min":      {2, keepsUnit, func(c call) vector.Value { return c.Min(c.y, c.x) }},
	"max":      {2, keepsUnit, func(c call) vector.Value { return c.Max(c.y, c.x) }},
	"timestep": {2, dropsUnit, func(c call) vector.Value { return wholeSteps(c.Graph, c.x, c.y) }},
	"rand":     {0, needsPlain, func(c call) vector.Value { return c.Rand(c.site) }},
	"randn":    {0, needsPlain, func(c call) vector.Value { return c.Normal(c.site) }},
	"poisson":  {1, needsPlain, func(c call) vector.Value { return c.Poisson(c.site, c.x) }},
}

// tanh is (e²ˣ − 1)/(e²ˣ + 1). It is 1 to the last digit long before that would overflow.
func (c call) tanh() vector.Value {
	grown := c.Expm1(c.Scale(c.Min(c.Constant(20), c.x), 2))
	return c.Div(grown, c.Add(grown, c.Constant(2)))
}

func (c call) sign() vector.Value {
	zero := c.Constant(0)
	return c.Choose(c.Less(zero, c.x), c.Constant(1), c.Choose(c.Less(c.x, zero), c.Constant(-1), zero))
}

// wholeSteps allows a thousandth of a step for rounding, as Brian2 does.
func wholeSteps(g *vector.Graph, span, step vector.Value) vector.Value {
	return g.Floor(g.Add(g.Div(span, step), g.Constant(1e-3)))
}

func (s *scope) call(e *expression, args []term) (term, error) {
	f, known := functions[e.text]
	if !known {
		return term{}, s.errorf(e.at, "there is no function %s; write * for a product, or %s", e.text, param.Suggest(e.text, slices.Sorted(maps.Keys(functions))))
	}
	if len(args) != f.arguments {
		return term{}, s.errorf(e.at, "%s is given %d values; write %s(%s)", e.text, len(args), e.text, []string{"", "x", "x, y", "x, low, high"}[f.arguments])
	}
	common, err := s.alike(e, args...)
	if err != nil {
		return term{}, err
	}
	var values [3]vector.Value
	for i, arg := range args {
		values[i] = s.number(arg)
	}
	result := counted(f.apply(call{s.graph, values[0], values[1], values[2], engine.Seed(e.at).For(s.key)}))
	switch d := common.dimension; {
	case f.rule == needsPlain && d != Dimensionless:
		return term{}, s.errorf(e.args[0].start(), "%s takes a plain number, but this is %s; %s", e.text, d, d.cure(Dimensionless))
	case f.rule == keepsUnit:
		result.sort = common
	case f.rule == halvesUnit:
		result.dimension = Dimensionless.times(d, 0.5)
	}
	return result, nil
}
