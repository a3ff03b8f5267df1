package report

import (
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

func matched(g group, question analysis.Question) *analysis.Matched {
	if i := slices.IndexFunc(g.Matched, func(m *analysis.Matched) bool { return m.Question == question }); i >= 0 {
		return g.Matched[i]
	}
	return nil
}

func (r *Report) drawCurves() {
	main := r.outcome("Speed and accuracy")
	for _, question := range analysis.Questions() {
		section := main
		if question == analysis.KnownByStrength {
			section = r.Folded
		}
		for phase, groups := range r.bySheet(func(g group) bool { return g.detailed && matched(g, question) != nil }) {
			latest := 0.0
			for _, g := range groups {
				m := matched(g, question)
				latest = max(latest, m.Ms, m.Curve[len(m.Curve)-1].Ms)
			}
			sheet := r.byCondition(groups, "Mean time to answer (ms)", "Accuracy (%)", func(p figure.Panel, style int, g group) {
				m := matched(g, question)
				p.Add(style, figure.SteppedBand, curveUntil(m, latest))
				p.Add(style, figure.Dots, []figure.Point{{X: m.Ms, Y: 100 * m.Accuracy}})
				p.Y.Min, p.Y.Max = 0, 100
			})
			sheet.Keys = []figure.Key{{Label: "where the verdict compares times", Mark: figure.Dots, Style: figure.Grey}}
			section.add(sheet, "Speed and accuracy in "+phase+": "+question.Asked(),
				"Each line is the best accuracy that any threshold and deadline give within a mean time. "+
					"Those are times of the evidence, without any motor time. Each mark is the rule that the verdict times, scored on stimuli that did not choose it.")
		}
	}
}

// curveUntil holds the last accuracy up to a time, since an observer can always wait.
func curveUntil(m *analysis.Matched, ms float64) (curve []figure.Point) {
	for i, point := range m.Curve {
		curve = append(curve, withInterval(point.Accuracy, &m.CurveIntervals[i], 100))
		curve[i].X = point.Ms
	}
	last := curve[len(curve)-1]
	last.X = ms
	return append(curve, last)
}

func (s sweep) differences(title, unit string, scale float64, of func(group) *analysis.Difference) []figure.Panel {
	panels := s.panels(title, "Minus the baseline ("+unit+")", func(g group) (figure.Point, bool) {
		d := of(g)
		if d == nil {
			return figure.Point{}, false
		}
		return withInterval(d.Estimate, d.Interval, scale), true
	})
	for _, p := range panels {
		p.Level(0)
	}
	return panels
}

// verdictOf is empty if the group has none on the question beside the baseline.
func (r *Report) verdictOf(g group, question analysis.Question) analysis.Verdict {
	for _, v := range r.Summary.Verdicts {
		if v.Question == question && v.Baseline == r.Summary.Baseline && v.Phase == g.Phase && v.Condition == g.Condition && slices.Equal(v.Point, g.Point) {
			return v
		}
	}
	return analysis.Verdict{}
}

// drawSweeps draws what the verdicts rest on, and the measures.
func (r *Report) drawSweeps() {
	if len(r.Summary.Swept) == 0 {
		return
	}
	section := r.outcome("Over the sweep")
	first, folded := r.sortMeasures()
	for _, groups := range r.byPhase(func(group) bool { return true }) {
		s, phase := r.sweepAlong(r.Summary, r.mainAxis(), groups), groups[0].Phase
		sheet := figure.Sheet{Columns: 2, Legend: s.legend}
		for _, question := range []analysis.Question{analysis.WhichLabel, analysis.Known} {
			time := s.differences("Time: "+question.Asked(), "ms", 1, func(g group) *analysis.Difference { return r.verdictOf(g, question).Ms })
			accuracy := s.differences("Best accuracy: "+question.Asked(), "points", 100, func(g group) *analysis.Difference {
				return r.verdictOf(g, question).AccuracyDifference
			})
			sheet.Panels = slices.Concat(sheet.Panels, time, accuracy)
		}
		section.add(sheet, "Differences over the sweep in "+phase, "Each condition minus "+r.Summary.Baseline+", which is the grey line. "+
			"Times are at matched accuracy, and below zero is faster. The intervals hold for the whole sweep at once.")
		section.add(r.measuresOver(s, first), "Measures over the sweep in "+phase, "Each point is a mean over trials.")
		r.Folded.add(r.measuresOver(s, folded), "Other measures over the sweep in "+phase, "The mean of each measure that varies.")
	}
}

func (r *Report) measuresOver(s sweep, measures []string) figure.Sheet {
	sheet := figure.Sheet{Columns: 3, Legend: s.legend}
	for _, measure := range some(r, measures, 24, "measures") {
		value := func(g group) (figure.Point, bool) {
			mean, ok := g.Measures[measure]
			return figure.Point{Y: mean}, ok
		}
		for _, p := range s.panels("", measure, value) {
			curves, _ := s.points(value)
			if p.Y.Min < p.Y.Max && s.unit == "deg" && len(s.names) > 2 && p.Y.Min >= 0 {
				sheet.Panels = append(sheet.Panels, figure.Polar(measure, curves))
			} else if p.Y.Min < p.Y.Max {
				p.FromZero()
				sheet.Panels = append(sheet.Panels, p)
			}
		}
	}
	return sheet
}

// sortMeasures divides the measures into those that the scenario asks about, and the rest. One that names none and
// answers nothing asks about them all.
func (r *Report) sortMeasures() (asked, rest []string) {
	named := r.Folder.Analysis.Measures
	if named == nil && !r.isAnswered() {
		return r.Folder.Measures, nil
	}
	return named, slices.DeleteFunc(slices.Clone(r.Folder.Measures), func(measure string) bool { return slices.Contains(named, measure) })
}
