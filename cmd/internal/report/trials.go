package report

import (
	"cmp"
	"image/color"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	mostPoints = 6 // Of a sweep, as panels.
	mostPhases = 5
	mostLabels = 48
	// mostCourse bounds the trials of a measure's course, and mostTimes the distinct decision times of a group.
	mostCourse = 600
	mostTimes  = 4096
)

// group is one phase of one variant, with what its figures need from trials.csv.
type group struct {
	*analysis.Group
	// first is the number of its first trial, and read counts those read so far.
	first, read int
	// detailed says that its sweep point is among those drawn. Only then are the rest filled in.
	detailed bool
	times    map[engine.Time]int
	// grain is what decision times are rounded up to, once there are too many.
	grain          engine.Time
	best, decision map[[2]string]int
	courses        map[string][]figure.Point
}

// stretch is where trials of a group begin. With folds, a group has several.
type stretch struct {
	first int
	group *group
}

func (r *Report) readTrials() error {
	var points []string
	for _, g := range r.Summary.Groups {
		points = append(points, r.Summary.PointName(g.Point))
	}
	drawn := some(r, slices.Compact(slices.Clone(points)), mostPoints, "sweep points")
	places := map[[3]string]int{}
	for i, g := range r.Summary.Groups {
		r.groups = append(r.groups, newGroup(g, slices.Contains(drawn, points[i])))
		places[[3]string{g.Phase, g.Condition, strings.Join(g.Point, "\x00")}] = i
	}
	reader, err := r.Folder.Read()
	if err != nil {
		return err
	}
	for t := reader.Peek(); t != nil; t = reader.Peek() {
		g := &r.groups[places[[3]string{t.Phase, t.Condition, strings.Join(t.Point, "\x00")}]]
		if len(r.stretches) == 0 || r.stretches[len(r.stretches)-1].group != g {
			r.stretches = append(r.stretches, stretch{t.Number, g})
		}
		t.CountFromOnset()
		g.add(t, r.Folder.Measures)
		reader.Skip()
	}
	return reader.Close()
}

func newGroup(summary *analysis.Group, detailed bool) group {
	g := group{Group: summary, detailed: detailed, grain: 1}
	if detailed {
		g.times = map[engine.Time]int{}
		g.best = map[[2]string]int{}
		g.decision = map[[2]string]int{}
		g.courses = map[string][]figure.Point{}
	}
	return g
}

func (g *group) add(t *results.Trial, measures []string) {
	k := g.read
	g.read++
	if k == 0 {
		g.first = t.Number
	}
	if !g.detailed {
		return
	}
	for i := 0; i < len(measures) && k%(1+g.Trials/mostCourse) == 0; i++ {
		if value, set := t.Measures[i].Value(); set {
			g.courses[measures[i]] = append(g.courses[measures[i]], figure.Point{X: float64(k + 1), Y: value})
		}
	}
	if !t.Scored {
		return
	}
	if len(g.best) <= mostLabels*mostLabels {
		g.best[[2]string{t.Expected(), t.Best}]++
		g.decision[[2]string{t.Expected(), t.Decision}]++
	}
	if t.Decision != "" {
		g.times[(t.DecidedAt+g.grain-1)/g.grain*g.grain]++
	}
	for len(g.times) > mostTimes {
		finer := g.times
		g.times, g.grain = map[engine.Time]int{}, 10*g.grain
		for at, n := range finer {
			g.times[(at+g.grain-1)/g.grain*g.grain] += n
		}
	}
}

// byPhase splits the groups that pass a test into their phases.
func (r *Report) byPhase(keep func(group) bool) [][]group {
	phases := lists.Split(slices.DeleteFunc(slices.Clone(r.groups), func(g group) bool { return !keep(g) }), func(g group) string { return g.Phase })
	// Phases with a verdict come first.
	slices.SortStableFunc(phases, func(a, b []group) int { return min(len(b[0].Matched), 1) - min(len(a[0].Matched), 1) })
	return some(r, phases, mostPhases, "phases")
}

func (r *Report) byPoint(groups []group) [][]group {
	return lists.Split(groups, func(g group) string { return r.Summary.PointName(g.Point) })
}

// conditions are those that figures tell apart. A condition's place here is its style in all of them.
func (r *Report) conditions() []string {
	return some(r, r.Folder.Conditions, figure.MostSeries, "conditions")
}

// bySheet is byPhase, except that without a sweep all phases go on one sheet. It also names each sheet's phases.
func (r *Report) bySheet(keep func(group) bool) iter.Seq2[string, []group] {
	phases := r.byPhase(keep)
	return func(yield func(string, []group) bool) {
		if len(r.Summary.Swept) == 0 && len(phases) > 1 {
			yield("each phase", slices.Concat(phases...))
			return
		}
		for _, groups := range phases {
			if !yield(groups[0].Phase, groups) {
				return
			}
		}
	}
}

