package findings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Detail is how much is said of the main verdicts.
type Detail int

// With Summed, a condition's verdicts over a sweep share a sentence. With Terse, single ones also lose their accuracies.
const (
	Whole Detail = iota
	Summed
	Terse
)

const mostRescues = 3

// Main is the findings that come first: the main verdicts, and any rescues, staircases and psychometric functions.
func Main(s *analysis.Summary, folder *results.Folder, detail Detail) []Finding {
	all := slices.Concat(ofMainVerdicts(s, folder, "", detail), ofStaircases(s), ofFunctions(s, "", detail))
	if s.By == nil {
		return all
	}
	by := " by " + s.By.Swept[len(s.Swept)]
	return slices.Concat(all, ofMainVerdicts(s.By, folder, by, detail), ofFunctions(s.By, by, detail))
}

// isMain takes one condition's verdicts on one question, over the sweep. It leaves out a control's own. It leaves out
// those on a further question only if they add no reliable result to those on the nearest main question.
func isMain(s *analysis.Summary, sweep []analysis.Verdict, folder *results.Folder) bool {
	first, all := sweep[0], s.Verdicts
	if isControl(first, all) || isMirrored(s, first) {
		return false
	}
	switch first.Question {
	case analysis.Accuracy:
		hasOwnTime := slices.ContainsFunc(folder.Observers, func(o results.Observer) bool { return o.Phase == first.Phase && o.AccuracyAt != nil })
		return hasOwnTime || addsTo(sweep, all, analysis.WhichLabel)
	case analysis.KnownByStrength:
		return addsTo(sweep, all, analysis.Known)
	}
	return true
}

// isMirrored is true of a verdict beside a rival that says the same as one of the rival's own, from the other side.
func isMirrored(s *analysis.Summary, v analysis.Verdict) bool {
	place := func(name string) int {
		return slices.IndexFunc(s.Conditions, func(c analysis.Condition) bool { return c.Name == name })
	}
	own, other := place(v.Condition), place(v.Baseline)
	return own < other && (v.Condition == s.Baseline || s.Conditions[own].Rival)
}

// addsTo reports whether any verdict of a sweep has a reliable outcome that the one on another question lacks.
func addsTo(sweep, all []analysis.Verdict, question analysis.Question) bool {
	return slices.ContainsFunc(sweep, func(v analysis.Verdict) bool {
		return v.Outcome != analysis.NoDifference && !slices.ContainsFunc(all, func(other analysis.Verdict) bool {
			return other.Question == question && other.Outcome == v.Outcome && other.Baseline == v.Baseline && isAt(other.Where, v.Where)
		})
	})
}

func isAt(a, b analysis.Where) bool {
	return a.Phase == b.Phase && a.Condition == b.Condition && slices.Equal(a.Point, b.Point)
}

// sweeps has each condition's verdicts beside one other, on one question in one phase, over all points.
func sweeps(s *analysis.Summary) [][]analysis.Verdict {
	return lists.Split(s.Verdicts, func(v analysis.Verdict) string {
		return strings.Join([]string{v.Phase, string(v.Question), v.Condition, v.Baseline}, "\x00")
	})
}

func changesAlongSweep(s *analysis.Summary) bool {
	return slices.ContainsFunc(sweeps(s), func(sweep []analysis.Verdict) bool {
		return !isControl(sweep[0], s.Verdicts) && slices.ContainsFunc(sweep, func(v analysis.Verdict) bool { return v.Outcome != sweep[0].Outcome })
	})
}

// isControl is true of a verdict on a blind control that serves another condition.
func isControl(v analysis.Verdict, all []analysis.Verdict) bool {
	return slices.ContainsFunc(all, func(other analysis.Verdict) bool { return other.Control == v.Condition })
}

func ofMainVerdicts(s *analysis.Summary, folder *results.Folder, by string, detail Detail) (all []Finding) {
	for _, sweep := range sweeps(s) {
		if !isMain(s, sweep, folder) {
			continue
		}
		title := heading(s, sweep[0], by)
		if len(sweep) > 1 && detail != Whole {
			all = addLine(all, title, overSweep(s, sweep))
			continue
		}
		for _, v := range sweep {
			all = addLine(all, title, atPoint(s, v.Point, sentence(v, detail)))
		}
	}
	for _, rescue := range lists.Spaced(s.Rescues, mostRescues) {
		all = addLine(all, "Rescues in "+rescue.Phase+by, atPoint(s, rescue.Point, rescued(s, rescue)))
	}
	return all
}

