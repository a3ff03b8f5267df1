package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

func summariesOf(groups []group) (all []*analysis.Group) {
	for _, g := range groups {
		all = append(all, g.Group)
	}
	return all
}

// compared is the groups that the table of conditions and the figure of costs show: those of the first phase that has a
// verdict, at the sweep's first point.
func (r *Report) compared() []group {
	phases := r.byPhase(func(g group) bool { return g.Answers != nil && !r.learning[g.Phase] })
	if len(phases) == 0 {
		return nil
	}
	return r.byPoint(phases[0])[0]
}

func (r *Report) placeOf(g group) string { return findings.Place(r.Summary.Swept, g.Where) }

// conditionTable sets accuracy, time and cost side by side.
type conditionTable struct {
	Header []string
	Rows   []conditionRow
	Notes  []string
}

type conditionRow struct {
	analysis.Condition
	Cells []string
}

// Conditions is nil if there is nothing to say of them.
func (r *Report) Conditions() *conditionTable {
	groups := r.compared()
	if len(groups) < 2 && findings.Legend(r.Summary) == nil {
		return nil
	}
	costs, t := findings.Costs(summariesOf(groups)), new(conditionTable)
	if len(groups) > 0 {
		t.Header = []string{"accuracy", "median ms"}
		t.Notes = []string{"These are the decisions in " + r.placeOf(groups[0]) + ", at the answering area's own threshold."}
	}
	for _, cost := range costs {
		t.Header = append(t.Header, cost.Column)
	}
	if len(costs) > 0 {
		t.Notes = append(t.Notes, findings.CostsMean)
	}
	if findings.HasSharedBound(summariesOf(groups)...) {
		t.Header[1] += "*"
		t.Notes = append(t.Notes, "* "+findings.SharedBound)
	}
	for _, c := range some(r, r.Summary.Conditions, mostLabels, "conditions in the table") {
		row := conditionRow{Condition: c}
		if i := slices.IndexFunc(groups, func(g group) bool { return g.Condition == c.Name }); i >= 0 {
			row.Cells = cellsOf(groups[i].Group, costs)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func cellsOf(g *analysis.Group, costs []findings.Cost) []string {
	cells := []string{fmt.Sprintf("%.1f%%", 100*g.Answers.Accuracy), ""}
	if g.Answers.MedianMs != nil {
		cells[1] = fmt.Sprintf("%.1f", *g.Answers.MedianMs)
	}
	for _, cost := range costs {
		cells = append(cells, cost.Cell(g))
	}
	return cells
}

// HasRival reports whether the scenario names one.
func (r *Report) HasRival() bool { return findings.HasRival(r.Summary) }

// drawCosts shows what each condition buys, where there is a rival or the conditions differ in what they store.
func (r *Report) drawCosts() {
	groups := r.compared()
	costs := findings.Costs(summariesOf(groups))
	if len(costs) == 0 || !r.HasRival() && !slices.ContainsFunc(groups, func(g group) bool { return costs[0].Cell(g.Group) != costs[0].Cell(groups[0].Group) }) {
		return
	}
	if len(costs) == 3 {
		costs = slices.Delete(costs, 1, 2) // The views stand for the numbers.
	}
	sheet := figure.Sheet{Columns: 3, Legend: r.conditions()}
	for _, cost := range costs {
		sheet.Panels = append(sheet.Panels, r.accuracyAgainst(cost.Axis, groups, cost.Of))
	}
	caption := []string{"Each mark is a condition's decisions at its own threshold. Higher and further left is better.", "Operations are the synaptic work up to the answer."}
	time := r.accuracyAgainst("Median time (ms)", groups, func(g *analysis.Group) *float64 { return g.Answers.MedianMs })
	if findings.HasSharedBound(summariesOf(groups)...) {
		time = r.curvesOf(groups)
		caption = append(caption, "The conditions share a bound but not a scale, so the lines give each one's best accuracy within a time, over all thresholds.")
	}
	sheet.Panels = slices.Insert(sheet.Panels, 1, time)
	r.outcome("What each condition costs").add(sheet, "Accuracy against storage and time in "+r.placeOf(groups[0]), strings.Join(caption, " "))
}

func (r *Report) accuracyAgainst(x string, groups []group, of func(*analysis.Group) *float64) figure.Panel {
	p := figure.NewPanel("", x, "Accuracy (%)")
	for _, g := range groups {
		if style := slices.Index(r.conditions(), g.Condition); style >= 0 && of(g.Group) != nil {
			point := withInterval(g.Answers.Accuracy, g.Answers.AccuracyInterval, 100)
			point.X = *of(g.Group)
			p.Add(style, figure.Dots, []figure.Point{point})
		}
	}
	const margin = 1.08
	p.X.Min, p.X.Max = 0, max(margin*p.X.Max, 1)
	p.Y.Min, p.Y.Max = 0, 100
	return p
}

func (r *Report) curvesOf(groups []group) figure.Panel {
	p := figure.NewPanel("", "Mean time of the evidence (ms)", "Accuracy (%)")
	for _, g := range groups {
		if style, m := slices.Index(r.conditions(), g.Condition), matched(g, analysis.WhichLabel); style >= 0 && m != nil {
			p.Add(style, figure.SteppedBand, curveUntil(m, m.Curve[len(m.Curve)-1].Ms))
		}
	}
	p.Y.Min, p.Y.Max = 0, 100
	return p
}
