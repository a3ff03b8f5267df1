package report

import (
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
)

// drawCourses follows the measures through the phases whose trials build on each other.
func (r *Report) drawCourses() {
	if r.Plan == nil {
		return
	}
	inOrder := map[int]bool{}
	for _, g := range r.Plan.Groups() {
		inOrder[g.First] = g.InOrder && g.Trials > 2
	}
	section := r.outcome("From trial to trial")
	asked, rest := r.sortMeasures()
	for _, groups := range r.byPhase(func(g group) bool { return g.detailed && inOrder[g.first] }) {
		groups = some(r, r.byPoint(groups)[0], figure.MostSeries, "conditions")
		if !slices.ContainsFunc(groups, func(g group) bool { return !maps.Equal(g.Measures, groups[0].Measures) }) {
			groups = groups[:1]
		}
		if groups[0].Trials >= mostCourse {
			r.note("Measures are followed through at most %d evenly spaced trials of a phase.", mostCourse)
		}
		const caption = "Each measure that changes. A course of over 200 trials is a running mean of up to 20 points."
		section.add(courses(groups, asked), "Measures through "+groups[0].Phase, caption)
		r.Folded.add(courses(groups, rest), "Other measures through "+groups[0].Phase, caption)
	}
}

func courses(groups []group, measures []string) figure.Sheet {
	sheet := figure.Sheet{Columns: 3}
	for i := 0; i < len(groups) && len(groups) > 1; i++ {
		sheet.Legend = append(sheet.Legend, groups[i].Condition)
	}
	for _, measure := range measures {
		p, changes := figure.NewPanel("", "Trial", measure), false
		for style, g := range groups {
			course := g.courses[measure]
			changes = changes || slices.ContainsFunc(course, func(p figure.Point) bool { return p.Y != course[0].Y })
			p.Add(style, figure.Line, smoothed(course))
		}
		figure.Counted(&p.X)
		p.FromZero()
		if changes {
			sheet.Panels = append(sheet.Panels, p)
		}
	}
	return sheet
}

func smoothed(points []figure.Point) []figure.Point {
	out := slices.Clone(points)
	for i := 0; i < len(points) && len(points) > 200; i++ {
		window := min(20, 1+i/2)
		out[i].Y = 0
		for _, p := range points[i+1-window : i+1] {
			out[i].Y += p.Y / float64(window)
		}
	}
	return out
}