func sentence(v analysis.Verdict, detail Detail) string {
	if detail == Terse {
		return v.Brief()
	}
	return v.Text
}

// seemsFaster is true of a condition that decides sooner at the area's own threshold, but not at matched accuracy.
func seemsFaster(s *analysis.Summary, v analysis.Verdict) bool {
	isNoFaster := v.Outcome == analysis.Slower || v.Outcome == analysis.NoDifference
	if v.Question != analysis.WhichLabel || v.Baseline != s.Baseline || !isNoFaster {
		return false
	}
	return slices.ContainsFunc(s.Groups, func(g *analysis.Group) bool {
		ms := cmp.Or(g.Paired, new(analysis.Paired)).Ms
		return isAt(g.Where, v.Where) && ms != nil && ms.Interval != nil && ms.Interval[1] < 0
	})
}

// overSweep words one condition's verdicts on one question at all points.
func overSweep(s *analysis.Summary, sweep []analysis.Verdict) string {
	var clauses []string
	for _, alike := range lists.Split(sweep, func(v analysis.Verdict) string { return string(v.Outcome) }) {
		clauses = append(clauses, string(alike[0].Outcome)+sizeOf(alike)+" "+atPoints(s, alike, len(sweep)))
	}
	text := fmt.Sprintf("%s beside %s: %s.", sweep[0].Condition, sweep[0].Baseline, strings.Join(clauses, "; "))
	if unmatched := having(sweep, func(v *analysis.Verdict) bool { return !v.IsOnAccuracy() && !v.Matched }); unmatched != nil {
		text += " Their accuracies cannot be matched " + atPoints(s, unmatched, len(sweep)) + "."
	}
	if beating := having(sweep, (*analysis.Verdict).BeatsBoth); beating != nil {
		return text + " It beats the blind control " + atPoints(s, beating, len(sweep)) + "."
	}
	if losing := having(sweep, func(v *analysis.Verdict) bool { return v.BeatsControl != nil && !*v.BeatsControl }); len(losing) == len(sweep) {
		return text + " It never beats the blind control."
	}
	return text
}

func having(all []analysis.Verdict, has func(*analysis.Verdict) bool) (some []analysis.Verdict) {
	for i := range all {
		if has(&all[i]) {
			some = append(some, all[i])
		}
	}
	return some
}

// sizeOf gives the range of the estimates of verdicts that have one outcome.
func sizeOf(alike []analysis.Verdict) string {
	var sizes []float64
	unit := "ms"
	for _, v := range alike {
		switch v.Outcome {
		case analysis.NoDifference:
			return ""
		case analysis.MoreAccurate, analysis.LessAccurate:
			sizes = append(sizes, math.Abs(100*v.AccuracyDifference.Estimate))
			unit = "points"
		default:
			sizes = append(sizes, math.Abs(v.Ms.Estimate))
		}
	}
	ends := slices.Compact([]string{fmt.Sprintf("%.1f", slices.Min(sizes)), fmt.Sprintf("%.1f", slices.Max(sizes))})
	return " by " + strings.Join(ends, " to ") + " " + unit
}

// atPoints names a few points of a sweep along one path, and otherwise counts them.
func atPoints(s *analysis.Summary, some []analysis.Verdict, all int) string {
	const mostNamed = 4
	switch {
	case len(some) == all && all == 2:
		return "at both points"
	case len(some) == all:
		return "at all " + words.Count(all, "point")
	case len(some) > mostNamed || len(s.Swept) > 1:
		return fmt.Sprintf("at %d of %d points", len(some), all)
	}
	var values []string
	for _, v := range some {
		values = append(values, v.Point[0])
	}
	return "at " + s.ShortPaths()[0] + " " + strings.Join(values, ", ")
}

// Caveats is Notes without the one on what the intervals speak of, which the headings say too.
func Caveats(s *analysis.Summary) []string {
	return slices.DeleteFunc(Notes(s), func(note string) bool { return note == s.Intervals || s.By != nil && note == s.By.Intervals })
}

// LeadsWithoutDeciding is true where the threshold hides much of what the area knows, as when it calls faint pictures novel.
func LeadsWithoutDeciding(g *analysis.Group) bool {
	const much = 0.05
	return g.Answers != nil && g.Answers.BestAccuracy != nil && *g.Answers.BestAccuracy > g.Answers.Accuracy+much
}
