package equations

import (
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
)

// Role tells what a line of the equations defines.
type Role int

// A Parameter has a value for each cell or synapse, and no equation. A Named expression has no value of its own.
const (
	Parameter Role = iota
	Differential
	Named
)

// Flag is a word in brackets after a unit.
type Flag string

// The flags. All but Learned are Brian2's.
const (
	UnlessRefractory Flag = "unless refractory"
	Constant         Flag = "constant"
	ConstantOverDt   Flag = "constant over dt"
	Learned          Flag = "learned"
	EventDriven      Flag = "event-driven"
	ClockDriven      Flag = "clock-driven"
	Summed           Flag = "summed"
	Shared           Flag = "shared"
)

// Definition is one line of the equations.
type Definition struct {
	Name string
	Role Role
	Unit Unit
	// UnitText is the unit as it was written.
	UnitText string

	at    int
	value *expression
	// isTruth says that the unit is boolean. Such a variable is stored as 0 or 1.
	isTruth bool
	flags   []token
}

// Has reports whether the definition has a flag.
func (d *Definition) Has(flag Flag) bool {
	return slices.ContainsFunc(d.flags, func(t token) bool { return Flag(t.text) == flag })
}

// Errorf blames the definition.
func (d *Definition) Errorf(format string, args ...any) error {
	return errorAt("equations", d.at, format, args...)
}

// Block is the equations, as the value of a key.
type Block struct{ definitions []*Definition }

// Form implements param.Value.
func (Block) Form() string { return "equations" }

// Definitions lists them as written. A nil Block has none.
func (b *Block) Definitions() []*Definition {
	if b == nil {
		return nil
	}
	return b.definitions
}

// UnmarshalText checks only the syntax.
func (b *Block) UnmarshalText(text []byte) error {
	p, err := newParser(text)
	if err != nil {
		return err
	}
	b.definitions = nil
	for p.peek().kind != endToken {
		if len(b.definitions) == mostDefinitions {
			return p.errorf("there are over %d equations; use fewer", mostDefinitions)
		}
		d, err := p.definition(string(text))
		if err != nil {
			return err
		}
		if slices.ContainsFunc(b.definitions, func(other *Definition) bool { return other.Name == d.Name }) {
			return errorAt("", d.at, "%s is defined twice; keep one", d.Name)
		}
		b.definitions = append(b.definitions, d)
	}
	return nil
}

const forms = "write dx/dt = … : unit, x = … : unit, or x : unit"

func (p *parser) definition(text string) (*Definition, error) {
	d, err := p.leftSide()
	if err == nil && d.Role != Parameter {
		d.value, err = p.expression()
	}
	switch {
	case err != nil:
		return nil, err
	case !p.sees(":") && p.peek().startsLine:
		return nil, errorAt("", d.at, "%s has no unit; end its equation with a colon and the unit, such as : volt, or : 1 for a plain number", d.Name)
	case !p.takes(":"):
		return nil, p.unexpected("a colon and the unit")
	}
	if err := p.declaredUnit(d, text); err != nil {
		return nil, err
	}
	if !p.peek().startsLine && p.takes("(") {
		d.flags, err = p.flags()
	}
	if err == nil && !p.takes(";") && !p.peek().startsLine {
		err = p.errorf("expected the end of the line, not %s; give each equation a line of its own, under equations: |", p.peek())
	}
	return d, err
}

func (p *parser) leftSide() (*Definition, error) {
	name := p.next()
	d := &Definition{Name: name.text, at: name.at}
	isDerivative := len(name.text) > 1 && name.text[0] == 'd' && p.takes("/")
	switch {
	case name.kind != nameToken:
	case isDerivative && p.takes("dt") && p.takes("="):
		d.Name, d.Role = name.text[1:], Differential
		return d, nil
	case isDerivative:
	case p.takes("="):
		d.Role = Named
		return d, nil
	case p.sees(":") || p.peek().startsLine:
		return d, nil
	}
	return nil, errorAt("", name.at, "this is no equation; %s", forms)
}

func (p *parser) declaredUnit(d *Definition, text string) (err error) {
	if p.sees("boolean", "integer") {
		d.isTruth = p.next().text == "boolean"
		d.UnitText = "1"
		return nil
	}
	written := p.tokens
	d.Unit, err = p.unit()
	if err == nil {
		last := written[len(written)-len(p.tokens)-1]
		d.UnitText = text[written[0].at : last.at+len(last.text)]
	}
	return err
}

func (p *parser) flags() (flags []token, err error) {
	for more := true; more; more = p.takes(",") {
		flag := token{at: p.peek().at}
		for !p.sees(",", ")") && !p.peek().startsLine {
			flag.text += " " + p.next().text
		}
		flag.text = strings.ReplaceAll(strings.TrimSpace(flag.text), " - ", "-")
		flags = append(flags, flag)
	}
	if !p.takes(")") {
		return nil, errorAt("", flags[0].at, "the bracket of the flags is not closed; add )")
	}
	return flags, nil
}

// checkFlags takes the flags that each role may have.
func (d *Definition) checkFlags(allowed map[Role][]Flag) error {
	for _, flag := range d.flags {
		if slices.Contains(allowed[d.Role], Flag(flag.text)) {
			continue
		}
		if flag.text == "linked" {
			return errorAt("equations", flag.at, "any parameter can be the end of a link; remove this, and link some area's output to %s", d.Name)
		}
		if Flag(flag.text) == Shared {
			return errorAt("equations", flag.at, "only a kernel's parameters can be shared; put a value that all have alike under constants")
		}
		var known []string
		for _, each := range allowed[d.Role] {
			known = append(known, string(each))
		}
		return errorAt("equations", flag.at, "%s cannot have the flag %q; %s", d.Name, flag.text, param.Suggest(flag.text, known))
	}
	return nil
}
