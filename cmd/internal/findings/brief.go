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

// Main is the findings that come first: the main verdicts, and any psychometric functions.
func Main(s *analysis.Summary, folder *results.Folder, detail Detail) []Finding {
	all := append(ofMainVerdicts(s, folder, "", detail), ofFunctions(s, "", detail)...)
	if s.By == nil {
		return all
	}
	by := " by " + s.By.Swept[len(s.Swept)]
	return slices.Concat(all, ofMainVerdicts(s.By, folder, by, detail), ofFunctions(s.By, by, detail))
}

// isMain follows from the design alone, never from how a verdict came out. It leaves out a control's own verdicts,
// the narrower of the two questions of known or novel, and that of accuracy unless it has a time of its own or
// other pictures, such as a mask, may cut the evidence short.
func isMain(v analysis.Verdict, all []analysis.Verdict, folder *results.Folder) bool {
	isControl := v.Condition == "blind" || strings.HasSuffix(v.Condition, "-blind")
	switch {
	case isControl && slices.ContainsFunc(all, func(other analysis.Verdict) bool { return other.Control == v.Condition }):
		return false
	case v.Question == analysis.Accuracy:
		return slices.ContainsFunc(folder.Observers, func(o results.Observer) bool {
			return o.Phase == v.Phase && (o.AccuracyAt != nil || o.Arrival > 0)
		})
	}
	return v.Question != analysis.KnownByStrength
}

func ofMainVerdicts(s *analysis.Summary, folder *results.Folder, by string, detail Detail) (all []Finding) {
	key := func(v analysis.Verdict) string { return v.Phase + "\x00" + string(v.Question) + "\x00" + v.Condition }
	for _, sweep := range lists.Split(s.Verdicts, key) {
		if !isMain(sweep[0], s.Verdicts, folder) {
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
	return all
}

func sentence(v analysis.Verdict, detail Detail) string {
	end := strings.LastIndex(v.Text, "), ")
	if detail != Terse || end < 0 {
		return v.Text
	}
	if _, control, found := strings.Cut(v.Text[end:], ";"); found {
		return v.Text[:end+1] + ";" + control
	}
	return v.Text[:end+1] + "."
}

// seemsFaster is true of a condition that decides sooner at the area's own threshold, but not at matched accuracy.
func seemsFaster(s *analysis.Summary, v analysis.Verdict) bool {
	if v.Question != analysis.WhichLabel || v.Outcome != analysis.Slower && v.Outcome != analysis.NoDifference {
		return false
	}
	return slices.ContainsFunc(s.Groups, func(g *analysis.Group) bool {
		ms := cmp.Or(g.Paired, new(analysis.Paired)).Ms
		return g.Phase == v.Phase && g.Condition == v.Condition && slices.Equal(g.Point, v.Point) && ms != nil && ms.Interval != nil && ms.Interval[1] < 0
	})
}

// overSweep words one condition's verdicts on one question at all points.
func overSweep(s *analysis.Summary, sweep []analysis.Verdict) string {
	var clauses []string
	for _, alike := range lists.Split(sweep, func(v analysis.Verdict) string { return string(v.Outcome) }) {
		clauses = append(clauses, string(alike[0].Outcome)+sizeOf(alike)+" "+atPoints(s, alike, len(sweep)))
	}
	text := fmt.Sprintf("%s beside %s: %s.", sweep[0].Condition, s.Baseline, strings.Join(clauses, "; "))
	if sweep[0].BeatsControl == nil {
		return text
	}
	beating := slices.DeleteFunc(slices.Clone(sweep), func(v analysis.Verdict) bool { return v.BeatsControl == nil || !*v.BeatsControl })
	if len(beating) == 0 {
		return text + " It never beats the blind control."
	}
	return text + " It beats the blind control " + atPoints(s, beating, len(sweep)) + "."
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

// Caveats is Notes without the one on what the intervals speak of, which each heading repeats. It begins by explaining
// any verdict that the times of the decisions seem to contradict.
func Caveats(s *analysis.Summary) []string {
	notes := slices.DeleteFunc(Notes(s), func(note string) bool { return note == s.Intervals || s.By != nil && note == s.By.Intervals })
	if !slices.ContainsFunc(s.Verdicts, func(v analysis.Verdict) bool { return seemsFaster(s, v) }) {
		return notes
	}
	return slices.Insert(notes, 0, "Deciding sooner at one threshold proves little, since a lower threshold does that too. "+
		"So a verdict gives each condition its own best threshold.")
}
