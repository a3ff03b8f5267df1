package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func normals(random *rand.Rand, n int) []float32 {
	values := make([]float32, n, n+Slack)
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	return values
}

func squares(random *rand.Rand, n int) []float32 {
	values := normals(random, n)
	for i, v := range values {
		values[i] = v * v
	}
	return values
}

func TestLinearKernelsEqualThePlainRoutines(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		n := 1 + random.IntN(200)
		src, terms := normals(random, n+20), make([]Weighted, 1+random.IntN(9))
		for i := range terms {
			terms[i] = Weighted{random.Uint32N(21), float32(random.NormFloat64())}
		}
		got, want := normals(random, n), normals(random, n)
		Filter(got, src, terms)
		filterPlain(want, src, terms)
		equal(t, got, want)

		Blend(got, src, 0.3, -1.7)
		blendPlain(want, src[:n], 0.3, -1.7)
		equal(t, got, want)

		gotY, wantY := slices.Clone(src), slices.Clone(src)
		Saturate(got, gotY, 0.04)
		saturatePlain(want, wantY, 0.04)
		equal(t, slices.Concat(got, gotY), slices.Concat(want, wantY))

		var sums [32]float32
		dotPlain(&sums, got, src)
		total := 0.0
		for _, sum := range sums {
			total += float64(sum)
		}
		equal(t, []float64{Dot(got, src)}, []float64{total})
	})
}

func TestSampleEqualsThePlainRoutine(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		columns, rows, n := 2+random.IntN(20), 2+random.IntN(20), 8*(1+random.IntN(5))
		from, v := make([][2]float32, columns*rows), normals(random, 6)
		for i := range from {
			from[i] = [2]float32(normals(random, 2))
		}
		line := &Line{
			X: 10 * v[0], Y: 10 * v[1], StepX: v[2], StepY: v[3], Cos: v[4], Sin: v[5],
			MostX: math.Nextafter32(float32(columns-1), 0), MostY: math.Nextafter32(float32(rows-1), 0), Pitch: int32(columns),
		}
		if random.IntN(10) == 0 {
			line.X = float32(math.NaN())
			line.Y = float32(math.Inf(1))
		}
		got, want := normals(random, 3*n), normals(random, 3*n)
		Sample(got[:n], got[n:], got[2*n:], from, line)
		samplePlain(want[:n], want[n:], want[2*n:], from, line)
		equal(t, got, want)
	})
}

func TestDirectionsAreTheNearestOfEight(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		n := 8 * (1 + random.IntN(9))
		x, y, energy, want := make([]float32, n), make([]float32, n), squares(random, n), make([]uint8, n)
		for i := range want {
			direction := random.IntN(8)
			sin, cos := math.Sincos((float64(direction) + 0.98*(random.Float64()-0.5)) * math.Pi / 4)
			x[i], y[i] = float32(cos), float32(sin)
			if energy[i] > 0.3 {
				want[i] = uint8(direction + 1)
			}
		}
		for _, directions := range []func([]uint8, []float32, []float32, []float32, float32, float32){Directions, directionsPlain} {
			got := below[uint8](random, n, 9)
			directions(got, x, y, energy, 0.3, math.Sqrt2-1)
			equal(t, got, want)
		}
	})
}

func TestBlocksAndVotesEqualThePlainRoutines(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		pitch := 11 + random.IntN(30)
		x, y, energy := normals(random, 10*pitch), normals(random, 10*pitch), squares(random, 7*pitch)
		block, weights := (*[BlockValues]float32)(normals(random, BlockValues)), &BlockWeights{random.Float32(), 0.32, 0.8, 0.41}
		got := squares(random, 12*FitPitch)
		want := slices.Clone(got)
		MatchBlock(got, block, x, y, energy, pitch, weights)
		matchBlockPlain(want, block, x, y, energy, pitch, weights)
		equal(t, got, want)

		offsets := slices.Sorted(slices.Values(below[uint32](random, 1+random.IntN(40), 5*FitPitch)))
		var votes, plain Votes
		Vote(&votes, got, offsets)
		votePlain(&plain, got, offsets)
		equal(t, votes[:], plain[:])
	})
}
