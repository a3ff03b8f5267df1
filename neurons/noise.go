package neurons

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// halfNormal holds equally likely quantiles of a normal distribution with a variance of exactly one half.
var halfNormal = sync.OnceValue(func() *[kernel.Quantiles]float32 {
	var quantiles [kernel.Quantiles]float64
	variance := 0.0
	for i := range quantiles {
		quantiles[i] = distuv.UnitNormal.Quantile((float64(i) + 0.5) / kernel.Quantiles)
		variance += float64(quantiles[i] * quantiles[i] / kernel.Quantiles)
	}
	table := new([kernel.Quantiles]float32)
	for i, q := range quantiles {
		table[i] = float32(q / math.Sqrt(2*variance))
	}
	return table
})

// AddNoise adds Gaussian noise to each grey, and clips to 0…1. A draw is the sum of two from a table of quantiles,
// so it has two million possible values, out to 4.9 σ.
func AddNoise(greys []float32, sigma float32, seed engine.Seed) {
	kernel.AddNoise(greys, halfNormal(), sigma, uint32(seed), uint32(seed>>32))
}

// shuffledNormals holds equally likely quantiles of the standard normal distribution, in a fixed random order.
var shuffledNormals = sync.OnceValue(func() []float32 {
	table := make([]float32, 1<<16)
	for i, rank := range rand.New(rand.NewPCG(1, 2)).Perm(len(table)) {
		table[i] = float32(distuv.UnitNormal.Quantile((float64(rank) + 0.5) / float64(len(table))))
	}
	return table
})

// addRunsOfNoise adds to each run of values the difference of two runs of that table, from random places. It is ten
// times quicker than a draw for each, and does not clip.
func addRunsOfNoise(values []float32, sigma float32, random *rand.Rand) {
	const longestRun = 1024
	table := shuffledNormals()
	for run := range slices.Chunk(values, longestRun) {
		for _, weight := range [2]float32{sigma / math.Sqrt2, -sigma / math.Sqrt2} {
			kernel.Blend(run, table[random.IntN(len(table)-longestRun):], 1, weight)
		}
	}
}

// Greys turns 256 levels into greys from 0 to 1.
func Greys(dst []float32, levels []uint8) { kernel.Expand(dst, levels) }
