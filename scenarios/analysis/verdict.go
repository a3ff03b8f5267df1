package analysis

import (
	"fmt"
	"math"
	"strings"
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

func (p pendingVerdict) verdict(baseline string) Verdict {
	c := p.baseline
	v := Verdict{
		Where: p.Where, Question: p.question, Outcome: c.outcome(p.question), Ms: c.ms, AccuracyDifference: c.accuracy,
		Accuracy: c.own.accuracy, BaselineAccuracy: c.other.accuracy,
	}
	if v.Outcome == MoreAccurate || v.Outcome == LessAccurate {
		v.Accuracy, v.BaselineAccuracy = c.own.best, c.other.best
	}
	v.Text = v.claim(baseline) + ", " + v.accuracies(c)
	if p.control != nil {
		outcome := p.control.outcome(p.question)
		v.Control = p.controlName
		v.BeatsControl = new(outcome == Faster || outcome == MoreAccurate)
		if *v.BeatsControl {
			v.Text += "; it beats the blind control"
		} else {
			v.Text += "; it does not beat the blind control"
		}
	}
	v.Text += "."
	return v
}

// claim words the outcome with the difference that it rests on.
func (v *Verdict) claim(baseline string) string {
	d, scale, unit := v.Ms, 1.0, "ms"
	if v.isOnAccuracy() {
		d = v.AccuracyDifference
		scale = 100
		unit = "points"
	}
	estimate, low, high := scale*d.Estimate, scale*d.Interval[0], scale*d.Interval[1]
	if v.Outcome == NoDifference {
		figures := fmt.Sprintf("%+.1f %s, %+.1f to %+.1f", estimate, unit, low, high)
		return fmt.Sprintf("%s shows no reliable difference from %s (%s)", v.Condition, baseline, strings.ReplaceAll(figures, "-0.0", "+0.0"))
	}
	if estimate < 0 {
		estimate = -estimate
		low, high = -high, -low
	}
	return fmt.Sprintf("%s is %s than %s by %.1f %s (%.1f to %.1f)", v.Condition, v.Outcome, baseline, estimate, unit, low, high)
}

func (v *Verdict) isOnAccuracy() bool {
	return v.Question == Accuracy || v.Outcome == MoreAccurate || v.Outcome == LessAccurate
}

func (v *Verdict) accuracies(c *contrast) string {
	own, other := fmt.Sprintf("%.1f%%", 100*v.Accuracy), fmt.Sprintf("%.1f%%", 100*v.BaselineAccuracy)
	switch {
	case v.Question == Accuracy && c.own.when() == c.other.when():
		return fmt.Sprintf("with %s against %s %s", own, other, c.own.when())
	case v.Question == Accuracy:
		return fmt.Sprintf("with %s %s against %s %s", own, c.own.when(), other, c.other.when())
	case v.isOnAccuracy():
		return fmt.Sprintf("with %s against %s at best", own, other)
	}
	return fmt.Sprintf("at %s against %s", own, other)
}

func (s standing) when() string {
	if s.at == nil {
		return "at the end"
	}
	return "at " + s.at.String()
}
