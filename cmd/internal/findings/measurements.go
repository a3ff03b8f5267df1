package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// Place words a phase at a point of the sweep.
func Place(swept []string, w analysis.Where) string {
	return strings.TrimSuffix(w.Phase+" at "+(&analysis.Summary{Swept: swept}).PointName(w.Point), " at ")
}

func worded(f *analysis.Figure, format string, scale float64, unit string) string {
	if f == nil || f.Estimate == nil {
		return "not defined"
	}
	return analysis.Notation{Verb: format, Scale: scale, Unit: unit}.Of(*f.Estimate, f.Interval)
}

// OfDecoding has a finding for each phase and sweep point.
func OfDecoding(r *analysis.Decoding) (all []Finding) {
	what := r.Column
	if r.Shuffle {
		what = "shuffled " + what
	}
	for _, c := range r.Curves {
		heading := fmt.Sprintf("Decoding of %s from %s in %s (chance is %.1f%%; 95%% intervals)", what, r.Signal, Place(r.Swept, c.Where), 100*c.Chance)
		all = addLine(all, heading, decoded(c))
		if c.OnsetDifference != nil {
			all = addLine(all, heading, fmt.Sprintf("%s minus %s: onset %s, peak %s, time of the peak %s.", c.Condition, r.Baseline,
				worded(c.OnsetDifference, "%+.4g", 1, " ms"), worded(c.PeakDifference, "%+.1f", 100, " points"), worded(c.PeakTimeDifference, "%+.4g", 1, " ms")))
		}
	}
	return all
}

func decoded(c *analysis.DecodingCurve) string {
	if c.Onset.Estimate == nil {
		return fmt.Sprintf("%s is never reliably above chance: its best is %.1f%%, and that would take %.1f%%.", c.Condition, 100**c.Peak.Estimate, 100*c.Significant)
	}
	var times []float64
	for _, s := range c.Solutions {
		if s.Ms != nil {
			times = append(times, *s.Ms)
		}
	}
	text := fmt.Sprintf("%s has its onset at %s, and a peak of %s at %s. It solves %d of %s", c.Condition, worded(&c.Onset, "%.4g", 1, " ms"),
		worded(&c.Peak, "%.1f", 100, "%"), worded(&c.PeakTime, "%.4g", 1, " ms"), len(times), words.Count(len(c.Solutions), "picture"))
	if times == nil {
		return text + "."
	}
	slices.Sort(times)
	return fmt.Sprintf("%s, half of them by %.4g ms.", text, stat.Quantile(0.5, stat.Empirical, times, nil))
}

// DataName names the file of measurements.
func DataName(s *analysis.Scoring) string {
	name := cmp.Or(s.Source, s.Data)
	for strings.HasPrefix(name, "../") {
		name = name[len("../"):]
	}
	return name
}

// OfScores describes the data, and then has a finding for each measure, phase and sweep point.
func OfScores(r *analysis.Scoring) []Finding {
	all := []Finding{{Heading: fmt.Sprintf("%s: %s, %s", DataName(r), words.Count(r.Subjects, "subject"), words.Count(r.Pictures, "picture"))}}
	for _, cell := range r.People[:min(len(r.People), 12)] {
		text := words.Count(cell.Trials, "trial")
		if cell.Accuracy != nil {
			text += fmt.Sprintf(", %.1f%% right", 100**cell.Accuracy)
		}
		if cell.MeanMs != nil {
			text += fmt.Sprintf(", in %.0f ms", *cell.MeanMs)
		}
		all[0].Lines = append(all[0].Lines, strings.TrimPrefix(strings.Join(cell.Values, ", ")+": "+text+".", ": "))
	}
	for _, s := range r.Scores {
		heading := fmt.Sprintf("%s in %s: %s; pixels %s", measureOf(r, s), Place(r.Swept, s.Where), ceilingOf(s), worded(&s.Pixels, "%.3f", 1, ""))
		text := s.Condition + " " + worded(&s.Figure, "%.3f", 1, "")
		if s.Difference != nil {
			text += ", which is " + worded(s.Difference, "%+.3f", 1, "") + " from " + r.Baseline
		}
		all = addLine(all, heading, text+"."+peakOf(s.OverTime))
	}
	return all
}

func measureOf(r *analysis.Scoring, s *analysis.Likeness) string {
	switch {
	case r.Signal != "":
		return s.Measure + " of " + r.Signal + " over the whole trial"
	case r.Within != nil:
		return s.Measure + " within " + strings.Join(r.Within, " and ")
	}
	return s.Measure
}

func ceilingOf(s *analysis.Likeness) string {
	switch {
	case s.Ceiling == nil:
		return "no ceiling"
	case s.Ceiling[0] == s.Ceiling[1]:
		return fmt.Sprintf("ceiling %.3f", s.Ceiling[0])
	}
	return fmt.Sprintf("ceiling %.3f to %.3f", s.Ceiling[0], s.Ceiling[1])
}

func peakOf(course []analysis.Moment) string {
	var best *analysis.Moment
	for i, m := range course {
		if m.Estimate != nil && (best == nil || *m.Estimate > *best.Estimate) {
			best = &course[i]
		}
	}
	if best == nil {
		return ""
	}
	return fmt.Sprintf(" Its best moment has %.3f, at %.4g ms.", *best.Estimate, best.Ms)
}
