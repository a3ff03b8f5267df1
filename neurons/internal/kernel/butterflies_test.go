package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

func TestButterfliesSelectAlikeOnBothPaths(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		lengths := func(n int) (values []float32) {
			for range n {
				values = append(values, 9*random.Float32())
				if random.IntN(10) == 0 {
					values[len(values)-1] = float32(math.Inf(1))
				}
			}
			return values
		}
		states, width := 1<<random.IntN(10), 1+random.IntN(6)
		b, costs := NewButterflies(below[uint32](random, 2*states, 1<<width), width), make([][2]float32, width)
		for j := range costs {
			costs[j] = [2]float32(lengths(2))
		}
		old, got, want := lengths(states), make([]float32, states), make([]float32, states)
		for _, priors := range [][]float32{nil, lengths(2 * states)} {
			b.Step(got, old, costs, priors)
			b.stepPlain(want, old, costs, priors)
			equal(t, got, want)
		}
	})
}
