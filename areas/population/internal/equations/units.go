package equations

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
)

// Dimension has the powers of the metre, kilogram, second, ampere, kelvin and mole.
type Dimension [6]float64

// The dimensions that keys ask for.
var (
	Dimensionless = Dimension{}
	Time          = Dimension{2: 1}
	Frequency     = Dimension{2: -1}
	Voltage       = Dimension{2, 1, -3, -1}
)

func (d Dimension) times(other Dimension, power float64) Dimension {
	for i := range d {
		d[i] += float64(power * other[i])
	}
	return d
}

// Unit is a power of ten of an SI unit. All arithmetic is in SI units.
type Unit struct {
	Dimension
	decade int
}

var plain Unit

// ToSI divides by a small unit's inverse, which is exact, so that 9 ms is the number nearest to 0.009.
func (u Unit) ToSI(x float64) float64 {
	if u.decade < 0 {
		return x / math.Pow10(-u.decade)
	}
	return x * math.Pow10(u.decade)
}

// PerSI is how many of the unit make the SI unit.
func (u Unit) PerSI() float64 { return math.Pow10(-u.decade) }

// baseUnits are in the order in which they are tried to name a dimension.
var baseUnits = []struct {
	names []string // The full name, and the symbol, before any others.
	usual string
	Unit
}{
	{[]string{"volt", "V"}, "mV", Unit{Voltage, 0}},
	{[]string{"second", "s"}, "ms", Unit{Time, 0}},
	{[]string{"amp", "A", "ampere"}, "pA", Unit{Dimension{3: 1}, 0}},
	{[]string{"siemens", "S"}, "nS", Unit{Dimension{-2, -1, 3, 2}, 0}},
	{[]string{"farad", "F"}, "pF", Unit{Dimension{-2, -1, 4, 2}, 0}},
	{[]string{"hertz", "Hz"}, "Hz", Unit{Frequency, 0}},
	{[]string{"ohm", "Ω"}, "Mohm", Unit{Dimension{2, 1, -3, -2}, 0}},
	{[]string{"metre", "m", "meter"}, "um", Unit{Dimension{0: 1}, 0}},
	{[]string{"coulomb", "C"}, "pC", Unit{Dimension{2: 1, 3: 1}, 0}},
	{[]string{"molar", "M"}, "mM", Unit{Dimension{0: -3, 5: 1}, 3}},
	{[]string{"mole", "mol"}, "mol", Unit{Dimension{5: 1}, 0}},
	{[]string{"kelvin", "K"}, "kelvin", Unit{Dimension{4: 1}, 0}},
	{[]string{"joule", "J"}, "joule", Unit{Dimension{2, 1, -2}, 0}},
	{[]string{"watt", "W"}, "watt", Unit{Dimension{2, 1, -3}, 0}},
	{[]string{"gram"}, "gram", Unit{Dimension{1: 1}, -3}},
	{[]string{"litre", "liter"}, "litre", Unit{Dimension{0: 3}, -3}},
}

