package decoding

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// designOf shows all pictures, so many times over. Picture p has the label p mod labels.
func designOf(pictures, labels, repeats, folds int) *Design {
	var classes, names []string
	for trial := range pictures * repeats {
		classes = append(classes, fmt.Sprint(trial%pictures%labels))
		names = append(names, fmt.Sprintf("%02d", trial%pictures))
	}
	return NewDesign(classes, names, names, folds, false)
}

// Were a picture's repeats in different folds, its pattern would give its label away.
func TestNoiseIsDecodedAtChanceAndSeldomGetsAnOnset(t *testing.T) {
	const runs, bins, repeats, units = 200, 10, 3, 20
	for _, size := range [][2]int{{20, 2}, {60, 2}, {60, 12}} {
		random, onsets, mean := rand.New(rand.NewPCG(1, 2)), 0, 0.0
		d, right := designOf(size[0], size[1], repeats, 5), make([][]float64, bins)
		for range runs {
			for bin := range right {
				patterns := make([][]float64, size[0])
				for i := range size[0] * units {
					patterns[i/units] = append(patterns[i/units], random.NormFloat64())
				}
				right[bin] = d.classify(slices.Repeat(patterns, repeats))
			}
			accuracy := d.balancedAccuracy(right, d.sample().EvenWeights())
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

func TestTheSignificantAccuracyCountsPicturesAndAllowsForSharedTraining(t *testing.T) {
	const z = 2.575829 // At 5% over ten bins.
	for _, repeats := range []int{1, 7} {
		if got, want := designOf(60, 4, repeats, 5).significant(10), 0.25+z*math.Sqrt(2*0.25*0.75/60); math.Abs(got-want) > 1e-6 {
			t.Errorf("with %d repeats it is %g, not %g", repeats, got, want)
		}
	}
	// Ten bins are all right by chance in 10/256 of experiments with eight pictures, and in 10/64 with six.
	if eight, six := designOf(8, 2, 1, 4).significant(10), designOf(6, 2, 1, 3).significant(10); eight != 1 || six <= 1 {
		t.Error(eight, six)
	}
}

func TestTheNearestMeanOfTheOtherFoldsWinsAndTiesAreShared(t *testing.T) {
	d := designOf(8, 2, 1, 8)
	// Left out, 14 is nearer to the others' mean of 19 than to its own class's 8; 13 is nearer to 9.5 than to 21.
	right := d.classify([][]float64{{8}, {21}, {8}, {21}, {8}, {21}, {14}, {13}})
	if !slices.Equal(right, []float64{1, 1, 1, 1, 1, 1, 0, 0}) {
		t.Error(right)
	}
	if tied := d.classify(slices.Repeat([][]float64{{0.1, 7e5}}, 8)); slices.Min(tied) != 0.5 || slices.Max(tied) != 0.5 {
		t.Error(tied)
	}
	if shareOfBest([]float64{0, 0, -1}, 1) != 0.5 || shareOfBest([]float64{1e6, 1e6 - 1e-5}, 1) != 0.5 {
		t.Error("what differs by rounding is no tie")
	}
}

func TestACourseHasItsOnsetPeakAndSolutions(t *testing.T) {
	const pictures, repeats = 40, 4
	d := designOf(pictures, 2, repeats, 5)
	// Picture 0 gets right one repeat after another. In the first bin nothing tells the classes apart.
	patternsIn := func(bin int) (patterns [][]float64) {
		for trial := range pictures * repeats {
			class := trial % 2
			if trial%pictures == 0 && trial/pictures > bin {
				class = 1
			}
			patterns = append(patterns, []float64{float64(class * min(bin, 1))})
		}
		return patterns
	}
	c := d.Decode(5, patternsIn, 0.75)
	if c.Chance != 0.5 || c.Onset.Estimate != 2 || c.Peak.Estimate != 1 || c.PeakTime.Estimate != 4 || c.Accuracy[1].Estimate != 1-2.0/160 {
		t.Errorf("chance %g, onset %g, peak %g at %g, and %g in the second bin", c.Chance, c.Onset.Estimate, c.Peak.Estimate, c.PeakTime.Estimate, c.Accuracy[1].Estimate)
	}
	if c.Solved[0] != 3 || c.Solved[1] != 2 || math.Abs(c.Peak.Size.Effective-pictures) > 1e-9 {
		t.Error(c.Solved, c.Peak.Size)
	}
	if atOnce := d.Decode(1, func(int) [][]float64 { return patternsIn(3) }, 1); atOnce.Onset.Estimate != 1 {
		t.Error(atOnce.Onset.Estimate)
	}
	never := d.Decode(2, func(int) [][]float64 { return patternsIn(0) }, 0.4)
	if !math.IsInf(never.Onset.Estimate, 1) || !math.IsNaN(never.PeakTime.Estimate) || !math.IsInf(slices.Min(never.Solved), 1) {
		t.Errorf("without information: %+v", never.Solved)
	}
}

func TestFoldsShareEachClassEvenlyAndFaultsOfADesignAreFound(t *testing.T) {
	d := designOf(30, 3, 2, 5)
	counts := map[[2]int]int{}
	for trial, class := range d.class {
		counts[[2]int{class, d.fold[trial]}]++
	}
	for place, n := range counts {
		if n != 4 {
			t.Errorf("class and fold %v have %d trials", place, n)
		}
	}
	if got := fmt.Sprint(d.LoneClass()) + fmt.Sprint(d.SplitPicture()); got != "falsefalse" || d.Classes() != 3 {
		t.Error(got)
	}
	faulty := NewDesign([]string{"a", "b", "b"}, []string{"1", "2", "1"}, []string{"x", "y", "z"}, 3, false)
	if got := fmt.Sprintln(faulty.LoneClass()) + fmt.Sprintln(faulty.SplitPicture()); got != "a true\n1 true\n" {
		t.Error(got)
	}
}

func TestShufflingKeepsEveryLabelAndMovesWholeClustersWhereItCan(t *testing.T) {
	for _, perClass := range []int{1, 4} {
		var classes, pictures, clusters []string
		for picture := range 40 {
			classes = append(classes, fmt.Sprint(picture/perClass%2))
			pictures = append(pictures, fmt.Sprint(picture))
			clusters = append(clusters, fmt.Sprint(picture/4))
		}
		plain, shuffled := NewDesign(classes, pictures, clusters, 4, false), NewDesign(classes, pictures, clusters, 4, true)
		_, mixed := valueOfEach(shuffled.cluster, shuffled.class)
		hasTheSameLabels := slices.Equal(slices.Sorted(slices.Values(plain.class)), slices.Sorted(slices.Values(shuffled.class)))
		if slices.Equal(plain.class, shuffled.class) || !hasTheSameLabels || (mixed < 0) != (perClass == 4) {
			t.Errorf("got %v", shuffled.class)
		}
	}
}
