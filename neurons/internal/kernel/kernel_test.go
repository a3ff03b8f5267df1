package kernel

import (
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// check runs a property with a seeded source of bulk data.
func check(t *testing.T, property func(t *rapid.T, random *rand.Rand)) {
	rapid.Check(t, func(t *rapid.T) { property(t, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))) })
}

func below[T uint8 | int16 | uint16 | int32 | uint32](random *rand.Rand, n, limit int) []T {
	values := make([]T, n, n+Slack)
	for i := range values {
		values[i] = T(random.IntN(limit))
	}
	return values
}

func equal[T comparable](t *rapid.T, got, want []T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("got  %v\nwant %v", got, want)
	}
}

func TestPixelsRoundAlikeOnBothPaths(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		src := []float32{float32(math.NaN()), float32(math.Inf(1)), -1, 0.05, 0.25, 0.35}
		for range random.IntN(60) {
			src = append(src, random.Float32()*1.2-0.1)
		}
		levels, fixed := make([]float32, len(src)), make([]int16, len(src))
		Quantise(levels, src, 10)
		Fix(fixed, src, 10000)
		equal(t, levels[:6], []float32{0, 1, 0, 0.1, 0.3, 0.4})
		for i, v := range src {
			if levels[i] != float32(round(v, 10))/10 || int32(fixed[i]) != round(v, 10000) {
				t.Fatalf("%v became %v and %v", v, levels[i], fixed[i])
			}
		}
	})
}

func TestStrongestEqualsThePlainRoutine(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		n, span := 1+random.IntN(70), 1<<random.IntN(13) // Small spans make ties.
		pixels, pairs := below[int16](random, n+30, span+1), make([]TapPair, 1+random.IntN(14))
		for i := range pairs {
			for j := range 2 {
				sign := int16(random.IntN(3) - 1)
				pairs[i].Taps[j] = Tap{random.Uint32N(30), random.Uint32N(30), [2]int16{sign, sign}}
				for k := range 4 {
					pairs[i].Weights[k][j] = int16(random.IntN(2*span+1) - span)
				}
			}
		}
		got, want, blank := below[uint8](random, n, 9), make([]uint8, n), int32(random.IntN(span*span+1))
		reversed := 4 * random.Int32N(2)
		Strongest(got, pixels, pairs, blank, reversed)
		strongestPlain(want, pixels, pairs, blank, reversed)
		equal(t, got, want)
	})
}

func TestNearestEqualsThePlainRoutine(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		n, prototypes, span := 1+random.IntN(100), make([]Costs, 1+random.IntN(256)), 1+random.IntN(28)
		for i := range prototypes {
			for k := range 9 {
				copy(prototypes[i][k][:], below[uint8](random, 9, span))
			}
		}
		codes, offsets := below[uint8](random, n+40, 9), (*[9]uint32)(below[uint32](random, 9, 40))
		best, distance, wantBest, wantDistance := below[uint8](random, n, 9), below[uint8](random, n, 9), make([]uint8, n), make([]uint8, n)
		Nearest(best, distance, codes, offsets, prototypes)
		nearestPlain(wantBest, wantDistance, codes, offsets, prototypes)
		equal(t, best, wantBest)
		equal(t, distance, wantDistance)
	})
}

func TestCountBitsCountsEachBit(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		w := Window{Lines: 1 + random.IntN(3), Width: 32 * (1 + random.IntN(3)), Pitch: random.IntN(90)}
		bits, rows := below[uint8](random, 400, 256), below[uint32](random, 8*(1+random.IntN(MostRows/8)), 1+random.IntN(100))
		got := below[uint16](random, 8*w.Lines*w.Width, 1000)
		want := slices.Clone(got)
		for i := range want {
			y, j, x := i/w.Width/8, i/w.Width%8, i%w.Width
			for _, row := range rows {
				want[i] += uint16(bits[int(row)+y*w.Pitch+x] >> j & 1)
			}
		}
		CountBits(got, bits, rows, w)
		equal(t, got, want)
	})
}

func TestMaxWordsEqualsThePlainRoutine(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		words, starts := below[uint16](random, 116, 1<<16), below[uint32](random, 1+random.IntN(9), 100)
		slices.Sort(starts)
		got, want := MaxWords(words, starts), maxWordsPlain(words, starts)
		equal(t, got[:], want[:])
	})
}

func TestAddProductsEqualsThePlainRoutine(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		n, rows := 1+random.IntN(150), below[uint32](random, 1+random.IntN(30), 50)
		values, factors := below[int32](random, n+50+Slack, 1<<15), below[int32](random, len(rows), 2000)
		got, want := make([]int64, n), make([]int64, n)
		for range 2 {
			AddProducts(got, values, rows, factors)
			addProductsPlain(want, values, rows, factors)
		}
		equal(t, got, want)
	})
}

func TestExpandingAndNoiseEqualThePlainRoutines(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		levels, table := below[uint8](random, random.IntN(70), 256), new([Quantiles]float32)
		for i := range table {
			table[i] = float32(random.NormFloat64())
		}
		got, want := make([]float32, len(levels)), make([]float32, len(levels))
		Expand(got, levels)
		for i, level := range levels {
			want[i] = float32(level) * (1.0 / 255)
		}
		equal(t, got, want)
		sigma, key0, key1 := random.Float32(), random.Uint32(), random.Uint32()
		AddNoise(got, table, sigma, key0, key1)
		addNoisePlain(want, 0, table, sigma, key0, key1)
		equal(t, got, want)
	})
}

// The generator takes these when it runs out of the first sixteen, and only a processor with AVX-512 has them.
func TestTheAssemblyUsesNoRegisterBeyondAVX2(t *testing.T) {
	assembly, err := os.ReadFile("avx2_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	assembly = regexp.MustCompile(`(?s)TEXT ·\w+AVX512\(.*?\n\n//`).ReplaceAll(assembly, nil)
	if line := regexp.MustCompile(`.*\b[XY](1[6-9]|[23]\d)\b.*`).Find(assembly); line != nil {
		t.Errorf("%s", line)
	}
}
