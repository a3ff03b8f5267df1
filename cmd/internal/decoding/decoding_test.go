package decoding

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/cmd/internal/trials"
)

// withoutInformation has a pattern of noise for each picture, which its repeats share, and labels that say nothing.
func withoutInformation(random *rand.Rand, pictures, labels, bins int) (*design, [][]float64) {
	const repeats, units = 3, 20
	var all []trials.Trial
	for trial := range pictures * repeats {
		name := fmt.Sprint(trial % pictures)
		all = append(all, trials.Trial{Stimulus: name, Cells: []string{fmt.Sprint(trial % pictures % labels), name}})
	}
	d, right := newDesign(all, Options{Folds: 5}), make([][]float64, bins)
	for bin := range right {
		patterns := make([][]float64, pictures)
		for i := range pictures * units {
			patterns[i/units] = append(patterns[i/units], random.NormFloat64())
		}
		right[bin] = d.classify(slices.Repeat(patterns, repeats))
	}
	return d, right
}

// Were a picture's repeats in different folds, its pattern would give its label away.
func TestNoiseIsDecodedAtChanceAndSeldomGetsAnOnset(t *testing.T) {
	const runs, bins = 200, 10
	for _, size := range [][2]int{{20, 2}, {60, 2}, {60, 12}} {
		random, onsets, mean := rand.New(rand.NewPCG(1, 2)), 0, 0.0
		for range runs {
			d, right := withoutInformation(random, size[0], size[1], bins)
			accuracy := d.balancedAccuracy(right, slices.Repeat([]float64{1}, size[0]))
			mean += floats.Sum(accuracy) / bins / runs
			if slices.Max(accuracy) >= d.significant(bins) {
				onsets++
			}
		}
		if onsets > runs/20 || math.Abs(mean-1/float64(size[1])) > 0.01 {
			t.Errorf("%d pictures of %d labels: %g are right, and %d runs have an onset", size[0], size[1], mean, onsets)
		}
	}
}

func TestShufflingKeepsEveryLabelWhereAGroupHasSeveral(t *testing.T) {
	var all []trials.Trial
	for picture := range 40 {
		all = append(all, trials.Trial{Stimulus: fmt.Sprint(picture), Cells: []string{fmt.Sprint(picture % 2), fmt.Sprint("run", picture/10)}})
	}
	plain, shuffled := newDesign(all, Options{Folds: 4}), newDesign(all, Options{Folds: 4, Shuffle: true})
	if slices.Equal(plain.class, shuffled.class) || !slices.Equal(slices.Sorted(slices.Values(plain.class)), slices.Sorted(slices.Values(shuffled.class))) {
		t.Errorf("got %v", shuffled.class)
	}
}
