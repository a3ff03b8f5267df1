package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// notSwept is the path of an axis of phases or conditions.
const notSwept = -1

// axis is what figures have along x.
type axis struct {
	path   int
	nameOf func(group) string
	label  string
	names  []string
	// places are the values as numbers, or 0, 1, 2, … if they are not numbers of one unit.
	places  []float64
	numeric bool
	unit    string
}

func axisOf(s *analysis.Summary, path int) axis {
	a := axis{path: path, label: s.ShortPaths()[path], numeric: true}
	a.nameOf = func(g group) string { return g.Point[path] }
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
	s.curves = some(r, lists.Split(groups, name), figure.MostSeries, "curves of the sweep")
	for i := 0; i < len(s.curves) && len(s.curves) > 1; i++ {
		s.legend = append(s.legend, name(s.curves[i][0]))
	}
	return s
}

func (s sweep) points(value func(group) (figure.Point, bool)) (curves [][]figure.Point, some bool) {
	for _, groups := range s.curves {
		var curve []figure.Point
		for _, g := range groups {
			if point, ok := value(g); ok && slices.Contains(s.names, s.nameOf(g)) {
				point.X = s.places[slices.Index(s.names, s.nameOf(g))]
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
		setApart(curves)
	}
	for style, curve := range curves {
		p.Add(style, mark, curve)
	}
	if !s.numeric {
		p.NamesAcross(s.names)
	} else if !slices.ContainsFunc(s.places, func(x float64) bool { return x != math.Trunc(x) }) {
		figure.Counted(&p.X)
	}
	return []figure.Panel{p}
}

// setApart moves points that share a named place sideways, so that they do not hide each other.
func setApart(curves [][]figure.Point) {
	const spread = 0.6
	if !slices.ContainsFunc(curves, func(curve []figure.Point) bool { return len(curve) > 1 }) {
		return
	}
	for k, curve := range curves {
		for i := range curve {
			curve[i].X += spread * ((float64(k)+0.5)/float64(len(curves)) - 0.5)
		}
	}
}
