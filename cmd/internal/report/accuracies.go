package report

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// drawAccuracies draws each phase's decisions against the last of a summary's paths, which is the column of a split.
func (r *Report) drawAccuracies(s *analysis.Summary) {
	if s == nil {
		return
	}
	var answered []group
	for _, g := range s.Groups {
		if g.Answers != nil {
			answered = append(answered, group{Group: g})
		}
	}
	column := s.ShortPaths()[len(s.Swept)-1]
	section := r.section("By " + column)
	for _, groups := range some(r, split(answered, func(g group) string { return g.Phase }), mostPhases, "phases") {
		along := r.sweepAlong(s, axisOf(s, len(s.Swept)-1), groups)
		sheet := figure.Sheet{Columns: 2, Legend: along.legend, Panels: along.decisions()}
		section.add(sheet, "Decisions in "+groups[0].Phase+" by "+column, "At the area's own threshold. Each bar is a 95% interval by itself.")
	}
}

// decisions has a panel for the accuracy, one for that of each further answer, and one for the time.
func (s sweep) decisions() []figure.Panel {
	panels := s.shares("", "Accuracy (%)", func(g group) *analysis.Estimate {
		return &analysis.Estimate{Value: g.Answers.Accuracy, Interval: g.Answers.AccuracyInterval}
	})
	for _, companion := range s.curves[0][0].Companions {
		panels = append(panels, s.shares(companion.Name+", where the scored picture was right", "Accuracy (%)", func(g group) *analysis.Estimate {
			if i := slices.IndexFunc(g.Companions, func(c analysis.CompanionAnswers) bool { return c.Name == companion.Name }); i >= 0 {
				return g.Companions[i].AfterRight
			}
			return nil
		})...)
	}
	return append(panels, s.panels("", "Median time of decision (ms)", func(g group) (figure.Point, bool) {
		ms := cmp.Or(g.Answers, new(analysis.Answers)).MedianMs
		return figure.Point{Y: *cmp.Or(ms, new(0.0))}, ms != nil
	})...)
}

// shares draws percentages on their whole range.
func (s sweep) shares(title, y string, of func(group) *analysis.Estimate) []figure.Panel {
	panels := s.panels(title, y, func(g group) (p figure.Point, ok bool) {
		if g.Answers == nil || of(g) == nil {
			return p, false
		}
		share := of(g)
		p.Y = 100 * share.Value
		if share.Interval != nil {
			p.Low, p.High = 100*share.Interval[0], 100*share.Interval[1]
		}
		return p, true
	})
	for _, p := range panels {
		p.Y.Min, p.Y.Max = 0, 100
	}
	return panels
}
