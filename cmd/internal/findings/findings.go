// Package findings arranges a summary's verdicts for the terminal and the report.
package findings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// effort is a measure that is added up over the areas. A control that does less than its condition is a weaker one
// than it seems.
type effort struct{ suffix, heading, format string }

func efforts() []effort {
	return []effort{
		{".moved", "Spikes moved in a trial of %s, on average", "%s %.0f"},
		{results.WorkMeasure, "Work in a whole trial of %s, in millions of synaptic operations", "%s %.1f"},
	}
}

// Finding is some lines under a heading.
type Finding struct {
	Heading string
	Lines   []string
}

// Of words a summary's verdicts and its psychometric functions, and then those of its split.
func Of(s *analysis.Summary) []Finding {
	all := append(ofVerdicts(s, ""), ofFunctions(s, "", Whole)...)
	if s.By == nil {
		return all
	}
	by := " by " + s.By.Swept[len(s.Swept)]
	return slices.Concat(all, ofVerdicts(s.By, by), ofFunctions(s.By, by, Whole))
}

// SharedBound is said wherever times are shown of which HasSharedBound is true.
const SharedBound = "One bound is shared by conditions whose evidence differs in scale, so these times do not say which is faster."

// HasSharedBound reports whether the times of some groups are no comparison of their speed.
func HasSharedBound(groups ...*analysis.Group) bool {
	return slices.ContainsFunc(groups, func(g *analysis.Group) bool { return g.Answers != nil && g.Answers.SharedBound })
}

// HasRival reports whether the scenario names one.
func HasRival(s *analysis.Summary) bool {
	return slices.ContainsFunc(s.Conditions, func(c analysis.Condition) bool { return c.Rival })
}

// Legend has a line for each condition that has a description or is a rival.
func Legend(s *analysis.Summary) (lines []string) {
	for _, c := range s.Conditions {
		name := c.Name
		if c.Rival {
			name += " (a rival)"
		}
		if line := strings.TrimSuffix(name+": "+c.Description, ": "); line != c.Name {
			lines = append(lines, line)
		}
	}
	return lines
}

// Notes says what the intervals speak of, and then what could not be done. It ends with the ways in which these
// verdicts could be misread.
func Notes(summary *analysis.Summary) (notes []string) {
	for s := summary; s != nil; s = s.By {
		for _, note := range append([]string{s.Intervals}, s.Notes...) {
			if note != "" && !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	if changesAlongSweep(summary) || summary.By != nil && changesAlongSweep(summary.By) {
		notes = append(notes, "A verdict can change along a sweep while the effect stays the same, so read the intervals before you see a trend.")
	}
	if slices.ContainsFunc(summary.Verdicts, func(v analysis.Verdict) bool { return seemsFaster(summary, v) }) {
		notes = append(notes, "Deciding sooner at one threshold proves little, since a lower threshold does that too. "+
			"So a verdict gives each condition its own best threshold.")
	}
	return notes
}

// ofVerdicts gives each phase a finding for each question, and then those on its conditions' effort and rescues.
func ofVerdicts(s *analysis.Summary, by string) []Finding {
	var all []Finding
	for _, own := range lists.Split(s.Verdicts, func(v analysis.Verdict) string { return v.Phase }) {
		phase := own[0].Phase
		for _, question := range analysis.Questions() {
			for _, v := range own {
				if v.Question == question {
					all = addLine(all, heading(s, v, by), atPoint(s, v.Point, v.Text))
				}
			}
		}
		for _, e := range efforts() {
			for _, line := range e.lines(s, own) {
				all = addLine(all, fmt.Sprintf(e.heading, phase+by), line)
			}
		}
		for _, rescue := range s.Rescues {
			if rescue.Phase == phase {
				all = addLine(all, "Rescues in "+phase+by, atPoint(s, rescue.Point, rescued(s, rescue)))
			}
		}
	}
	return all
}

func addLine(all []Finding, heading, line string) []Finding {
	i := slices.IndexFunc(all, func(f Finding) bool { return f.Heading == heading })
	if i < 0 {
		return append(all, Finding{heading, []string{line}})
	}
	all[i].Lines = append(all[i].Lines, line)
	return all
}

func heading(s *analysis.Summary, v analysis.Verdict, by string) string {
	intervals := "95% intervals"
	if by != "" {
		intervals += " over all its values"
	} else if len(s.Swept) > 0 {
		intervals += " over the sweep"
	}
	subject := v.Phase + by
	if v.Question == analysis.Accuracy {
		subject += " on accuracy"
	}
	return fmt.Sprintf("Verdict for %s: %s (%s, for %s)", subject, v.Question.Asked(), intervals, v.Ms.SpeaksOf)
}

func atPoint(s *analysis.Summary, point []string, text string) string {
	if s.PointName(point) == "" {
		return text
	}
	return s.PointName(point) + ": " + text
}

// lines has one for each sweep point of one phase's verdicts at which any condition made the effort.
func (e effort) lines(s *analysis.Summary, verdicts []analysis.Verdict) (lines []string) {
	var points [][]string
	for _, v := range verdicts {
		if !slices.ContainsFunc(points, func(point []string) bool { return slices.Equal(point, v.Point) }) {
			points = append(points, v.Point)
		}
	}
	for _, point := range points {
		var counts []string
		total := 0.0
		for _, g := range s.Groups {
			if g.Phase == verdicts[0].Phase && slices.Equal(g.Point, point) {
				counts = append(counts, fmt.Sprintf(e.format, g.Condition, e.of(g)))
				total += e.of(g)
			}
		}
		if total > 0 {
			lines = append(lines, atPoint(s, point, strings.Join(counts, ", ")+"."))
		}
	}
	return lines
}

func (e effort) of(g *analysis.Group) (total float64) {
	for _, name := range slices.Sorted(maps.Keys(g.Measures)) {
		if strings.HasSuffix(name, e.suffix) {
			total += g.Measures[name]
		}
	}
	return total
}

func rescued(s *analysis.Summary, r analysis.Rescue) string {
	text := fmt.Sprintf("%s rescued %s that %s got wrong, and spoiled %d.", r.Condition, words.Count(r.Rescued.Pairs, "pair"), s.Baseline, r.Spoiled.Pairs)
	own := slices.IndexFunc(r.Rescued.Conditions, func(c analysis.PairDecisions) bool { return c.Condition == r.Condition })
	late, early := r.Rescued.Conditions[own].MeanMs, r.RightInBoth.Conditions[own].MeanMs
	if late == nil || early == nil {
		return text
	}
	return fmt.Sprintf("%s It took %.0f ms over those rescued, and %.0f ms over the %d that both got right.", text, *late, *early, r.RightInBoth.Pairs)
}
