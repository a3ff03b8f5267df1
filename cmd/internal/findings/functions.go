package findings

import (
	"fmt"
	"strings"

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
	value := strings.TrimSpace(fmt.Sprintf(format+" %s", e.Value, unit))
	if e.Interval == nil {
		return value + " (no interval)"
	}
	return fmt.Sprintf("%s ("+format+" to "+format+")", value, e.Interval[0], e.Interval[1])
}
