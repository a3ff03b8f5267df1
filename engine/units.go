package engine

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

type unit struct {
	name string
	size float64
}

var quantity = regexp.MustCompile(`^([+-]?(?:\d{1,30}\.?\d{0,30}|\.\d{1,30})(?:[eE][+-]?\d{1,3})?) ?([\pL°]*)$`)

// parseQuantity reads a decimal number and one of the units, in any case. The first unit is the usual one.
func parseQuantity(text, what string, units []unit) (*big.Rat, error) {
	parts := quantity.FindStringSubmatch(strings.Join(strings.Fields(text), " "))
	if parts == nil {
		return nil, fmt.Errorf("%q is not %s; write a number and a unit, such as 10%s", text, what, units[0].name)
	}
	if parts[2] == "" {
		return nil, fmt.Errorf("%s has no unit; write %[1]s%s or %[1]s%[3]s", parts[1], units[0].name, units[1].name)
	}
	written := strings.NewReplacer("µ", "u", "μ", "u", "°", "deg").Replace(parts[2])
	var names []string
	for _, u := range units {
		if strings.EqualFold(u.name, written) {
			value, _ := new(big.Rat).SetString(parts[1]) // The pattern admits only decimals.
			return value.Mul(value, new(big.Rat).SetFloat64(u.size)), nil
		}
		names = append(names, u.name)
	}
	return nil, fmt.Errorf("%q is not the unit of %s; use one of %s", parts[2], what, strings.Join(names, ", "))
}

// parseReal is parseQuantity for the quantities that are floats.
func parseReal[T ~float64](into *T, text []byte, what string, units ...unit) error {
	exact, err := parseQuantity(string(text), what, units)
	if err != nil {
		return err
	}
	value, _ := exact.Float64()
	if math.IsInf(value, 0) {
		return fmt.Errorf("%s is too large for %s", text, what)
	}
	*into = T(value)
	return nil
}

func formatReal[T ~float64](value T, unit string) ([]byte, error) {
	return append(strconv.AppendFloat(nil, float64(value), 'g', -1, 64), unit...), nil
}

// Angle is an angle in degrees.
type Angle float64

// Radians is the angle for trigonometry.
func (a Angle) Radians() float64 { return float64(a) * math.Pi / 180 }

// MarshalText writes the angle so that it reads back exactly.
func (a Angle) MarshalText() ([]byte, error) { return formatReal(a, "deg") }

// UnmarshalText reads a number and deg, ° or rad.
func (a *Angle) UnmarshalText(text []byte) error {
	return parseReal(a, text, "an angle", unit{"deg", 1}, unit{"rad", 180 / math.Pi})
}

// Form names the type in reference pages and errors.
func (Angle) Form() string { return "angle" }
