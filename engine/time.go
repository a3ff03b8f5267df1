package engine

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// Time is an instant or a span in picoseconds.
type Time int64

// Units of time.
const (
	Picosecond  Time = 1
	Nanosecond       = 1000 * Picosecond
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond

	// Forever is later than every event.
	Forever Time = math.MaxInt64
)

// longest bounds what ParseTime accepts, so that several such spans add up without overflow.
const longest = 1_000_000 * Second

// ParseTime reads a decimal number and a unit (ps, ns, us, ms, s, min or h), such as "1.25ms", exactly.
func ParseTime(text string) (Time, error) {
	value, err := parseQuantity(text, "a time", timeUnits())
	if err != nil {
		return 0, err
	}
	if !value.IsInt() {
		return 0, fmt.Errorf("%s is finer than the clock; round it to whole picoseconds", text)
	}
	if value.Num().CmpAbs(big.NewInt(int64(longest))) > 0 {
		return 0, fmt.Errorf("%s is too long; the most is %s", text, longest)
	}
	return Time(value.Num().Int64()), nil
}

func timeUnits() []unit {
	return []unit{
		{"ms", float64(Millisecond)}, {"s", float64(Second)}, {"us", float64(Microsecond)}, {"ns", float64(Nanosecond)},
		{"ps", 1}, {"min", float64(60 * Second)}, {"h", float64(3600 * Second)},
	}
}

// Seconds is the time in seconds.
func (t Time) Seconds() float64 { return float64(t) / float64(Second) }

// Milliseconds is t as a number for statistics and figures. The clock itself never uses floats.
func (t Time) Milliseconds() float64 { return float64(t) / float64(Millisecond) }

// AppendMilliseconds appends t in milliseconds as an exact decimal without a unit.
func (t Time) AppendMilliseconds(text []byte) []byte {
	size := uint64(t)
	if t < 0 {
		text = append(text, '-')
		size = -size
	}
	text = strconv.AppendUint(text, size/uint64(Millisecond), 10)
	rest := size % uint64(Millisecond)
	if rest > 0 {
		text = append(text, '.')
	}
	for place := uint64(Millisecond) / 10; rest > 0; place /= 10 {
		text = append(text, byte('0'+rest/place))
		rest %= place
	}
	return text
}

// String writes t so that ParseTime reads it back exactly.
func (t Time) String() string {
	if t != 0 && t%Second == 0 {
		return strconv.FormatInt(int64(t/Second), 10) + "s"
	}
	return string(t.AppendMilliseconds(nil)) + "ms"
}

// MarshalText is String.
func (t Time) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText is ParseTime.
func (t *Time) UnmarshalText(text []byte) (err error) {
	*t, err = ParseTime(string(text))
	return err
}

// Form names the type in reference pages and errors.
func (Time) Form() string { return "time" }

// Window is the span from From up to, but not including, Until.
type Window struct{ From, Until Time }
