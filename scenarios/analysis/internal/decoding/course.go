package decoding

import (
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

const replicates = 1000

// Course is how well the class is decoded over time. Its times count bins from 1, and are infinite for never.
type Course struct {
	// Significant is the accuracy that marks the onset.
	Chance, Significant float64
	// Accuracy has, for each bin, the mean of the classes' accuracies.
	Accuracy              []statistics.Resampled
	Onset, Peak, PeakTime statistics.Resampled
	// Solved has the time at which each of the Pictures is first decoded.
	Pictures []string
	Solved   []float64
}

// Decode asks for the trials' patterns in each bin, on every core. A picture is solved when that share of its trials is right.
func (d *Design) Decode(bins int, patternsIn func(bin int) [][]float64, criterion float64) Course {
	right := make([][]float64, bins)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for bin := range right {
		group.Go(func() error {
			right[bin] = d.classify(patternsIn(bin))
			return nil
		})
	}
	_ = group.Wait() // Nothing fails.

	c := Course{Chance: d.chance(), Significant: d.significant(bins), Pictures: d.pictures}
	figures := d.sample().Resample(replicates, runtime.GOMAXPROCS(0), func(weights []float64) []float64 {
		accuracy := d.balancedAccuracy(right, weights)
		onset, peak := math.Inf(1), floats.MaxIdx(accuracy)
		if bin := slices.IndexFunc(accuracy, func(a float64) bool { return a >= c.Significant }); bin >= 0 {
			onset = float64(bin + 1)
		}
		return append([]float64{onset, accuracy[peak], float64(peak + 1)}, accuracy...)
	})
	c.Onset = figures[0]
	c.Peak = figures[1]
	c.PeakTime = figures[2]
	c.Accuracy = figures[3:]
	if math.IsInf(c.Onset.Estimate, 1) { // The peak is then one of noise.
		c.PeakTime.Estimate = math.NaN()
	}
	c.Solved = d.solutions(c, right, criterion)
	return c
}

func (d *Design) chance() float64 { return 1 / float64(len(d.classes)) }

// sample has a unit for each cluster.
func (d *Design) sample() *statistics.Sample {
	units := make([]statistics.Unit, len(d.clusters))
	for _, cluster := range d.cluster {
		units[cluster].Seed = statistics.SeedOf(d.clusters[cluster])
		units[cluster].Trials++
	}
	return statistics.NewSample(units)
}

// significant is an accuracy that chance reaches, in any of so many bins, in under 5% of experiments. It counts
// clusters as the trials, and doubles their variance, since folds that share their training are not independent.
func (d *Design) significant(bins int) float64 {
	const falseAlarms = 1 - statistics.Confidence
	chance, variance := d.chance(), 0.0
	for _, clusters := range d.countInEachClass(d.cluster) {
		variance += chance * (1 - chance) / float64(clusters) * chance * chance
	}
	level := chance + distuv.UnitNormal.Quantile(1-falseAlarms/float64(bins))*math.Sqrt(2*variance)
	if perfectByChance := math.Pow(chance, float64(len(d.clusters))); perfectByChance*float64(bins) < falseAlarms {
		return min(level, 1) // With few clusters the normal distribution asks for more than there is.
	}
	return level
}

func (d *Design) balancedAccuracy(right [][]float64, clusterWeights []float64) []float64 {
	weights, totals := make([]float64, len(d.class)), make([]float64, len(d.classes))
	for trial, class := range d.class {
		weights[trial] = clusterWeights[d.cluster[trial]]
		totals[class] += weights[trial]
	}
	for trial, class := range d.class {
		weights[trial] /= totals[class] * float64(len(d.classes))
	}
	accuracy := make([]float64, len(right))
	for bin := range accuracy {
		accuracy[bin] = math.Round(floats.Dot(weights, right[bin])*1e12) / 1e12 // So that rounding picks no peak among equals.
	}
	return accuracy
}

// solutions looks only at bins in which the whole group is decoded, since a guess is right now and then.
func (d *Design) solutions(c Course, right [][]float64, criterion float64) []float64 {
	solved := slices.Repeat([]float64{math.Inf(1)}, len(d.pictures))
	for bin, accuracy := range c.Accuracy {
		if accuracy.Estimate < c.Significant {
			continue
		}
		byPicture := make([]statistics.Mean, len(solved))
		for trial, picture := range d.picture {
			byPicture[picture].Add(right[bin][trial])
		}
		for picture, own := range byPicture {
			if own.Sum >= criterion*float64(own.N) {
				solved[picture] = min(solved[picture], float64(bin+1))
			}
		}
	}
	return solved
}
