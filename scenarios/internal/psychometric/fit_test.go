package psychometric

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os/exec"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func examples() []Function {
	return []Function{
		{Weibull, math.Log(0.1), 2, 0.5, 0.02}, {Weibull, math.Log(0.3), -1.5, 0.1, 0.2}, {Weibull, math.Log(0.05), 1, 0.25, 0},
		{Logistic, 0.4, 12, 0.5, 0.05}, {Logistic, 0.5, -8, 0.05, 0}, {Logistic, 0.3, 20, 0, 0.1},
	}
}

// levelsOf has the expected counts, or with a source binomial ones.
func levelsOf(f Function, random rand.Source) (levels []Level) {
	const trials = 200
	for _, x := range []float64{0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.45, 0.6, 0.8, 1} {
		right := trials * f.Accuracy(x)
		if random != nil {
			right = distuv.Binomial{N: trials, P: possible(f.Accuracy(x)), Src: random}.Rand()
		}
		levels = append(levels, Level{x, trials, right})
	}
	return levels
}

func isNear(a, b Function, within float64) bool {
	return math.Abs(a.Centre-b.Centre) < within && math.Abs(a.Slope/b.Slope-1) < within && math.Abs(a.Lapse-b.Lapse) < within
}

func TestExactCountsGiveTheirFunctionBack(t *testing.T) {
	for _, want := range examples() {
		atZero := Level{0, 200, 200 * want.Accuracy(0)}
		got := Model{Shape: want.Shape, Guess: want.Guess}.Fit(append([]Level{atZero}, levelsOf(want, nil)...))
		if !isNear(got, want, 1e-3) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		if accuracy := got.Accuracy(got.Threshold(0.7)); math.Abs(accuracy-0.7) > 1e-9 {
			t.Errorf("%+v has %g at its threshold for 0.7", got, accuracy)
		}
	}
}

func TestAStepIsFittedBetweenItsLevels(t *testing.T) {
	got := Model{Shape: Weibull, Guess: 0.5}.Fit([]Level{{1, 40, 20}, {2, 40, 20}, {4, 40, 40}, {8, 40, 40}})
	if threshold := got.Threshold(got.Halfway()); threshold < 2 || threshold > 4 || got.Lapse > 1e-3 {
		t.Errorf("got %+v, with the threshold %g", got, threshold)
	}
}

func TestFitsAgreeWithSciPy(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import scipy").Run() != nil {
		t.Skip("needs Python with SciPy")
	}
	type example struct {
		Model
		Levels []Level
	}
	var all []example
	for i, f := range examples() {
		e := example{Model{Shape: f.Shape, Guess: f.Guess}, levelsOf(f, rand.NewPCG(1, uint64(i)))}
		if i%3 == 0 {
			e.Lapse = new(0.01)
		}
		all = append(all, e)
	}
	input, err := json.Marshal(all)
	if err != nil {
		t.Fatal(err)
	}
	peer := exec.Command(python, "testdata/fit.py")
	peer.Stdin = bytes.NewReader(input)
	output, err := peer.Output()
	var theirs []struct{ Centre, Slope, Lapse, LogLikelihood float64 }
	if err != nil || json.Unmarshal(output, &theirs) != nil || len(theirs) != len(all) {
		t.Fatal(err, string(output))
	}
	for i, e := range all {
		got, want := e.Fit(e.Levels), theirs[i]
		if !isNear(got, Function{Centre: want.Centre, Slope: want.Slope, Lapse: want.Lapse}, 1e-3) || got.LogLikelihood(e.Levels) < want.LogLikelihood-1e-5 {
			t.Errorf("got %+v with %g, and SciPy %+v", got, got.LogLikelihood(e.Levels), want)
		}
	}
}
