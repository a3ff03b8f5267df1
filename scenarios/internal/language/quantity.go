package language

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Quantity is a number with a unit, or without one, whose meaning depends on where it is used.
type Quantity struct {
	Number float64
	Unit   string
}

// parseQuantity leaves the unit as it is written.
func parseQuantity(text string) (Quantity, error) {
	digits := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '°' })
	number, err := param.ParseNumber(strings.TrimSpace(digits))
	if err != nil {
		return Quantity{}, fmt.Errorf("%q is not a number; write one such as 0.5, or 20ms", text)
	}
	return Quantity{number, text[len(digits):]}, nil
}

// UnmarshalText implements param.Value. It turns any time into milliseconds.
func (q *Quantity) UnmarshalText(text []byte) (err error) {
	if time, notTime := engine.ParseTime(string(text)); notTime == nil {
		*q = Quantity{time.Milliseconds(), "ms"}
		return nil
	}
	*q, err = parseQuantity(string(text))
	return err
}

// Form implements param.Value.
func (Quantity) Form() string { return "number, with any unit" }

// Digits is the number alone.
func (q Quantity) Digits() string { return strconv.FormatFloat(q.Number, 'f', -1, 64) }

func (q Quantity) String() string { return q.Digits() + q.Unit }

// Unit is what a bare number in a list stands for: a unit such as s, or a multiple of one, such as a frame's 16.667ms.
type Unit Quantity

// UnmarshalText implements param.Value.
func (u *Unit) UnmarshalText(text []byte) error {
	q, err := parseQuantity(string(text))
	if err != nil {
		q, err = parseQuantity("1" + string(text))
	}
	if err != nil || q.Number == 0 {
		return fmt.Errorf("%q is no unit; write one such as s, ms, deg or 16.667ms", text)
	}
	*u = Unit(q)
	return nil
}

// Form implements param.Value.
func (Unit) Form() string { return "unit" }
