package param

import "math/rand/v2"

// Checker is a struct of parameters that checks them against each other, once each is known to be in range.
type Checker interface {
	// Check returns an *Error, several joined, or nil.
	Check() error
}

// Spread is a fixed value, or one drawn afresh from a range: 0.8, or {uniform: [0.7, 1.2]}.
// The min and max of its field apply to each value written.
type Spread[T ~float64 | ~int64] struct {
	Value   *T  `key:"value" short:"true" doc:"A fixed value."`
	Uniform []T `key:"uniform" doc:"The two ends of a range to draw from."`
}

// Check implements Checker.
func (s *Spread[T]) Check() error {
	if (s.Value == nil) == (s.Uniform == nil) || s.Value == nil && (len(s.Uniform) != 2 || s.Uniform[0] > s.Uniform[1]) {
		return Errorf("", "write one value, or {uniform: [low, high]}")
	}
	return nil
}

// Draw returns the fixed value, or draws one.
func (s *Spread[T]) Draw(random *rand.Rand) T {
	if s.Value != nil {
		return *s.Value
	}
	return s.Uniform[0] + T(random.Float64()*float64(s.Uniform[1]-s.Uniform[0]))
}
