package decoding

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// classify gives each trial the class whose mean pattern, over the other folds, is nearest to its own. It returns how
// right each is, where classes that tie share the answer.
func (d *Design) classify(patterns [][]float64) []float64 {
	right := make([]float64, len(patterns))
	closeness, halfSquares := make([]float64, len(d.classes)), make([]float64, len(d.classes))
	for fold := range d.folds {
		means := d.meansWithout(fold, patterns)
		for class, mean := range means {
			halfSquares[class] = floats.Dot(mean, mean) / 2
		}
		for trial, pattern := range patterns {
			if d.fold[trial] != fold {
				continue
			}
			for class, mean := range means {
				closeness[class] = floats.Dot(mean, pattern) - halfSquares[class] // −|x − m|²/2, but for a constant.
			}
			right[trial] = shareOfBest(closeness, d.class[trial])
		}
	}
	return right
}

// meansWithout has each class's mean pattern over all folds but one.
func (d *Design) meansWithout(fold int, patterns [][]float64) [][]float64 {
	means, counts := make([][]float64, len(d.classes)), make([]float64, len(d.classes))
	for class := range means {
		means[class] = make([]float64, len(patterns[0]))
	}
	for trial, pattern := range patterns {
		if d.fold[trial] != fold {
			floats.Add(means[d.class[trial]], pattern)
			counts[d.class[trial]]++
		}
	}
	for class, mean := range means {
		floats.Scale(1/counts[class], mean)
	}
	return means
}

func shareOfBest(closeness []float64, class int) float64 {
	const rounding = 1e-9
	best := floats.Max(closeness)
	isBest := func(value float64) bool { return best-value <= rounding*math.Abs(best) }
	if !isBest(closeness[class]) {
		return 0
	}
	return 1 / float64(floats.Count(isBest, closeness))
}
