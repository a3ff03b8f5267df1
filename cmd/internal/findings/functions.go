package findings

import (
	"fmt"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

func ofFunctions(s *analysis.Summary, by string, detail Detail) (all []Finding) {
	for _, f := range s.Functions {
		heading := fmt.Sprintf("Psychometric functions of %s over %s (%s, with 95%% intervals)", f.Phase+by, f.Over, f.Shape)
		text := f.Condition + " has no threshold"
		if f.Threshold != nil {
			text = fmt.Sprintf("%s is %.1f%% right at %s", f.Condition, 100*f.At, figure(f.Threshold, "%.3g", f.Unit))
		}
		text += "."
		if detail != Terse {
			text += fmt.Sprintf(" Its slope is %s, and it runs from %.1f%% to %.1f%%.", figure(&f.Slope, "%.3g", ""), 100*f.Guess, 100*(1-f.Lapse))
		}
		all = addLine(all, heading, atPoint(s, f.Point, text))
		if f.SlopeDifference == nil {
			continue
		}
		text = "slope " + figure(f.SlopeDifference, "%+.3g", "")
		if f.ThresholdDifference != nil {
			text = "threshold " + figure(f.ThresholdDifference, "%+.3g", f.Unit) + ", " + text
		}
		all = addLine(all, heading, atPoint(s, f.Point, fmt.Sprintf("%s minus %s: %s.", f.Condition, s.Baseline, text)))
	}
	return all
}

func figure(e *analysis.Estimate, format, unit string) string {
	return analysis.Notation{Verb: format, Scale: 1, Unit: strings.TrimRight(" "+unit, " ")}.Of(e.Value, e.Interval)
}

// ofStaircases gives the thresholds, which are a staircase's one result.
func ofStaircases(s *analysis.Summary) (all []Finding) {
	for _, g := range s.Groups {
		for _, staircase := range g.Staircases {
			heading := fmt.Sprintf("Threshold of %s in %s, where its staircase settles (%.1f%% right)", staircase.Column, g.Phase, 100*staircase.Accuracy)
			text := fmt.Sprintf("%s: %s, from %s.", g.Condition, Threshold(staircase), words.Count(staircase.Reversals, "reversal"))
			all = addLine(all, heading, atPoint(s, g.Point, text))
		}
	}
	return all
}

// Threshold is a staircase's, or says why it has none.
func Threshold(s analysis.Staircase) string {
	switch {
	case s.AtLimit:
		return "none (widen its min or max)"
	case s.Threshold == nil:
		return "none (too few reversals)"
	}
	return fmt.Sprintf("%.3g", *s.Threshold)
}
