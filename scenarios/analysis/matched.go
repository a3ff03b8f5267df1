package analysis

import (
	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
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
	offset := (p.origin - other.origin).Milliseconds()
	return &contrast{
		own:      own.result(p.origin),
		other:    others.result(other.origin),
		ms:       meanOfReplicates(offset, ms, p.units, other.units),
		accuracy: meanOfReplicates(0, accuracy, p.units, other.units),
		reached:  float64(reached) / float64(len(p.curves)),
	}
}

// matchedSide averages one side of a match over the replicates.
type matchedSide struct{ ms, accuracy, best statistics.Mean }

func (s *matchedSide) add(curve heldOutCurve, matched CurvePoint) {
	s.ms.Add(matched.Ms)
	s.accuracy.Add(matched.Accuracy)
	s.best.Add(curve.best())
}

func (s *matchedSide) result(origin engine.Time) standing {
	return standing{ms: origin.Milliseconds() + s.ms.Value(), accuracy: s.accuracy.Value(), best: s.best.Value()}
}

// exceeds reports whether the best accuracy is reliably above a given one.
func (p *performance) exceeds(accuracy float64) bool {
	var excess []float64
	for _, curve := range p.curves {
		excess = append(excess, curve.best()-accuracy)
	}
	d := meanOfReplicates(0, excess, p.units, p.units)
	setIntervals([]*Difference{d})
	return d.sign() > 0
}

// meanOfReplicates gives that mean its own spread. With few stimuli the linear part falls short of it, since a single
// error can decide the rule, so some of the rest is kept too.
func meanOfReplicates(offset float64, replicates []float64, own, other *units) *Difference {
	const enoughStimuli = 60
	restVariance := max(0, 1-float64(min(own.stimuli(), other.stimuli()))/enoughStimuli)
	return newDifference(statistics.Resampled{
		Estimate:   offset + stat.Mean(replicates, nil),
		Replicates: statistics.Smooth(replicates, restVariance, own.Sample, other.Sample),
		Size:       own.Smaller(other.Size),
	}, own.scope.narrower(other.scope))
}
