package equations

import (
	"strconv"

	"github.com/ventral-sim/ventral/areas/population/internal/vector"
)

func (s *scope) translate(e *expression) (term, error) {
	switch {
	case e.kind == numberToken:
		return term{s.graph.Constant(e.unit.ToSI(e.number)), sort{dimension: e.unit.Dimension, anyUnit: e.number == 0 && e.unit == plain}}, nil
	case e.isName():
		return s.lookUp(e.token)
	}
	args := make([]term, len(e.args))
	for i, arg := range e.args {
		var err error
		args[i], err = s.translate(arg)
		if err != nil {
			return term{}, err
		}
	}
	switch {
	case e.isCall:
		return s.call(e, args)
	case e.text == "and" || e.text == "or" || e.text == "not":
		return s.logic(e, args)
	case len(args) == 1:
		return s.signed(e, args[0]), nil
	case e.text == "**":
		return s.power(e, args[0], args[1])
	case e.text == "*" || e.text == "/":
		return s.product(e, args[0], args[1]), nil
	}
	return s.ofLikes(e, args[0], args[1])
}

func (s *scope) logic(e *expression, args []term) (term, error) {
	for i, arg := range args {
		if _, err := s.convert(s.key, e.args[i], arg, "what "+e.text+" takes", sort{isTruth: true}); err != nil {
			return term{}, err
		}
	}
	switch e.text {
	case "and":
		return truthOf(s.graph.And(args[0].value, args[1].value)), nil
	case "or":
		return truthOf(s.graph.Or(args[0].value, args[1].value)), nil
	}
	return truthOf(s.graph.Not(args[0].value)), nil
}

func (s *scope) signed(e *expression, a term) term {
	signed := term{s.number(a), sort{dimension: a.dimension, anyUnit: a.anyUnit}}
	if e.text == "-" {
		signed.value = s.graph.Scale(signed.value, -1)
	}
	return signed
}

func (s *scope) product(e *expression, a, b term) term {
	g := s.graph
	result := measured(g.Mul(s.number(a), s.number(b)), a.dimension.times(b.dimension, 1))
	if e.text == "/" {
		result = measured(g.Div(s.number(a), s.number(b)), a.dimension.times(b.dimension, -1))
	}
	// 9*ms must be the very number that t is at 9 ms, and 9 × 0.001 is not.
	_, byUnit := unitNamed(e.args[1].text)
	if x, isConstant := g.Number(result.value); isConstant && byUnit && e.args[1].isName() {
		decimal, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
		result.value = g.Constant(decimal)
	}
	return result
}

func (s *scope) power(e *expression, base, exponent term) (term, error) {
	n, isConstant := s.graph.Number(s.number(exponent))
	switch {
	case exponent.dimension != Dimensionless:
		return term{}, s.errorf(e.args[1].start(), "a power must be a plain number, but this is %s; %s", exponent.dimension, exponent.dimension.cure(Dimensionless))
	case base.dimension == Dimensionless:
		return counted(s.graph.Power(s.number(base), s.number(exponent))), nil
	case !isConstant:
		return term{}, s.errorf(e.at, "the power varies, so the base must be a plain number, but it is %s; %s", base.dimension, base.dimension.cure(Dimensionless))
	}
	return measured(s.graph.Power(base.value, s.number(exponent)), Dimensionless.times(base.dimension, n)), nil
}

// alike returns the dimension that all the operands of an operator or a function must share.
func (s *scope) alike(e *expression, args ...term) (sort, error) {
	common := sort{anyUnit: true}
	for i, arg := range args {
		switch {
		case arg.anyUnit:
		case common.anyUnit:
			common = sort{dimension: arg.dimension}
		case arg.dimension == common.dimension:
		case common.dimension == Dimensionless:
			return common, s.errorf(e.at, "%s joins a plain number to what is %s; give the first a unit, such as %s, or divide the second by one",
				e.text, arg.dimension, arg.dimension.unitName(true))
		default:
			return common, s.errorf(e.args[i].start(), "this is %s, but %s joins it to what is %s; %s", arg.dimension, e.text, common.dimension, arg.dimension.cure(common.dimension))
		}
	}
	return common, nil
}

// ofLikes applies an operator whose operands have one dimension.
func (s *scope) ofLikes(e *expression, left, right term) (term, error) {
	g, a, b := s.graph, s.number(left), s.number(right)
	common, err := s.alike(e, left, right)
	var holds vector.Value
	switch e.text {
	case "+":
		return term{g.Add(a, b), common}, err
	case "-":
		return term{g.Sub(a, b), common}, err
	case "%":
		return term{g.Mod(a, b), common}, err
	case "//":
		return counted(g.Floor(g.Div(a, b))), err
	case "<":
		holds = g.Less(a, b)
	case "<=":
		holds = g.AtMost(a, b)
	case ">":
		holds = g.Less(b, a)
	case ">=":
		holds = g.AtMost(b, a)
	case "==":
		holds = g.Equal(a, b)
	default:
		holds = g.Not(g.Equal(a, b))
	}
	return truthOf(holds), err
}