// byCondition makes a panel for each sweep point or phase, and has add draw each condition into it.
func (r *Report) byCondition(groups []group, x, y string, add func(p figure.Panel, style int, g group)) figure.Sheet {
	sheet := figure.Sheet{Columns: 3, Legend: r.conditions()}
	title := func(g group) string { return cmp.Or(r.Summary.PointName(g.Point), g.Phase) }
	for _, point := range lists.Split(groups, title) {
		p := figure.NewPanel(title(point[0]), x, y)
		for _, g := range point {
			if style := slices.Index(sheet.Legend, g.Condition); style >= 0 {
				add(p, style, g)
			}
		}
		sheet.Panels = append(sheet.Panels, p)
	}
	figure.ShareAxes(sheet.Panels)
	if len(sheet.Legend) == 1 {
		sheet.Legend = nil
	}
	return sheet
}

func (r *Report) drawDecisionTimes() {
	s := r.detail("Decision times")
	for phase, groups := range r.bySheet(func(g group) bool { return len(g.times) > 0 && !r.learning[g.Phase] }) {
		var earliest, latest engine.Time = engine.Forever, 0
		for _, g := range groups {
			for at := range g.times {
				earliest, latest = min(earliest, at), max(latest, at)
			}
		}
		if len(r.Summary.Swept) > 0 && !slices.ContainsFunc(groups, func(g group) bool { return len(g.times) > 1 }) || earliest == latest {
			continue // The tables say all there is.
		}
		margin := max((latest-earliest).Milliseconds()/20, 1)
		sheet := r.byCondition(groups, "Time (ms)", "Trials decided (%)", func(p figure.Panel, style int, g group) {
			points, decided := []figure.Point{{X: earliest.Milliseconds() - margin}}, 0
			for _, at := range slices.Sorted(maps.Keys(g.times)) {
				decided += g.times[at]
				points = append(points, figure.Point{X: at.Milliseconds(), Y: 100 * float64(decided) / float64(g.Trials)})
			}
			p.Add(style, figure.Steps, append(points, figure.Point{X: latest.Milliseconds() + margin, Y: points[len(points)-1].Y}))
			p.Y.Max = 100
		})
		caption := "At the area's own threshold; novel counts as a decision. A curve that ends below 100% has undecided trials."
		if findings.HasSharedBound(summariesOf(groups)...) {
			caption += " " + findings.SharedBound
		}
		s.add(sheet, "Decision times in "+phase, caption)
	}
}

func (r *Report) drawConfusions() {
	s := r.detail("Confusions")
	for _, groups := range r.byPhase(func(g group) bool {
		return len(g.best) > 1 && g.Trials > 3 && g.Answers.BestAccuracy != nil && !r.learning[g.Phase]
	}) {
		g, scale := groups[0], &figure.Scale{Label: "Share of the row (%)", High: 100}
		best, decision := confusion("Leading label at the end", g.best, scale), confusion("Decision", g.decision, scale)
		if best.Plot == nil || decision.Plot == nil {
			r.note("%s has over %d labels or answers, so it has no confusion matrix.", g.Phase, mostLabels)
			continue
		}
		caption := "Each row is one label that was shown, and how its trials were answered."
		if len(groups) > 1 || len(r.Folder.Conditions) > 1 {
			caption += " This is for " + r.variantName(g.Condition, g.Point) + "."
		}
		s.add(figure.Sheet{Panels: []figure.Panel{best, decision}, Columns: 2, Scale: scale}, "Confusion matrix of "+g.Phase, caption)
	}
}

func (r *Report) variantName(condition string, point []string) string {
	if len(r.Folder.Conditions) == 1 && len(point) > 0 {
		return r.Summary.PointName(point)
	}
	return strings.TrimSuffix(condition+", "+r.Summary.PointName(point), ", ")
}

// confusion is the zero Panel if there are too many labels.
func confusion(title string, counts map[[2]string]int, scale *figure.Scale) figure.Panel {
	totals, answers := map[string]int{}, map[string]bool{}
	for pair, n := range counts {
		totals[pair[0]] += n
		answers[pair[0]], answers[pair[1]] = true, true
	}
	if len(answers) > mostLabels {
		return figure.Panel{}
	}
	// Shorter names come first only among numbered ones, which keeps obj2 before obj10.
	order := func(a, b string) int {
		rank := func(s string) int { return slices.Index([]string{areas.Novel, ""}, s) }
		stem := func(s string) string { return strings.TrimRight(s, "0123456789") }
		return cmp.Or(rank(a)-rank(b), cmp.Compare(stem(a), stem(b)), len(a)-len(b), cmp.Compare(a, b))
	}
	rows, columns := slices.SortedFunc(maps.Keys(totals), order), slices.SortedFunc(maps.Keys(answers), order)
	p := figure.NewPanel(title, "Answer", "Shown").Square()
	p.Fill(figure.Image(len(columns), len(rows), func(x, y int) color.RGBA {
		return scale.Colour(100 * float64(counts[[2]string{rows[y], columns[x]}]) / float64(totals[rows[y]]))
	}))
	columns[len(columns)-1] = cmp.Or(columns[len(columns)-1], "(none)")
	figure.Named(&p.X, columns)
	figure.Named(&p.Y, rows)
	p.Downwards()
	p.Upright()
	return p
}
