package stimuli

import (
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/engine"
)

const (
	quantileBits = 12
	quantiles    = 1 << quantileBits
)

// normalQuantiles holds the middle of each of 4,096 equally likely slices of the standard normal distribution.
var normalQuantiles = sync.OnceValue(func() *[quantiles]float32 {
	table := new([quantiles]float32)
	for i := range table {
		table[i] = float32(distuv.UnitNormal.Quantile((float64(i) + 0.5) / quantiles))
	}
	return table
})

// addNoise adds Gaussian noise and clips to 0…1. One draw of 64 bits picks the slices for five pixels; the two
// outermost slices are drawn from exactly, so that the tails are whole.
func addNoise(pixels []float32, sigma float32, seed engine.Seed) {
	table, source := normalQuantiles(), rand.NewPCG(uint64(seed), uint64(seed.Nth(0)))
	for len(pixels) > 0 {
		bits, five := source.Uint64(), pixels[:min(5, len(pixels))]
		for i, v := range five {
			slice := bits % quantiles
			z := table[slice]
			if slice-1 >= quantiles-2 {
				z = tail(z, source.Uint64())
			}
			five[i], bits = clip(v+float32(sigma*z)), bits>>quantileBits
		}
		pixels = pixels[len(five):]
	}
}

func tail(side float32, bits uint64) float32 {
	return float32(math.Copysign(distuv.UnitNormal.Quantile((float64(bits>>11)+0.5)/(1<<53)/quantiles), float64(side)))
}

// clip limits v to 0…1 without a branch: floats order as their bits do, and negative ones lie below zero.
func clip(v float32) float32 {
	return math.Float32frombits(uint32(min(max(int32(math.Float32bits(v)), 0), int32(math.Float32bits(1)))))
}
