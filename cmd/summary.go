package cmd

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// reportWidth is that of the summary in a report, in letters.
const reportWidth = 116

func reportTables(s *analysis.Summary) string {
	p := &page{width: reportWidth}
	p.fullSummary(s, "this folder")
	return p.String()
}

func (p *page) title(s *analysis.Summary, folder string) {
	p.prose(0, 2, strings.TrimSuffix(s.Name+": "+s.Description, ": "))
	p.line("%s in %s, fingerprint %.12s", words.Count(s.Trials, "trial"), folder, s.Fingerprint)
}

// fullSummary prints every table and every verdict.
func (p *page) fullSummary(s *analysis.Summary, folder string) {
	p.title(s, folder)
	p.legend(s)
	p.tables(s)
	if s.By != nil {
		p.line("\nBy %s", s.By.Swept[len(s.Swept)])
		p.tables(s.By)
	}
	p.findings(findings.Of(s), findings.Notes(s))
}

func (p *page) legend(s *analysis.Summary) {
	for _, line := range findings.Legend(s) {
		p.prose(2, 2, line)
	}
}

func (p *page) findings(all []findings.Finding, notes []string) {
	for _, finding := range all {
		p.line("")
		p.prose(0, 4, finding.Heading)
		for _, line := range finding.Lines {
			p.prose(2, 2, line)
		}
	}
	for _, note := range notes {
		p.line("")
		p.prose(0, 0, note)
	}
}

func (p *page) phaseViews(s *analysis.Summary) (views []phaseView) {
	for _, groups := range lists.Split(s.Groups, func(g *analysis.Group) string { return g.Phase }) {
		views = append(views, phaseView{p, s, groups[0].Phase, groups})
	}
	return views
}

func (p *page) tables(s *analysis.Summary) {
	for _, v := range p.phaseViews(s) {
		v.measures()
		v.answers()
		v.costs()
		v.detection()
		v.goNoGo()
		v.companions()
		v.staircases()
		v.paired()
		for _, question := range analysis.Questions() {
			v.matched(question)
		}
		v.rescues()
	}
}

// phaseView prints the tables of one phase.
type phaseView struct {
	*page
	summary *analysis.Summary
	phase   string
	groups  []*analysis.Group
}

// section prints a table with a row for each group for which values returns any.
func (v phaseView) section(title string, header []string, values func(*analysis.Group) []string) {
	rows := [][]string{slices.Concat(v.summary.ShortPaths(), []string{"condition"}, header)}
	for _, g := range v.groups {
		if row := values(g); row != nil {
			rows = append(rows, slices.Concat(g.Point, []string{g.Condition}, row))
		}
	}
	if len(rows) > 1 {
		v.line("\n%s: %s", v.phase, title)
		v.table(len(v.summary.Swept)+1, rows)
	}
}

func optional(format string, x *float64, scale float64) string {
	if x == nil {
		return ""
	}
	return fmt.Sprintf(format, *x*scale)
}

func rounded(x float64) string { return strconv.FormatFloat(math.Round(x*1e4)/1e4, 'g', 6, 64) }

func percent(share float64) string { return optional("%.1f%%", &share, 100) }

func interval(d *analysis.Difference, scale float64) string {
	if d == nil {
		return ""
	}
	return analysis.Notation{Verb: "%+.1f", Scale: scale}.Of(d.Estimate, d.Interval)
}

// measures prints the mean measures of a phase, on one line if they are alike in all variants. Beside matched times
// they would be clutter, and are left to summary.json.
func (v phaseView) measures() {
	names := map[string]float64{}
	for _, g := range v.groups {
		maps.Copy(names, g.Measures)
	}
	first, sorted := v.groups[0], slices.Sorted(maps.Keys(names))
	if len(v.groups) > 1 && (first.Matched != nil || len(sorted) == 0 && first.Answers != nil) {
		return
	}
	if !slices.ContainsFunc(v.groups, func(g *analysis.Group) bool {
		return g.Trials != first.Trials || !maps.Equal(g.Measures, first.Measures)
	}) {
		text := fmt.Sprintf("%s: %s", v.phase, words.Count(first.Trials, "trial"))
		if len(v.groups) > 1 {
			text += " in each variant"
		} else if len(sorted) > 0 {
			for i, name := range sorted {
				sorted[i] += "=" + rounded(first.Measures[name])
			}
			text += "; means: " + strings.Join(sorted, ", ")
		}
		v.line("")
		v.prose(0, 2, text)
		return
	}
	v.section("mean measures", append([]string{"trials"}, sorted...), func(g *analysis.Group) []string {
		return append([]string{strconv.Itoa(g.Trials)}, measureCells(g, sorted)...)
	})
}

func measureCells(g *analysis.Group, names []string) []string {
	cells := make([]string, len(names))
	for i, name := range names {
		if value, ok := g.Measures[name]; ok {
			cells[i] = rounded(value)
		}
	}
	return cells
}

