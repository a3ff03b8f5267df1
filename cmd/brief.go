package cmd

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// A brief summary aims to fit a screen of 80 by 24, with the lines that follow it.
const screenWidth, briefHeight = 80, 24 - 3

// detail is how much a brief summary says.
type detail struct {
	rows, notes int
	verdicts    findings.Detail
}

// briefSummary prints one table and the main verdicts, in as much detail as fits a screen.
func (p *page) briefSummary(s *analysis.Summary, folder *results.Folder) {
	details := []detail{{12, 3, findings.Whole}, {12, 2, findings.Summed}, {6, 2, findings.Summed}, {6, 1, findings.Terse}}
	fitting := slices.IndexFunc(details, func(d detail) bool {
		trial := &page{width: screenWidth}
		trial.brief(s, folder, d)
		return trial.height() <= briefHeight
	})
	if fitting < 0 {
		fitting = len(details) - 1
	}
	p.brief(s, folder, details[fitting])
}

func (p *page) brief(s *analysis.Summary, folder *results.Folder, d detail) {
	p.title(s, folder.Path)
	if s.Functions == nil {
		p.briefTable(cmp.Or(s.By, s), d.rows)
	}
	p.briefCosts(s)
	p.legend(s)
	notes := findings.Caveats(s)
	if left := len(notes) - d.notes; left > 0 {
		notes = notes[:d.notes]
		notes[d.notes-1] += " (--full has " + words.Count(left, "more note") + ".)"
	}
	p.findings(findings.Main(s, folder, d.verdicts), notes)
}

func (p *page) briefTable(s *analysis.Summary, rows int) {
	phases := p.phaseViews(s)
	answered := answeredOf(phases)
	switch {
	case len(answered) == 0:
		p.briefMeasures(phases, rows)
	case len(answered) > 1 || len(s.Swept) > 0:
		p.outcomes(answered, rows)
	case answered[0].groups[0].Answers.GoNoGo != nil:
		answered[0].goNoGo()
	default:
		answered[0].briefAnswers()
	}
}

// briefCosts gives the costs a table of their own, where there are rivals and the first table has no room for them.
// Of a sweep it has the first point's.
func (p *page) briefCosts(s *analysis.Summary) {
	answered := answeredOf(p.phaseViews(s))
	areShown := s.Functions == nil && s.By == nil && len(answered) == 1 && len(s.Swept) == 0 && answered[0].groups[0].Answers.GoNoGo == nil
	if areShown || !findings.HasRival(s) || len(answered) == 0 {
		return
	}
	last := answered[len(answered)-1]
	last.groups = lists.Split(last.groups, func(g *analysis.Group) string { return s.PointName(g.Point) })[0]
	last.costs()
}

func answeredOf(phases []phaseView) []phaseView {
	return slices.DeleteFunc(slices.Clone(phases), func(v phaseView) bool { return v.groups[0].Answers == nil })
}

// briefAnswers has the columns on novel and undecided trials only if there are such trials.
func (v phaseView) briefAnswers() {
	anyGroup := func(has func(*analysis.Answers) bool) bool {
		return slices.ContainsFunc(v.groups, func(g *analysis.Group) bool { return g.Answers != nil && has(g.Answers) })
	}
	novel, undecided := anyGroup(func(a *analysis.Answers) bool { return a.Novel > 0 }), anyGroup(func(a *analysis.Answers) bool { return a.Undecided > 0 })
	costHeader, costCells := v.costColumns()
	header := append([]string{"trials", "accuracy", "called novel", "undecided", "median ms" + v.boundMark()}, costHeader...)
	v.section("decisions at the area's own threshold", header, func(g *analysis.Group) []string {
		a := g.Answers
		if a == nil {
			return nil
		}
		row := []string{strconv.Itoa(g.Trials), percent(a.Accuracy), "", "", optional("%.1f", a.MedianMs, 1)}
		if novel {
			row[2] = percent(a.Novel)
		}
		if undecided {
			row[3] = percent(1 - a.Decided)
		}
		return append(row, costCells(g)...)
	})
	v.boundFootnote(v.groups)
}

