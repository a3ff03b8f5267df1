package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/engine"
)

// tolerance is how far below the lower of their best accuracies two conditions are timed. It is also the least
// difference in best accuracy that counts as one.
const tolerance = 0.02

// performance is how well and how fast an observer of one group can answer one question.
type performance struct {
	// curves has one for each replicate, with times from origin.
	curves []heldOutCurve
	origin engine.Time
	units  *units
}

// match times two groups at one accuracy. It treats them alike, so swapping them mirrors the result.
// Estimates are means over the replicates, since one from the stimuli as they are jumps with the choice of a rule.
func (p *performance) match(other *performance) *contrast {
	var own, others matchedSide
	var ms, accuracy []float64
	reached := 0
	for b, curve := range p.curves {
		otherCurve := other.curves[b]
		target := min(curve.best(), otherCurve.best()) - tolerance
		point, otherPoint := curve.reach(target), otherCurve.reach(target)
		own.add(curve, point)
		others.add(otherCurve, otherPoint)
		ms = append(ms, point.Ms-otherPoint.Ms)
		accuracy = append(accuracy, curve.best()-otherCurve.best())
		if curve.best() >= otherCurve.best()-tolerance {
			reached++
		}
	}
	sampling := p.units.weaker(other.units.sampling)
	offset := (p.origin - other.origin).Milliseconds()
	return &contrast{
		own:      own.result(p.origin),
		other:    others.result(other.origin),
		ms:       &Difference{Estimate: offset + stat.Mean(ms, nil), sampling: sampling, replicates: smooth(ms, p.units, other.units)},
		accuracy: &Difference{Estimate: stat.Mean(accuracy, nil), sampling: sampling, replicates: smooth(accuracy, p.units, other.units)},
		reached:  float64(reached) / float64(len(p.curves)),
	}
}

// matchedSide averages one side of a match over the replicates.
type matchedSide struct{ ms, accuracy, best mean }

func (s *matchedSide) add(curve heldOutCurve, matched CurvePoint) {
	s.ms.add(matched.Ms)
	s.accuracy.add(matched.Accuracy)
	s.best.add(curve.best())
}

func (s *matchedSide) result(origin engine.Time) standing {
	return standing{ms: origin.Milliseconds() + *s.ms.value(), accuracy: *s.accuracy.value(), best: *s.best.value()}
}

// exceeds reports whether the best accuracy is reliably above a given one.
func (p *performance) exceeds(accuracy float64) bool {
	d := &Difference{sampling: p.units.sampling}
	for _, curve := range p.curves {
		d.replicates = append(d.replicates, curve.best()-accuracy)
	}
	d.Estimate = stat.Mean(d.replicates, nil)
	d.replicates = smooth(d.replicates, p.units)
	setIntervals([]*Difference{d})
	return d.sign() > 0
}

// smooth keeps the part of the replicates that is linear in the units' weights, by least squares. A mean over
// replicates varies less between experiments than one replicate does, and this is its spread (Efron 2014). With few
// stimuli that falls short, since a single error can decide the rule, so some of the rest is kept too.
func smooth(replicates []float64, of ...*units) []float64 {
	const enoughStimuli = 60
	var seeds []engine.Seed
	restVariance := 0.0
	for _, u := range of {
		restVariance = max(restVariance, 1-float64(u.stimuli())/enoughStimuli)
		for _, each := range u.all {
			seeds = append(seeds, each.seed)
		}
	}
	slices.Sort(seeds)
	seeds = slices.Compact(seeds)
	weights := mat.NewDense(len(replicates), len(seeds), nil)
	for b := range replicates {
		row := weights.RawRowView(b)
		for i, seed := range seeds {
			row[i] = drawWeight(seed, b)
		}
		floats.Scale(1/floats.Sum(row), row)
	}
	var influences, fitted mat.VecDense
	if influences.SolveVec(weights, mat.NewVecDense(len(replicates), replicates)) != nil {
		return replicates // They only err on the wide side.
	}
	fitted.MulVec(weights, &influences)
	smoothed := fitted.RawVector().Data
	for b, linear := range smoothed {
		smoothed[b] += math.Sqrt(restVariance) * (replicates[b] - linear)
	}
	return smoothed
}
