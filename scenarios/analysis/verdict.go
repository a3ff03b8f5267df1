package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// Outcome is how a condition did beside another, at matched accuracy.
type Outcome string

// The outcomes. A condition is LessAccurate if in most splits no rule reached the baseline's accuracy.
const (
	Faster       Outcome = "faster"
	Slower       Outcome = "slower"
	NoDifference Outcome = "no reliable difference"
	LessAccurate Outcome = "less accurate"
)

// Verdict is the plain result for one condition, sweep point and question.
type Verdict struct {
	Where
	Question         Question    `json:"question"`
	Outcome          Outcome     `json:"verdict"`
	Ms               *Difference `json:"difference_ms"`
	Accuracy         float64     `json:"accuracy"`
	BaselineAccuracy float64     `json:"baseline_accuracy"`
	// Control is the blind control, if the condition has one, and BeatsControl whether it was reliably faster.
	Control      string `json:"control,omitempty"`
	BeatsControl *bool  `json:"beats_control,omitempty"`
	// Text says all this in a sentence.
	Text string `json:"text"`
}

// blind names the control of every condition; NAME-blind is the control of NAME alone.
const blind = "blind"

func controlOf(condition string, sides []*side) int {
	if condition == blind || strings.HasSuffix(condition, "-"+blind) {
		return -1
	}
	if own := slices.IndexFunc(sides, func(s *side) bool { return s.Condition == condition+"-"+blind }); own >= 0 {
		return own
	}
	return slices.IndexFunc(sides, func(s *side) bool { return s.Condition == blind })
}

func (d *Difference) outcome() Outcome {
	const rounding = 1e-9
	switch {
	case d.Interval[1] < -rounding:
		return Faster
	case d.Interval[0] > rounding:
		return Slower
	}
	return NoDifference
}

func (m *Matched) reaches() bool { return m.Reached >= 0.5 }

func (s *Summary) conclude(folder *results.Folder) {
	type key struct {
		phase, point, condition string
		question                Question
	}
	matched, answered := map[key]*Matched{}, false
	keyOf := func(g *Group, condition string, m *Matched) key {
		return key{g.Phase, strings.Join(g.Point, "\x00"), condition, m.Question}
	}
	for _, g := range s.Groups {
		answered = answered || g.Answers != nil
		for _, m := range g.Matched {
			matched[keyOf(g, g.Condition, m)] = m
		}
	}
	for _, g := range s.Groups {
		for _, m := range g.Matched {
			if baseline := matched[keyOf(g, s.Baseline, m)]; m.VersusBaseline != nil && baseline.Accuracy == 0 {
				s.Notes = append(s.Notes, fmt.Sprintf("No verdict for %s in %s: %s was never right. Were its objects studied, and are the pictures more than black?", s.cellName(g), g.Phase, s.Baseline))
			} else if m.VersusBaseline != nil {
				s.Verdicts = append(s.Verdicts, s.verdict(g.Where, m, matched[keyOf(g, s.Baseline, m)], matched[keyOf(g, m.Control, m)]))
			}
		}
		if g.Paired != nil && g.Matched == nil && folder.Evidence {
			why := fmt.Sprintf("it takes evidence on %d stimuli or more that were studied, here and in %s", fewestUnits, s.Baseline)
			if g.Answers.BestAccuracy == nil {
				why = "none of its labels was studied"
			} else if g.Answers.Decided == 0 {
				why = "nothing was answered, as when a link is cut or trials end too soon"
			}
			s.Notes = append(s.Notes, fmt.Sprintf("No verdict for %s in %s: %s.", s.cellName(g), g.Phase, why))
		}
	}
	switch {
	case !answered:
		s.Notes = append(s.Notes, "Nothing to compare: no trial was answered. Name an area under answer, and show it stimuli in a phase that does not learn.")
	case len(folder.Conditions) == 1:
		s.Notes = append(s.Notes, "Nothing to compare: there is one condition. Add another under conditions.")
	case !folder.Evidence:
		s.Notes = append(s.Notes, "No verdict: times at one threshold can mislead, and matching accuracy takes evidence.csv. Run with evidence: true.")
	}
}

func (s *Summary) cellName(g *Group) string {
	return strings.TrimSuffix(g.Condition+" at "+s.PointName(g.Point), " at ")
}

func (s *Summary) verdict(where Where, m, baseline, control *Matched) Verdict {
	d := m.VersusBaseline
	v := Verdict{Where: where, Question: m.Question, Outcome: d.outcome(), Ms: d, Accuracy: m.Accuracy, BaselineAccuracy: baseline.Accuracy}
	accuracies := fmt.Sprintf("%.1f%% against %.1f%%", 100*m.Accuracy, 100*baseline.Accuracy)
	switch {
	case !m.reaches():
		v.Outcome = LessAccurate
		v.Text = fmt.Sprintf("%s is less accurate than %s at any speed (%s), so their times do not compare", where.Condition, s.Baseline, accuracies)
	case v.Outcome == NoDifference:
		v.Text = fmt.Sprintf("%s shows no reliable difference from %s (%+.1f ms, %+.1f to %+.1f), at %s",
			where.Condition, s.Baseline, d.Estimate, d.Interval[0], d.Interval[1], accuracies)
	default:
		near, far := math.Abs(d.Interval[0]), math.Abs(d.Interval[1])
		v.Text = fmt.Sprintf("%s is %s than %s by %.1f ms (%.1f to %.1f), at %s",
			where.Condition, v.Outcome, s.Baseline, math.Abs(d.Estimate), min(near, far), max(near, far), accuracies)
	}
	if control != nil {
		v.Control, v.BeatsControl = m.Control, new(m.reaches() && (!control.reaches() || m.VersusControl.outcome() == Faster))
		if *v.BeatsControl {
			v.Text += "; it beats the blind control"
		} else {
			v.Text += "; it does not beat the blind control"
		}
	}
	v.Text += "."
	return v
}
