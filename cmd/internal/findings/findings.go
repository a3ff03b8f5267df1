// Package findings arranges a summary's verdicts for the terminal and the report.
package findings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// movedMeasure ends the name of a measure that counts the spikes that feedback moved.
const movedMeasure = ".moved"

// Finding is some lines under a heading.
type Finding struct {
	Heading string
	Lines   []string
}

// Of gives each phase a finding for each question, and one on the spikes that its conditions moved.
func Of(s *analysis.Summary, verdicts []analysis.Verdict) []Finding {
	var all []Finding
	var phases []string
	for _, v := range verdicts {
		if !slices.Contains(phases, v.Phase) {
			phases = append(phases, v.Phase)
		}
	}
	for _, phase := range phases {
		own := slices.DeleteFunc(slices.Clone(verdicts), func(v analysis.Verdict) bool { return v.Phase != phase })
		for _, question := range analysis.Questions() {
			for _, v := range own {
				if v.Question == question {
					all = addLine(all, heading(s, v), atPoint(s, v.Point, v.Text))
				}
			}
		}
		for _, line := range spikesMoved(s, own) {
			all = addLine(all, "Spikes moved in a trial of "+phase+", on average", line)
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

func heading(s *analysis.Summary, v analysis.Verdict) string {
	subject := "at matched accuracy"
	if v.Question == analysis.Accuracy {
		subject = "on accuracy"
	}
	intervals := "95% intervals"
	if len(s.Swept) > 0 {
		intervals += " over the sweep"
	}
	return fmt.Sprintf("Verdict for %s %s: %s (%s, for %s)", v.Phase, subject, v.Question.Asked(), intervals, v.Ms.SpeaksOf)
}

func atPoint(s *analysis.Summary, point []string, text string) string {
	if len(point) == 0 {
		return text
	}
	return s.PointName(point) + ": " + text
}

// spikesMoved has a line for each sweep point of one phase's verdicts at which any condition moved a spike. A control
// that moves fewer spikes than its condition is a weaker one than it seems.
func spikesMoved(s *analysis.Summary, verdicts []analysis.Verdict) (lines []string) {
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
				counts = append(counts, fmt.Sprintf("%s %.0f", g.Condition, movedIn(g)))
				total += movedIn(g)
			}
		}
		if total > 0 {
			lines = append(lines, atPoint(s, point, strings.Join(counts, ", ")+"."))
		}
	}
	return lines
}

func movedIn(g *analysis.Group) (spikes float64) {
	for _, name := range slices.Sorted(maps.Keys(g.Measures)) {
		if strings.HasSuffix(name, movedMeasure) {
			spikes += g.Measures[name]
		}
	}
	return spikes
}
