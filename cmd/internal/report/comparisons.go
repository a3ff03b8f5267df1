package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

func matched(g group, question analysis.Question) *analysis.Matched {
	if i := slices.IndexFunc(g.Matched, func(m *analysis.Matched) bool { return m.Question == question }); i >= 0 {
		return g.Matched[i]
	}
	return nil
}

func (r *Report) drawCurves() {
	s := r.section("Speed and accuracy")
	for _, question := range analysis.Questions() {
		for phase, groups := range r.bySheet(func(g group) bool { return g.detailed && matched(g, question) != nil }) {
			sheet := r.byCondition(groups, "Mean time to answer (ms)", "Accuracy (%)", func(p figure.Panel, style int, g group) {
				m := matched(g, question)
				var curve []figure.Point
				for _, point := range m.Curve {
					curve = append(curve, figure.Point{X: point.Ms, Y: 100 * point.Accuracy})
				}
				p.Add(style, figure.Steps, curve)
				p.Add(style, figure.Dots, []figure.Point{{X: m.Ms, Y: 100 * m.Accuracy}})
			})
			s.add(sheet, "Speed and accuracy in "+phase+": "+question.Asked(),
				"Each line is the best accuracy for a mean time, over all rules. Each mark is the matched rule, scored on stimuli that did not choose it.")
		}
	}
}

// axis is the swept path that figures have along x.
type axis struct {
	path  int
	label string
	names []string
	// places are the values as numbers, or 0, 1, 2, … if they are not numbers of one unit.
	places  []float64
	numeric bool
	unit    string
}

func axisOf(s *analysis.Summary, path int) axis {
	a := axis{path: path, label: s.ShortPaths()[path], numeric: true}
	for _, g := range s.Groups {
		if text := g.Point[path]; !slices.Contains(a.names, text) {
			number := strings.TrimRightFunc(text, func(c rune) bool { return unicode.IsLetter(c) || c == '°' || c == ' ' })
			value, err := strconv.ParseFloat(number, 64)
			unit := strings.TrimSpace(text[len(number):])
			var angle engine.Angle
			if time, notTime := engine.ParseTime(text); notTime == nil {
				value = time.Milliseconds()
				unit = "ms"
			} else if angle.UnmarshalText([]byte(text)) == nil {
				value, unit = float64(angle), "deg"
			}
			a.numeric = a.numeric && err == nil && (a.names == nil || unit == a.unit)
			a.names = append(a.names, text)
			a.places = append(a.places, value)
			a.unit = unit
		}
	}
	for i := 0; i < len(a.places) && !a.numeric; i++ {
		a.places[i], a.unit = float64(i), ""
	}
	if a.unit != "" {
		a.label += " (" + a.unit + ")"
	}
	return a
}

// mainAxis prefers angles, which make tuning curves, and then the path with the most values.
func (r *Report) mainAxis() axis {
	var axes []axis
	for path := range r.Summary.Swept {
		axes = append(axes, axisOf(r.Summary, path))
	}
	merit := func(a axis) int {
		if a.unit == "deg" && len(a.names) > 2 {
			return 1 << 30
		}
		return len(a.names)
	}
	return slices.MaxFunc(axes, func(a, b axis) int { return merit(a) - merit(b) })
}

// sweep is one phase's groups as curves along an axis: one for each condition and each value of the other paths.
type sweep struct {
	axis
	legend []string
	curves [][]group
}

func (r *Report) sweepAlong(summary *analysis.Summary, along axis, groups []group) sweep {
	s := sweep{axis: along}
	name := func(g group) string {
		var parts []string
		if len(r.Folder.Conditions) > 1 {
			parts = append(parts, g.Condition)
		}
		for i, path := range summary.ShortPaths() {
			if i != s.path {
				parts = append(parts, path+" "+g.Point[i])
			}
		}
		return strings.Join(parts, ", ")
	}
	s.curves = some(r, split(groups, name), figure.MostSeries, "curves of the sweep")
	for i := 0; i < len(s.curves) && len(s.curves) > 1; i++ {
		s.legend = append(s.legend, name(s.curves[i][0]))
	}
	return s
}

