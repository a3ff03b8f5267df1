package analysis

import (
	"slices"

	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

const (
	matchedReplicates = 300
	folds             = 4
	// accuracySteps is how many equal steps lead from an observer's best accuracy down to none.
	accuracySteps = 200
)

// heldOutCurve is a speed–accuracy curve by cross-validation. Each point is the fastest rule that gives up so many
// steps of the best accuracy on the other folds, scored on the fold left out. It runs from the fastest to the most
// careful, and its times count from the table's origin.
type heldOutCurve []CurvePoint

// best is the accuracy of the most careful rule.
func (c heldOutCurve) best() float64 { return c[len(c)-1].Accuracy }

// reach is where the curve first has an accuracy, which must be no more than its best. An observer gets between two
// points by mixing their rules. The fastest point may be more accurate than was asked.
func (c heldOutCurve) reach(accuracy float64) CurvePoint {
	i := slices.IndexFunc(c, func(p CurvePoint) bool { return p.Accuracy >= accuracy })
	if i == 0 {
		return c[0]
	}
	below, above := c[i-1], c[i]
	share := (accuracy - below.Accuracy) / (above.Accuracy - below.Accuracy)
	return CurvePoint{below.Ms + share*(above.Ms-below.Ms), accuracy}
}

// heldOutCurves gives a curve for each replicate, by the first so many rules. Each replicate weighs the units anew
// and chooses the rules again, so intervals include the luck of that choice.
func (t *scoreTable) heldOutCurves(rules, workers int) []heldOutCurve {
	curves := make([]heldOutCurve, matchedReplicates)
	t.units.Bootstrap(len(curves), workers, func() statistics.Replicate {
		v := newCrossValidation(t, rules)
		return func(replicate int, weights []float64) { curves[replicate] = v.run(replicate, weights) }
	})
	return curves
}

// crossValidation is one worker's room for finding held-out curves.
type crossValidation struct {
	table    *scoreTable
	folds    [folds]scores
	shares   [folds]float64 // The weight of each fold's trials.
	training scores
}

func newCrossValidation(t *scoreTable, rules int) *crossValidation {
	v := &crossValidation{table: t, training: newScores(rules)}
	for f := range v.folds {
		v.folds[f] = newScores(rules)
	}
	return v
}

func (v *crossValidation) run(replicate int, weights []float64) heldOutCurve {
	v.deal(replicate, weights)
	curve := make(heldOutCurve, accuracySteps+1)
	for f, fold := range v.folds {
		v.train(f)
		for steps, rule := range v.training.fastestWithinSteps(1 - v.shares[f]) {
			point := &curve[accuracySteps-steps]
			point.Ms += fold.ms[rule]
			point.Accuracy += fold.right[rule]
		}
	}
	return slices.Clone(slices.Compact(curve))
}

// deal sums the parts into the folds, by a replicate's weights.
func (v *crossValidation) deal(replicate int, weights []float64) {
	for f := range v.folds {
		v.folds[f].clear()
		v.shares[f] = 0
	}
	for i, number := range v.table.parts.shuffled(replicate) {
		part := v.table.parts.all[number]
		v.folds[i%folds].add(weights[part.unit], v.table.byPart[number])
		v.shares[i%folds] += weights[part.unit] * part.trials
	}
}

// train sums all folds but one. Subtracting it from their total would let rounding choose among equal rules.
func (v *crossValidation) train(heldOut int) {
	v.training.clear()
	for f, fold := range v.folds {
		if f != heldOut {
			v.training.add(1, fold)
		}
	}
}

// fastestWithinSteps has, for each number of steps below the best accuracy, the fastest rule that is no worse. The
// trials have that weight together. Of equal rules it takes the first, which is the simplest.
func (s scores) fastestWithinSteps(weight float64) (fastest [accuracySteps + 1]int) {
	const none = -1
	for steps := range fastest {
		fastest[steps] = none
	}
	best, stepsPerRight := 0.0, accuracySteps/weight
	for _, right := range s.right {
		if right > best {
			best = right
		}
	}
	for rule, right := range s.right {
		steps := min(int((best-right)*stepsPerRight+1-rounding), accuracySteps) // Rounded up.
		if fastest[steps] == none || s.ms[rule] < s.ms[fastest[steps]] {
			fastest[steps] = rule
		}
	}
	for steps := 1; steps < len(fastest); steps++ {
		stricter := fastest[steps-1]
		if fastest[steps] == none || s.ms[stricter] <= s.ms[fastest[steps]] {
			fastest[steps] = stricter
		}
	}
	return fastest
}