func (v phaseView) answers() {
	header := []string{"trials", "best", "accuracy", "called novel", "decided", "median ms" + v.boundMark(), "spikes"}
	v.section("decisions at the area's own threshold (best: the right label led at the end)", header, func(g *analysis.Group) []string {
		a := g.Answers
		if a == nil {
			return nil
		}
		return []string{
			strconv.Itoa(g.Trials), optional("%.1f%%", a.BestAccuracy, 100), percent(a.Accuracy), percent(a.Novel), percent(a.Decided),
			optional("%.1f", a.MedianMs, 1), optional("%.0f", a.Spikes, 1),
		}
	})
	v.boundFootnote(v.groups)
}

// boundMark points from a column of times to boundFootnote.
func (v phaseView) boundMark() string {
	if findings.HasSharedBound(v.groups...) {
		return "*"
	}
	return ""
}

func (p *page) boundFootnote(groups []*analysis.Group) {
	if findings.HasSharedBound(groups...) {
		p.prose(2, 2, "* "+findings.SharedBound)
	}
}

// costColumns has the heads of the phase's columns of costs, and a group's cells.
func (v phaseView) costColumns() (header []string, cells func(*analysis.Group) []string) {
	costs := findings.Costs(v.groups)
	for _, cost := range costs {
		header = append(header, cost.Column)
	}
	return header, func(g *analysis.Group) (row []string) {
		for _, cost := range costs {
			row = append(row, cost.Cell(g))
		}
		return row
	}
}

func (v phaseView) costs() {
	header, cells := v.costColumns()
	v.section("what is stored, and the synaptic work up to the answer", header, cells)
}

func (v phaseView) detection() {
	v.section("known or novel, at that threshold", []string{"known", "novel", "hits", "false alarms", "d′"}, func(g *analysis.Group) []string {
		if g.Answers == nil || g.Answers.Detection == nil {
			return nil
		}
		d := g.Answers.Detection
		return []string{strconv.Itoa(d.Known), strconv.Itoa(d.Novel), percent(d.Hits), percent(d.FalseAlarms), fmt.Sprintf("%.2f", d.DPrime)}
	})
}

func (v phaseView) paired() {
	title := "paired difference from " + v.summary.Baseline + " at that threshold, with 95% intervals"
	v.section(title, []string{"pairs", "undecided", "decision ms", "accuracy points"}, func(g *analysis.Group) []string {
		if g.Paired == nil {
			return nil
		}
		ms := interval(g.Paired.Ms, 1)
		if g.Paired.SharedBound {
			ms = "not comparable"
		}
		return []string{strconv.Itoa(g.Paired.Pairs), strconv.Itoa(g.Paired.Undecided), ms, interval(g.Paired.Accuracy, 100)}
	})
}

func (v phaseView) matched(question analysis.Question) {
	of := map[*analysis.Group]*analysis.Matched{}
	earliest, latest := math.Inf(1), 0.0
	for _, g := range v.groups {
		for _, m := range g.Matched {
			if m.Question == question {
				of[g] = m
				earliest = min(earliest, m.Curve[0].Ms)
				latest = max(latest, m.Curve[len(m.Curve)-1].Ms)
			}
		}
	}
	// A few points of the speed–accuracy curve, closer together where it is steep.
	header, times := []string{"ms", "baseline ms", "accuracy", "silent"}, []float64{}
	for _, share := range []float64{0, 0.1, 0.3, 1} {
		if ms := math.Ceil(earliest + share*(latest-earliest)); !slices.Contains(times, ms) {
			times = append(times, ms)
			header = append(header, fmt.Sprintf("by %.0f ms", ms))
		}
	}
	v.section(question.Asked()+" Mean time at the accuracy shown, then the speed–accuracy curve", header, func(g *analysis.Group) []string {
		m := of[g]
		if m == nil {
			return nil
		}
		row := []string{fmt.Sprintf("%.1f", m.Ms), "", percent(m.Accuracy), ""}
		if m.VersusBaseline != nil {
			row[1] = fmt.Sprintf("%.1f", m.BaselineMs)
		}
		if m.Silent > 0 {
			row[3] = strconv.Itoa(m.Silent)
		}
		for _, ms := range times {
			row = append(row, "-")
			for _, point := range m.Curve {
				if point.Ms <= ms+1e-9 {
					row[len(row)-1] = percent(point.Accuracy)
				}
			}
		}
		return row
	})
}

func (v phaseView) rescues() {
	header := []string{"rescued", "ms", "right in both", "ms", "spoiled", "ms", "wrong in both", "ms"}
	v.section("accuracy and mean time, on pairs sorted by who decided rightly", header, func(g *analysis.Group) (row []string) {
		i := slices.IndexFunc(v.summary.Rescues, func(r analysis.Rescue) bool { return r.Phase == g.Phase && slices.Equal(r.Point, g.Point) })
		if i < 0 {
			return nil
		}
		r := v.summary.Rescues[i]
		for _, sort := range []analysis.PairSort{r.Rescued, r.RightInBoth, r.Spoiled, r.WrongInBoth} {
			for _, own := range sort.Conditions {
				if own.Condition == g.Condition {
					row = append(row, optional("%.1f%%", own.Accuracy, 100), optional("%.0f", own.MeanMs, 1))
				}
			}
		}
		return row
	})
}