func (s sweep) points(value func(group) (figure.Point, bool)) (curves [][]figure.Point, some bool) {
	for _, groups := range s.curves {
		var curve []figure.Point
		for _, g := range groups {
			if point, ok := value(g); ok {
				point.X = s.places[slices.Index(s.names, g.Point[s.path])]
				some = true
				curve = append(curve, point)
			}
		}
		slices.SortFunc(curve, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
		curves = append(curves, curve)
	}
	return curves, some
}

// panels returns one panel, or none if no group has the value.
func (s sweep) panels(title, y string, value func(group) (figure.Point, bool)) []figure.Panel {
	curves, ok := s.points(value)
	if !ok {
		return nil
	}
	p, mark := figure.NewPanel(title, s.label, y), figure.LineAndDots
	if !s.numeric {
		mark = figure.Dots
		defer figure.Named(&p.X, s.names)
	}
	for style, curve := range curves {
		p.Add(style, mark, curve)
	}
	return []figure.Panel{p}
}

func (s sweep) differences(title string, of func(group) *analysis.Difference) []figure.Panel {
	panels := s.panels(title, "Minus the baseline (ms)", func(g group) (p figure.Point, ok bool) {
		d := of(g)
		if d != nil && d.Interval != nil {
			p.Low, p.High = d.Interval[0], d.Interval[1]
		}
		if d != nil {
			p.Y = d.Estimate
		}
		return p, d != nil
	})
	for _, p := range panels {
		p.Level(0)
	}
	return panels
}

func (r *Report) drawSweeps() {
	if len(r.Summary.Swept) == 0 {
		return
	}
	section := r.section("Over the sweep")
	for _, groups := range r.byPhase(func(group) bool { return true }) {
		s, phase := r.sweepAlong(r.Summary, r.mainAxis(), groups), groups[0].Phase
		section.add(figure.Sheet{Columns: 2, Legend: s.legend, Panels: s.decisions()}, "Decisions over the sweep in "+phase,
			"At the area's own threshold. Each bar is a 95% interval by itself.")
		sheet := figure.Sheet{Columns: 2, Legend: s.legend}
		for _, question := range analysis.Questions() {
			sheet.Panels = append(sheet.Panels, s.differences("Matched: "+question.Asked(), func(g group) *analysis.Difference {
				return cmp.Or(matched(g, question), new(analysis.Matched)).VersusBaseline
			})...)
		}
		compared := sheet.Panels != nil
		if compared {
			sheet.Panels = slices.Concat(sheet.Panels,
				s.differences("At the area's own threshold", func(g group) *analysis.Difference { return cmp.Or(g.Paired, new(analysis.Paired)).Ms }),
				s.panels("The right label led at the end", "Known stimuli (%)", func(g group) (figure.Point, bool) {
					best := cmp.Or(g.Answers, new(analysis.Answers)).BestAccuracy
					return figure.Point{Y: 100 * *cmp.Or(best, new(0.0))}, best != nil
				}))
			section.add(sheet, "Differences over the sweep in "+phase, "Below zero is faster than "+r.Summary.Baseline+". Bars are 95% intervals that hold for the whole sweep at once.")
		} else {
			section.add(r.measuresOver(s), "Measures over the sweep in "+phase, "The mean of each measure that varies.")
		}
	}
}

func (r *Report) measuresOver(s sweep) figure.Sheet {
	sheet := figure.Sheet{Columns: 3, Legend: s.legend}
	for _, measure := range some(r, r.Folder.Measures, 24, "measures") {
		value := func(g group) (figure.Point, bool) {
			mean, ok := g.Measures[measure]
			return figure.Point{Y: mean}, ok
		}
		for _, p := range s.panels("", measure, value) {
			curves, _ := s.points(value)
			if p.Y.Min < p.Y.Max && s.unit == "deg" && len(s.names) > 2 && p.Y.Min >= 0 {
				sheet.Panels = append(sheet.Panels, figure.Polar(measure, curves))
			} else if p.Y.Min < p.Y.Max {
				sheet.Panels = append(sheet.Panels, p)
			}
		}
	}
	return sheet
}
