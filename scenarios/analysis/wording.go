package analysis

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Questions lists every Question.
func Questions() []Question { return []Question{WhichLabel, KnownByStrength, Known, Accuracy} }

// Asked is the question in words.
func (q Question) Asked() string {
	switch q {
	case KnownByStrength:
		return "known or novel, by strength alone?"
	case Known:
		return "known or novel, by strength or margin?"
	case Accuracy:
		return "does the right label lead?"
	default:
		return "which object?"
	}
}

// ShortPaths keeps the last two keys of each swept path, if that still tells them apart.
func (s *Summary) ShortPaths() (short []string) {
	for _, path := range s.Swept {
		keys := strings.Split(strings.TrimPrefix(path, "params."), ".")
		tail := strings.Join(keys[max(0, len(keys)-2):], ".")
		if slices.Contains(short, tail) {
			return s.Swept
		}
		short = append(short, tail)
	}
	return short
}

// PointName words a point of the sweep: "probe.noise 0.1". It is empty without a sweep.
func (s *Summary) PointName(point []string) string {
	var parts []string
	for i, path := range s.ShortPaths() {
		if point[i] != fittedOver {
			parts = append(parts, path+" "+point[i])
		}
	}
	return strings.Join(parts, ", ")
}

// describeScopes says what the intervals of a summary speak of.
func describeScopes(used map[Scope]bool) string {
	var sentences []string
	if used[OtherLabels] {
		sentences = append(sentences, "Intervals for other labels resample the labels, each with its stimuli, so they speak of other objects like these.")
	}
	if used[OtherStimuli] {
		sentences = append(sentences, fmt.Sprintf("Intervals for other stimuli of these labels resample the stimuli alone, "+
			"since there are not %d labels with about as many each, so they do not speak of other objects.", fewestLabels))
	}
	return strings.Join(sentences, " ")
}

// Notation is how a figure and its interval are written, as in "28.5 points (14.6 to 42.5)".
type Notation struct {
	// Verb formats each number, once it is multiplied by Scale. Unit follows the first, and has any space that it needs.
	Verb  string
	Scale float64
	Unit  string
}

// Of takes an interval that may be nil.
func (n Notation) Of(value float64, interval *[2]float64) string {
	if interval == nil {
		return n.number(value) + n.Unit + " (no interval)"
	}
	return n.number(value) + n.Unit + " (" + n.span(*interval) + ")"
}

func (n Notation) span(interval [2]float64) string {
	return n.number(interval[0]) + " to " + n.number(interval[1])
}

// number gives no minus sign to what rounds to zero.
func (n Notation) number(x float64) string {
	text := fmt.Sprintf(n.Verb, n.Scale*x)
	if rounded, err := strconv.ParseFloat(text, 64); err == nil && rounded == 0 {
		return fmt.Sprintf(n.Verb, 0.0)
	}
	return text
}

// Brief is Text without the accuracies, unless they could not be matched.
func (v *Verdict) Brief() string {
	switch {
	case v.IsOnAccuracy():
		return v.claim() + v.onControl() + "."
	case v.Matched:
		return v.claim() + " at equal accuracy" + v.onControl() + "."
	}
	return v.Text
}

// claim words the outcome with the difference that it rests on.
func (v *Verdict) claim() string {
	d, notation := v.Ms, Notation{"%.1f", 1, " ms"}
	if v.IsOnAccuracy() {
		d, notation = v.AccuracyDifference, Notation{"%.1f", 100, " points"}
	}
	estimate, interval := d.Estimate, *d.Interval
	if v.Outcome == NoDifference {
		notation.Verb = "%+.1f"
		return fmt.Sprintf("%s shows no reliable difference from %s (%s%s, %s)", v.Condition, v.Baseline, notation.number(estimate), notation.Unit, notation.span(interval))
	}
	if estimate < 0 {
		estimate, interval = -estimate, [2]float64{-interval[1], -interval[0]}
	}
	return fmt.Sprintf("%s is %s than %s by %s", v.Condition, v.Outcome, v.Baseline, notation.Of(estimate, &interval))
}

func (v *Verdict) accuracies(c *contrast) string {
	own, other := fmt.Sprintf("%.1f%%", 100*v.Accuracy), fmt.Sprintf("%.1f%%", 100*v.BaselineAccuracy)
	switch {
	case v.Question == Accuracy && c.own.when() == c.other.when():
		return fmt.Sprintf("with %s against %s %s", own, other, c.own.when())
	case v.Question == Accuracy:
		return fmt.Sprintf("with %s %s against %s %s", own, c.own.when(), other, c.other.when())
	case v.IsOnAccuracy():
		return fmt.Sprintf("with %s against %s at best", own, other)
	case !v.Matched:
		return fmt.Sprintf("but their accuracies cannot be matched: %s against %s", own, other)
	}
	return fmt.Sprintf("at %s against %s", own, other)
}

func (s standing) when() string {
	if s.at == nil {
		return "at the end"
	}
	return "at " + s.at.String()
}

func (v *Verdict) onControl() string {
	switch {
	case v.BeatsBoth():
		return "; it beats the blind control"
	case v.BeatsControl != nil && !*v.BeatsControl:
		return "; it does not beat the blind control"
	}
	return ""
}