var units = func() map[string]Unit {
	all := map[string]Unit{"radian": plain, "rad": plain}
	prefixes := map[string]int{"": 0, "f": -15, "p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "c": -2, "k": 3, "M": 6, "G": 9}
	for _, base := range baseUnits {
		for _, name := range base.names {
			for prefix, decade := range prefixes {
				all[prefix+name] = Unit{base.Dimension, base.decade + decade}
			}
		}
	}
	return all
}()

func unitNamed(name string) (Unit, bool) {
	u, ok := units[name]
	return u, ok
}

// commonUnits are those that a misspelt name is compared with.
var commonUnits = strings.Fields("volt mV second ms us amp nA pA siemens mS uS nS farad uF nF pF Hz kHz ohm Mohm metre cm um mM uM")

// String names the dimension by its SI unit.
func (d Dimension) String() string {
	if d == Dimensionless {
		return "a plain number"
	}
	return "in " + d.unitName(false)
}

// unitName can be written in an expression. If usual, it has the prefixes that are usual for neurons.
func (d Dimension) unitName(usual bool) string {
	name := func(i int) string {
		if usual {
			return baseUnits[i].usual
		}
		return baseUnits[i].names[0]
	}
	const second = 1
	for _, power := range []float64{0, -1, 1, -0.5} {
		for i, base := range baseUnits {
			if base.times(Time, power) == d {
				return name(i) + map[float64]string{-1: "/" + name(second), 1: "*" + name(second), -0.5: "/" + name(second) + "**0.5"}[power]
			}
		}
	}
	for i, a := range baseUnits {
		for j, b := range baseUnits {
			switch d {
			case Dimensionless.times(a.Dimension, -1):
				return "1/" + name(i)
			case a.times(b.Dimension, 1):
				return name(i) + "*" + name(j)
			case a.times(b.Dimension, -1):
				return name(i) + "/" + name(j)
			}
		}
	}
	var factors []string
	for i, base := range []string{"metre", "kgram", "second", "amp", "kelvin", "mole"} {
		if d[i] != 0 {
			factors = append(factors, strings.TrimSuffix(fmt.Sprintf("%s**%g", base, d[i]), "**1"))
		}
	}
	return strings.Join(factors, "*")
}

// cure says how to turn one dimension into another.
func (d Dimension) cure(wanted Dimension) string {
	missing := wanted.times(d, -1)
	switch {
	case missing == Frequency && wanted != Frequency:
		return "divide it by a time, such as a time constant"
	case wanted == Dimensionless:
		return "divide it by a quantity in " + d.unitName(true)
	case d == Dimensionless:
		return "multiply it by a unit, such as " + wanted.unitName(true)
	}
	return "it lacks a factor in " + missing.unitName(true)
}

// ParseUnit reads a unit as it is written after a colon.
func ParseUnit(text string) (Unit, error) {
	p, err := newParser([]byte(text))
	if err != nil {
		return plain, err
	}
	return p.unit()
}

func (p *parser) unit() (Unit, error) {
	u, err := p.unitPower()
	for err == nil && p.sees("*", "/") {
		power := 1
		if p.next().text == "/" {
			power = -1
		}
		var factor Unit
		factor, err = p.unitPower()
		u = Unit{u.times(factor.Dimension, float64(power)), u.decade + power*factor.decade}
	}
	return u, err
}

func (p *parser) unitPower() (Unit, error) {
	u, err := p.unitFactor()
	if err != nil || !p.takes("**") {
		return u, err
	}
	sign := 1.0
	if p.takes("-") {
		sign = -1
	}
	power, err := strconv.ParseFloat(p.peek().text, 64)
	decade := sign * power * float64(u.decade)
	if err != nil || p.peek().kind != numberToken || power > 10 || decade != math.Trunc(decade) || math.Abs(decade) > 100 {
		return u, p.errorf("this cannot be the power of that unit; write a small whole number, or use the SI unit")
	}
	p.next()
	return Unit{Dimensionless.times(u.Dimension, sign*power), int(decade)}, nil
}

func (p *parser) unitFactor() (Unit, error) {
	first := p.peek()
	u, known := unitNamed(first.text)
	switch {
	case known || first.text == "1":
		p.next()
		return u, nil
	case p.depth < mostDepth && p.takes("("):
		p.depth++
		defer func() { p.depth-- }()
		u, err := p.unit()
		if err != nil {
			return u, err
		}
		return u, p.close(first)
	}
	return u, p.errorf("%s is not a unit; write 1 for a plain number, or %s", first, suggestUnit(first.text))
}

func suggestUnit(name string) string {
	known := slices.DeleteFunc(slices.Sorted(maps.Keys(units)), func(unit string) bool { return !strings.EqualFold(unit, name) })
	if len(known) == 0 {
		known = commonUnits
	}
	return param.Suggest(name, known)
}
