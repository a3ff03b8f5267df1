// Package coding checks the parameters that the areas of a coded stream have in common.
package coding

import (
	"fmt"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/ctor"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

// Code reads the parameter generators.
func Code(generators []string) (*trellis.Code, error) {
	code, err := trellis.NewCode(generators)
	if err != nil {
		return nil, param.Errorf("generators", "%v", err)
	}
	return code, nil
}

// Rows checks that each row under a key holds that many probabilities, which sum to 1.
func Rows(key string, rows [][]float64, length int) error {
	for i, row := range rows {
		at := fmt.Sprint(key, ".", i)
		if len(row) != length {
			return param.Errorf(at, "this row has %d probabilities; give every row %d", len(row), length)
		}
		if sum := floats.Sum(row); math.Abs(sum-1) > 1e-6 || slices.Min(row) < 0 {
			return param.Errorf(at, "this row sums to %.7g; write probabilities that sum to 1", sum)
		}
	}
	return nil
}

// Channel reads a table under a key, or the parameter noise. It returns nil if there is neither.
func Channel(key string, table [][]float64, noise *float64) (*trellis.Channel, error) {
	switch {
	case table != nil && noise != nil:
		return nil, param.Errorf("noise", "a channel is discrete or Gaussian; keep one of %s and noise", key)
	case noise != nil:
		return &trellis.Channel{Noise: *noise}, nil
	case table == nil:
		return nil, nil
	case len(table) != 2:
		return nil, param.Errorf(key, "there are %d rows; write one for the code bit 0 and one for 1, such as [[0.9, 0.1], [0.1, 0.9]]", len(table))
	}
	return &trellis.Channel{Table: table}, Rows(key, table, len(table[0]))
}

// ParseBits reads a string of zeros and ones, or returns nil.
func ParseBits(text string, into areas.Bits) areas.Bits {
	for i := range len(text) {
		into = append(into, text[i]-'0')
		if text[i]-'0' > 1 {
			return nil
		}
	}
	return into
}

// Features declares a ranking of features.
type Features struct {
	Places [][]int `key:"features" min:"1" doc:"Each feature's bits, counted from 1, the most important feature first: [[1, 3], [2, 4]]."`
	Sizes  []int   `key:"sizes" min:"1" max:"100000" doc:"In place of features: the sizes of features that follow one another."`
}

// Ranking returns nil if none is declared.
func (f Features) Ranking() (ranking ctor.Ranking, err error) {
	if f.Places != nil && f.Sizes != nil {
		return nil, param.Errorf("sizes", "features already gives the sizes; keep one of the two")
	}
	next := 0
	for _, size := range f.Sizes {
		feature := make([]int, size)
		for i := range feature {
			feature[i], next = next, next+1
		}
		ranking = append(ranking, feature)
	}
	all := slices.Sorted(slices.Values(slices.Concat(f.Places...)))
	for i, place := range all {
		if place != i+1 {
			return nil, param.Errorf("features", "bit %d is missing or repeated; list each bit from 1 to %d once", min(place, i+1), len(all))
		}
	}
	for _, places := range f.Places {
		if len(places) == 0 {
			return nil, param.Errorf("features", "a feature has no bits; remove it")
		}
		feature := slices.Clone(places)
		for i := range feature {
			feature[i]--
		}
		ranking = append(ranking, feature)
	}
	return ranking, nil
}
