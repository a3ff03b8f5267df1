package analysis

import (
	"cmp"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// settlingReversals are left out of a staircase's threshold, since they still depend on where it began.
const settlingReversals = 4

// Staircase is where the values of an up–down staircase settled.
type Staircase struct {
	Column string `json:"column"`
	// Accuracy is that at which its rule should settle.
	Accuracy  float64 `json:"accuracy"`
	Reversals int     `json:"reversals"`
	// AtLimit says that a tenth of the reversals or more were at its min or max, where it could not go on.
	AtLimit bool `json:"at_limit"`
	// Threshold is the mean of the reversals after the first four, which for steps by a factor is geometric. It is nil
	// without two more, or at a limit.
	Threshold *float64 `json:"threshold"`
}

type staircaseTally struct {
	results.Staircase
	// place is the column's among the details.
	place     int
	begun     bool
	last      float64
	direction int
	reversals []float64
}

func (s *staircaseTally) add(t *results.Trial) {
	q, _ := quantityIn(t.Details[s.place], "")
	value := q.Number
	if direction := cmp.Compare(value, s.last); s.begun && direction != 0 {
		if direction == -s.direction {
			s.reversals = append(s.reversals, s.last)
		}
		s.direction = direction
	}
	s.begun, s.last = true, value
}

func (s *staircaseTally) describe() Staircase {
	described := Staircase{Column: s.Column, Accuracy: s.Accuracy, Reversals: len(s.reversals)}
	if len(s.reversals) < settlingReversals+2 {
		return described
	}
	settled := s.reversals[settlingReversals+len(s.reversals)%2:] // As many peaks as troughs.
	isAtLimit := func(value float64) bool { return value <= s.Min || value >= s.Max }
	described.AtLimit = 10*floats.Count(isAtLimit, settled) >= len(settled)
	if described.AtLimit {
		return described
	}
	if s.Geometric {
		described.Threshold = new(stat.GeometricMean(settled, nil))
	} else {
		described.Threshold = new(stat.Mean(settled, nil))
	}
	return described
}
