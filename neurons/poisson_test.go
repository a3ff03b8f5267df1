package neurons

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/engine"
)

func TestQuickLogIsTheLogarithm(t *testing.T) {
	for x := 1.0; x > 1e-17; x *= 0.9993 {
		if math.Abs(quickLog(x)-math.Log(x)) > 4e-12 {
			t.Fatalf("log %v is %v, not %v", x, math.Log(x), quickLog(x))
		}
	}
}

func TestPoissonInputHasItsTails(t *testing.T) {
	for _, mean := range []float64{1e-4, 2, 300} {
		draws, random, seen := make([]float64, 500_000), engine.Stream(1), map[float64]float64{}
		NewPoissonInput(mean, 1).Add(draws, 1, &random)
		for _, count := range draws {
			seen[count]++
		}
		for count := range 500 {
			want := float64(len(draws)) * distuv.Poisson{Lambda: mean}.Prob(float64(count))
			if got := seen[float64(count)]; math.Abs(got-want) > 4.5*math.Sqrt(want)+1 {
				t.Errorf("mean %v: %d came %v times, not about %.1f", mean, count, got, want)
			}
		}
	}
}
