package analysis

import (
	"math"
)

// Outcome is how a condition did beside another. Swapping the two swaps Faster with Slower, and MoreAccurate with
// LessAccurate.
type Outcome string

// The outcomes. For the question Accuracy, a condition is never Faster or Slower.
const (
	Faster       Outcome = "faster"
	Slower       Outcome = "slower"
	NoDifference Outcome = "no reliable difference"
	LessAccurate Outcome = "less accurate"
	MoreAccurate Outcome = "more accurate"
)

// Verdict is the plain result for one condition, sweep point and question.
type Verdict struct {
	Where
	// Baseline is the condition that it is set beside: the summary's baseline, or a rival.
	Baseline string   `json:"baseline"`
	Question Question `json:"question"`
	Outcome  Outcome  `json:"verdict"`
	// Ms is the difference in time at matched accuracy. For the question Accuracy, it is that in the time of the
	// evidence that was read, and takes no part in the outcome.
	Ms *Difference `json:"difference_ms"`
	// AccuracyDifference is that of the best accuracies, or for the question Accuracy that of the accuracies.
	AccuracyDifference *Difference `json:"difference_accuracy"`
	// Accuracy and BaselineAccuracy are those that Text quotes.
	Accuracy         float64 `json:"accuracy"`
	BaselineAccuracy float64 `json:"baseline_accuracy"`
	// Matched says that the outcome rests on times at accuracies within two points of each other. They can lie further
	// apart, where even one side's fastest rule is more accurate than the other's most careful.
	Matched bool `json:"matched"`
	// Control is the blind control, if the condition has one. BeatsControl says whether the outcome beside it would
	// be Faster or MoreAccurate.
	Control      string `json:"control,omitempty"`
	BeatsControl *bool  `json:"beats_control,omitempty"`
	// Text says all this in a sentence.
	Text string `json:"text"`
}

// outcome lets accuracy speak first, since the times of conditions that differ in it say little of either.
func (c *contrast) outcome(question Question) Outcome {
	accuracyCounts := question == Accuracy || math.Abs(c.accuracy.Estimate) > tolerance
	switch {
	case accuracyCounts && c.accuracy.sign() > 0:
		return MoreAccurate
	case accuracyCounts && c.accuracy.sign() < 0:
		return LessAccurate
	case question == Accuracy:
		return NoDifference
	case c.ms.sign() < 0:
		return Faster
	case c.ms.sign() > 0:
		return Slower
	}
	return NoDifference
}

func (o Outcome) isWin() bool { return o == Faster || o == MoreAccurate }

func (p pendingVerdict) verdict() Verdict {
	c := p.baseline
	v := Verdict{
		Where: p.Where, Baseline: p.baselineName, Question: p.question, Outcome: c.outcome(p.question), Ms: c.ms, AccuracyDifference: c.accuracy,
		Accuracy: c.own.accuracy, BaselineAccuracy: c.other.accuracy,
	}
	if v.IsOnAccuracy() {
		v.Accuracy, v.BaselineAccuracy = c.own.best, c.other.best
	} else {
		v.Matched = math.Abs(v.Accuracy-v.BaselineAccuracy) <= tolerance+rounding
	}
	if p.control != nil {
		v.Control = p.controlName
		v.BeatsControl = new(p.control.outcome(p.question).isWin())
	}
	v.Text = v.claim() + ", " + v.accuracies(c) + v.onControl() + "."
	return v
}

// IsOnAccuracy reports whether the outcome rests on AccuracyDifference, and not on Ms.
func (v *Verdict) IsOnAccuracy() bool {
	return v.Question == Accuracy || v.Outcome == MoreAccurate || v.Outcome == LessAccurate
}

// BeatsBoth reports whether the condition beats its baseline and its blind control. To beat the control alone shows
// nothing, since a control can do harm.
func (v *Verdict) BeatsBoth() bool {
	return v.Outcome.isWin() && v.BeatsControl != nil && *v.BeatsControl
}