// outcomes has a row for each phase and sweep point, and a column for each condition.
func (p *page) outcomes(phases []phaseView, most int) {
	s := phases[0].summary
	var conditions []string
	var places [][]*analysis.Group
	for _, v := range phases {
		places = append(places, lists.Split(v.groups, func(g *analysis.Group) string { return s.PointName(g.Point) })...)
		for _, g := range v.groups {
			if !slices.Contains(conditions, g.Condition) {
				conditions = append(conditions, g.Condition)
			}
		}
	}
	title, outcome := outcomeOf(slices.Concat(places...))
	rows := [][]string{slices.Concat([]string{"phase"}, s.ShortPaths(), conditions)}
	for _, groups := range lists.Spaced(places, most) {
		cells := make([]string, len(conditions))
		for _, g := range groups {
			if g.Answers != nil {
				cells[slices.Index(conditions, g.Condition)] = outcome(g)
			}
		}
		rows = append(rows, slices.Concat([]string{groups[0].Phase}, groups[0].Point, cells))
	}
	phase := "each phase"
	if len(phases) == 1 {
		phase = phases[0].phase
		blank(rows, 0)
	}
	p.firstColumns(phase+": "+title, 1+len(s.Swept), rows, len(places))
	if groups := slices.Concat(places...); len(groups[0].Companions) == 0 && findings.HasSharedBound(groups...) {
		p.prose(2, 0, findings.SharedBound)
	}
}

// blank empties a column that says nothing, so that the table leaves it out.
func blank(rows [][]string, column int) {
	for _, row := range rows[1:] {
		row[column] = ""
	}
}

// outcomeOf chooses what the cells of a table say of some groups' answers.
func outcomeOf(groups []*analysis.Group) (title string, cell func(*analysis.Group) string) {
	median := func(g *analysis.Group) string { return cmp.Or(optional("%3.0f ms", g.Answers.MedianMs, 1), "     -") }
	switch companions := groups[0].Companions; {
	case len(companions) > 0:
		return "accuracy / that for " + companions[len(companions)-1].Name + " after a right answer", func(g *analysis.Group) string {
			after := "-"
			if last := len(g.Companions) - 1; last >= 0 && g.Companions[last].AfterRight != nil {
				after = percent(g.Companions[last].AfterRight.Value)
			}
			return fmt.Sprintf("%s / %6s", percent(g.Answers.Accuracy), after)
		}
	case slices.ContainsFunc(groups, findings.LeadsWithoutDeciding):
		return "right label led at the end / right decision / median time", func(g *analysis.Group) string {
			return fmt.Sprintf("%s / %3.0f%% / %s", cmp.Or(optional("%.0f%%", g.Answers.BestAccuracy, 100), "-"), 100*g.Answers.Accuracy, median(g))
		}
	}
	return "accuracy / median time, at the area's own threshold", func(g *analysis.Group) string {
		return percent(g.Answers.Accuracy) + " / " + median(g)
	}
}

// briefMeasures is for a scenario that answers nothing. Of a sweep, it prints the last phase's measures, with those that
// vary first.
func (p *page) briefMeasures(phases []phaseView, most int) {
	if len(phases) == 0 {
		return
	}
	last := phases[len(phases)-1]
	varying, constant := last.measureNames()
	if len(varying) == 0 {
		for _, v := range phases[max(0, len(phases)-most/3):] {
			v.measures()
		}
		return
	}
	keys := slices.Concat(last.summary.ShortPaths(), []string{"condition"})
	names := slices.Concat(varying, constant)
	rows := [][]string{slices.Concat(keys, names)}
	for _, g := range lists.Spaced(last.groups, most) {
		rows = append(rows, slices.Concat(g.Point, []string{g.Condition}, measureCells(g, names)))
	}
	if !slices.ContainsFunc(last.groups, func(g *analysis.Group) bool { return g.Condition != last.groups[0].Condition }) {
		blank(rows, len(keys)-1)
	}
	p.firstColumns(last.phase+": mean measures", len(keys), rows, len(last.groups))
}

func (v phaseView) measureNames() (varying, constant []string) {
	for _, name := range v.namesIn(func(g *analysis.Group) []string { return slices.Sorted(maps.Keys(g.Measures)) }) {
		if slices.ContainsFunc(v.groups, func(g *analysis.Group) bool { return g.Measures[name] != v.groups[0].Measures[name] }) {
			varying = append(varying, name)
		} else {
			constant = append(constant, name)
		}
	}
	return varying, constant
}

// firstColumns prints as much of a table as fits beside its keys, and says how much that is. The table may already
// lack some of all its rows.
func (p *page) firstColumns(title string, keys int, rows [][]string, allRows int) {
	parts := p.tableParts(keys, columnWidths(rows))
	shown := len(rows[0])
	if len(parts) > 1 {
		shown = max(slices.Max(parts[0]), keys) + 1
	}
	var cuts []string
	if len(rows)-1 < allRows {
		cuts = append(cuts, fmt.Sprintf("%d of %s", len(rows)-1, words.Count(allRows, "row")))
	}
	if shown < len(rows[0]) {
		cuts = append(cuts, fmt.Sprintf("%d of %s", shown-keys, words.Count(len(rows[0])-keys, "column")))
	}
	if cuts != nil {
		title += " (" + strings.Join(cuts, ", ") + ")"
	}
	for i := range rows {
		rows[i] = rows[i][:shown]
	}
	p.line("\n%s", title)
	p.table(keys, rows)
}
