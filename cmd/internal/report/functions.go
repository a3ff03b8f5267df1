package report

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// mostDots bounds the data that are drawn with a function.
const mostDots = 16

func (r *Report) drawFunctions() {
	section := r.outcome("Psychometric functions")
	for s := r.Summary; s != nil && s.Functions != nil; s = s.By {
		sheet := figure.Sheet{Columns: 2, Legend: r.conditions(), Keys: []figure.Key{{Label: "threshold, and its 95% interval", Mark: figure.Rule, Style: figure.Grey}}}
		title := func(f *analysis.Function) string { return strings.TrimSuffix(f.Phase+", "+s.PointName(f.Point), ", ") }
		for _, functions := range some(r, lists.Split(s.Functions, title), mostPoints, "panels of psychometric functions") {
			sheet.Panels = append(sheet.Panels, functionPanel(title(functions[0]), functions, sheet.Legend))
		}
		section.add(sheet, "Accuracy against "+s.Functions[0].Over,
			"Marks are the decisions, and lines the fitted functions. A vertical line is a threshold, and the bar at its top its 95% interval.")
	}
}

func functionPanel(title string, functions []*analysis.Function, conditions []string) figure.Panel {
	x := functions[0].Over
	if functions[0].Unit != "" {
		x += " (" + functions[0].Unit + ")"
	}
	p := figure.NewPanel(title, x, "Accuracy (%)")
	low, high := math.Inf(1), math.Inf(-1)
	for _, f := range functions {
		low = min(low, f.Levels[0].Value)
		high = max(high, f.Levels[len(f.Levels)-1].Value)
	}
	logarithmic := functions[0].Shape == "weibull" && low > 0
	for _, f := range functions {
		style := slices.Index(conditions, f.Condition)
		if style < 0 {
			continue
		}
		p.Add(style, figure.Line, curveOf(f, low, high, logarithmic))
		p.Add(style, figure.Dots, dotsOf(f.Levels))
		if t := f.Threshold; t != nil && low <= t.Value && t.Value <= high {
			p.Add(style, figure.Rule, []figure.Point{{X: t.Value}, {X: t.Value, Y: 100 * f.At}})
		}
		if t := f.Threshold; t != nil && t.Interval != nil && t.Interval[0] < high && low < t.Interval[1] {
			p.Add(style, figure.Rule, []figure.Point{{X: max(t.Interval[0], low), Y: 100 * f.At}, {X: min(t.Interval[1], high), Y: 100 * f.At}})
		}
	}
	p.Y.Min, p.Y.Max = 0, 100
	if logarithmic && p.X.Min < p.X.Max {
		figure.Logarithmic(&p.X)
	}
	return p
}

func curveOf(f *analysis.Function, low, high float64, logarithmic bool) (curve []figure.Point) {
	values := make([]float64, 100)
	if logarithmic {
		floats.LogSpan(values, low, high)
	} else {
		floats.Span(values, low, high)
	}
	for _, value := range values {
		curve = append(curve, figure.Point{X: value, Y: 100 * f.Accuracy(value)})
	}
	return curve
}

func dotsOf(levels []analysis.Level) (dots []figure.Point) {
	for neighbours := range slices.Chunk(levels, (len(levels)+mostDots-1)/mostDots) {
		var dot figure.Point
		trials := 0.0
		for _, level := range neighbours {
			trials += float64(level.Trials)
			dot.X += float64(level.Trials) * level.Value
			dot.Y += float64(level.Trials) * level.Accuracy
		}
		dots = append(dots, figure.Point{X: dot.X / trials, Y: 100 * dot.Y / trials})
	}
	return dots
}
