package report

import (
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

func (s sweep) decisionsCaption() string {
	caption := "The decisions that the answering area made at its own threshold. An undecided trial is wrong, and has no time."
	if len(s.curves) > 1 {
		caption += " A bar is for one condition alone. All see the same stimuli, so two can differ reliably where their bars overlap."
	}
	if findings.HasSharedBound(summariesOf(slices.Concat(s.curves...))...) {
		caption += " " + findings.SharedBound
	}
	return caption
}

// drawSplit draws each phase's decisions against the column by which the summary is split.
func (r *Report) drawSplit() {
	s := r.Summary.By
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
	section := r.outcome("By " + column)
	for _, groups := range some(r, lists.Split(answered, func(g group) string { return g.Phase }), mostPhases, "phases") {
		along := r.sweepAlong(s, axisOf(s, len(s.Swept)-1), groups)
		sheet := figure.Sheet{Columns: 3, Legend: along.legend, Panels: along.decisions()}
		section.add(sheet, "Accuracy and time against "+column+" in "+groups[0].Phase, along.decisionsCaption())
	}
}

// drawDecisions draws accuracy and time against the swept value, or without a sweep against the phases or conditions.
func (r *Report) drawDecisions() {
	section := r.outcome("Accuracy and time")
	phases := r.byPhase(func(g group) bool { return g.Answers != nil && !r.learning[g.Phase] })
	add := func(s sweep, title string) {
		section.add(figure.Sheet{Columns: 3, Legend: s.legend, Panels: s.decisions()}, title, s.decisionsCaption())
	}
	switch {
	case len(r.Summary.Swept) > 0:
		for _, groups := range phases {
			along := r.mainAxis()
			add(r.sweepAlong(r.Summary, along, groups), "Accuracy and time against "+r.Summary.ShortPaths()[along.path]+" in "+groups[0].Phase)
		}
	case len(phases) > 1:
		add(r.across(slices.Concat(phases...), "Phase", func(g group) string { return g.Phase }), "Accuracy and time in each phase")
	case len(phases) == 1 && len(phases[0]) > 1:
		conditions := r.across(phases[0], "", func(g group) string { return g.Condition })
		conditions.legend = nil // The axis names them.
		add(conditions, "Accuracy and time of each condition in "+phases[0][0].Phase)
	}
}

// findLearningPhases lets the figures of decisions pass over those that were made on the way to a test.
func (r *Report) findLearningPhases() {
	if r.Plan == nil {
		return
	}
	learning := map[string]bool{}
	for _, g := range r.Plan.Groups() {
		learning[g.Phase.Name] = g.Phase.Learn != scenarios.Frozen
	}
	if slices.ContainsFunc(r.groups, func(g group) bool { return g.Answers != nil && !learning[g.Phase] }) {
		r.learning = learning
	}
}

// across sets the conditions along an axis of names, as if those were swept.
func (r *Report) across(groups []group, label string, name func(group) string) sweep {
	along := axis{path: notSwept, label: label, nameOf: name}
	for _, g := range groups {
		if !slices.Contains(along.names, name(g)) && slices.Contains(r.conditions(), g.Condition) {
			along.places = append(along.places, float64(len(along.names)))
			along.names = append(along.names, name(g))
		}
	}
	return r.sweepAlong(r.Summary, along, groups)
}

// decisions has panels for the accuracy, one for that of each further answer, and one for the time.
func (s sweep) decisions() []figure.Panel {
	panels := s.shares("Right decisions", "Accuracy (%)", func(g group) *analysis.Estimate {
		return &analysis.Estimate{Value: g.Answers.Accuracy, Interval: g.Answers.AccuracyInterval}
	})
	if slices.ContainsFunc(slices.Concat(s.curves...), func(g group) bool { return findings.LeadsWithoutDeciding(g.Group) }) {
		panels = append(panels, s.shares("The right label led at the end", "Known stimuli (%)", func(g group) *analysis.Estimate {
			if g.Answers.BestAccuracy == nil {
				return nil
			}
			return &analysis.Estimate{Value: *g.Answers.BestAccuracy, Interval: g.Answers.BestInterval}
		})...)
	}
	for _, companion := range s.curves[0][0].Companions {
		panels = append(panels, s.shares(companion.Name+", if the scored one was right", "Accuracy (%)", func(g group) *analysis.Estimate {
			if i := slices.IndexFunc(g.Companions, func(c analysis.CompanionAnswers) bool { return c.Name == companion.Name }); i >= 0 {
				return g.Companions[i].AfterRight
			}
			return nil
		})...)
	}
	times := s.estimates("Time of decision", "Mean (ms)", 1, func(g group) *analysis.Estimate { return g.Answers.MeanMs })
	for _, p := range times {
		p.FromZero()
	}
	return append(panels, times...)
}

// shares draws percentages on their whole range.
func (s sweep) shares(title, y string, of func(group) *analysis.Estimate) []figure.Panel {
	panels := s.estimates(title, y, 100, of)
	for _, p := range panels {
		p.Y.Min, p.Y.Max = 0, 100
	}
	return panels
}

func (s sweep) estimates(title, y string, scale float64, of func(group) *analysis.Estimate) []figure.Panel {
	return s.panels(title, y, func(g group) (figure.Point, bool) {
		if g.Answers == nil || of(g) == nil {
			return figure.Point{}, false
		}
		return withInterval(of(g).Value, of(g).Interval, scale), true
	})
}

func withInterval(value float64, interval *[2]float64, scale float64) figure.Point {
	p := figure.Point{Y: scale * value}
	if interval != nil {
		p.Low, p.High = scale*interval[0], scale*interval[1]
	}
	return p
}
