package equations

import (
	"slices"
	"strconv"
)

// expression is a number, a name, a call or an operator with its operands.
type expression struct {
	token
	args   []*expression
	isCall bool
	// number is that of a literal, whose unit follows it if it has one.
	number float64
	unit   Unit
}

// start is where the expression's text begins.
func (e *expression) start() int {
	if len(e.args) > 0 {
		return min(e.at, e.args[0].start())
	}
	return e.at
}

func (e *expression) isName() bool { return e.kind == nameToken && !e.isCall && len(e.args) == 0 }

func (e *expression) appendNames(names []string) []string {
	if e.isName() {
		return append(names, e.text)
	}
	for _, arg := range e.args {
		names = arg.appendNames(names)
	}
	return names
}

type parser struct {
	tokens       []token
	depth, terms int
}

func newParser(text []byte) (*parser, error) {
	tokens, err := split(string(text))
	return &parser{tokens: tokens}, err
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) next() token {
	t := p.tokens[0]
	if t.kind != endToken {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) sees(texts ...string) bool { return slices.Contains(texts, p.peek().text) }

func (p *parser) takes(text string) bool {
	found := p.sees(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) errorf(format string, args ...any) error {
	return errorAt("", p.peek().at, format, args...)
}

// levels has Python's binary operators, from the loosest. Between them come not, and the signs.
var levels = [][]string{{"or"}, {"and"}, {"<", "<=", ">", ">=", "==", "!="}, {"+", "-"}, {"*", "/", "//", "%"}}

const comparisons = 2

func (p *parser) expression() (*expression, error) {
	p.terms = 0
	return p.level(0)
}

func (p *parser) level(level int) (*expression, error) {
	switch {
	case level == len(levels):
		return p.power()
	case level == comparisons && p.sees("not"):
		return p.prefixed(level)
	}
	left, err := p.level(level + 1)
	for count := 0; err == nil && p.sees(levels[level]...); count++ {
		if level == comparisons && count > 0 {
			return nil, p.errorf("comparisons cannot be chained; write a < b and b < c")
		}
		joined := &expression{token: p.next(), args: []*expression{left, nil}}
		joined.args[1], err = p.level(level + 1)
		left = joined
	}
	return left, err
}

func (p *parser) prefixed(level int) (*expression, error) {
	operator := p.next()
	operand, err := p.nested(level)
	return &expression{token: operator, args: []*expression{operand}}, err
}

func (p *parser) nested(level int) (*expression, error) {
	if p.depth == mostDepth {
		return nil, p.errorf("this is nested more than %d deep; give a part of it a name", mostDepth)
	}
	p.depth++
	defer func() { p.depth-- }()
	return p.level(level)
}

func (p *parser) power() (*expression, error) {
	if p.sees("-", "+") {
		return p.prefixed(len(levels))
	}
	base, err := p.operand()
	if err != nil || !p.sees("**") {
		return base, err
	}
	operator := p.next()
	exponent, err := p.nested(len(levels))
	return &expression{token: operator, args: []*expression{base, exponent}}, err
}

func (p *parser) operand() (*expression, error) {
	p.terms++
	switch first := p.peek(); {
	case p.terms > mostTerms:
		return nil, p.errorf("the expression has over %d terms; give parts of it names", mostTerms)
	case first.kind == numberToken:
		return p.literal()
	case first.kind == nameToken && !p.sees("and", "or", "not"):
		return p.nameOrCall()
	case p.takes("("):
		inner, err := p.nested(0)
		if err != nil {
			return nil, err
		}
		return inner, p.close(first)
	}
	return nil, p.errorf("expected a number, a name or a bracket, not %s; complete the expression", p.peek())
}

func (p *parser) close(open token) error {
	switch {
	case p.takes(")"):
		return nil
	case p.peek().kind == endToken:
		return errorAt("", open.at, "this bracket is not closed; add ), or inside {…} put the whole value in quotes, since a comma ends it there")
	case p.sees(":") || p.peek().startsLine:
		return errorAt("", open.at, "this bracket is not closed; add )")
	}
	return p.unexpected(")")
}

func (p *parser) unexpected(wanted string) error {
	switch {
	case p.sees("="):
		return p.errorf("expected %s, not =; write == to compare, and each statement on a line of its own", wanted)
	case p.sees(")"):
		return p.errorf("this closes no bracket; remove it")
	}
	return p.errorf("expected an operator or %s, not %s; write * for a product", wanted, p.peek())
}

// literal reads a number with any unit that follows it on its line, as in 200pF or 20000um**2.
func (p *parser) literal() (*expression, error) {
	e := &expression{token: p.next(), unit: plain}
	number, err := strconv.ParseFloat(e.text, 64)
	if err != nil {
		return nil, errorAt("", e.at, "%.40s is too large; write less than 1e308", e.text)
	}
	e.number = number
	if _, isUnit := unitNamed(p.peek().text); isUnit && !p.peek().startsLine {
		e.unit, err = p.unitPower()
	}
	return e, err
}

func (p *parser) nameOrCall() (*expression, error) {
	e := &expression{token: p.next()}
	open := p.peek()
	e.isCall = p.takes("(")
	if !e.isCall || p.takes(")") {
		return e, nil
	}
	for more := true; more; more = p.takes(",") {
		arg, err := p.nested(0)
		if err != nil {
			return nil, err
		}
		e.args = append(e.args, arg)
	}
	return e, p.close(open)
}

// Formula is an expression as the value of a key.
type Formula struct {
	text string
	root *expression
}

func (f Formula) String() string { return f.text }

// UnmarshalText checks only the syntax.
func (f *Formula) UnmarshalText(text []byte) error {
	p, err := newParser(text)
	if err != nil {
		return err
	}
	f.text = string(text)
	f.root, err = p.expression()
	if err == nil && p.peek().kind != endToken {
		return p.unexpected("the end")
	}
	return err
}

// Form implements param.Value.
func (Formula) Form() string { return "formula" }

// Number returns a formula that is one number without a unit.
func (f *Formula) Number() (x float64, isNumber bool) {
	e, sign := f.root, 1.0
	if len(e.args) == 1 && !e.isCall && e.text == "-" {
		e, sign = e.args[0], -1
	}
	return sign * e.number, e.kind == numberToken && e.unit == plain
}

// Statements are assignments, as the value of a key.
type Statements struct{ list []statement }

type statement struct {
	target, operator token
	value            *expression
}

// UnmarshalText checks only the syntax.
func (s *Statements) UnmarshalText(text []byte) error {
	p, err := newParser(text)
	s.list = nil
	for err == nil && p.peek().kind != endToken {
		if len(s.list) == mostDefinitions {
			return p.errorf("there are over %d statements; use fewer", mostDefinitions)
		}
		var next statement
		next, err = p.statement()
		s.list = append(s.list, next)
	}
	return err
}

// Form implements param.Value.
func (Statements) Form() string { return "statements" }

func (p *parser) statement() (s statement, err error) {
	s.target = p.next()
	if s.target.kind != nameToken || !p.sees("=", "+=", "-=", "*=", "/=") {
		return s, errorAt("", s.target.at, "a statement sets a variable; write one such as v = -60*mV or g += 1*nS")
	}
	s.operator = p.next()
	s.value, err = p.expression()
	if err == nil && !p.takes(";") && !p.peek().startsLine {
		err = p.errorf("expected an operator or the end of the line, not %s; write * for a product, and ; between statements", p.peek())
	}
	return s, err
}
