package cmd

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// answered is section for the groups that were answered.
func (v phaseView) answered(title string, header []string, values func(*analysis.Answers) []string) {
	v.section(title, header, func(g *analysis.Group) []string {
		if g.Answers == nil {
			return nil
		}
		return values(g.Answers)
	})
}

func (v phaseView) goNoGo() {
	v.answered("go/no-go", []string{"go", "no-go", "hits", "false alarms", "d′", "median hit ms"}, func(a *analysis.Answers) []string {
		g := a.GoNoGo
		if g == nil {
			return nil
		}
		return []string{strconv.Itoa(g.Go), strconv.Itoa(g.NoGo), percent(g.Hits), percent(g.FalseAlarms), fmt.Sprintf("%.2f", g.DPrime), optional("%.1f", g.MedianHitMs, 1)}
	})
}

func share(e *analysis.Estimate) string {
	switch {
	case e == nil:
		return ""
	case e.Interval == nil:
		return percent(e.Value)
	}
	return fmt.Sprintf("%s (%.1f to %.1f)", percent(e.Value), 100*e.Interval[0], 100*e.Interval[1])
}

// namesIn lists what the groups of the phase have under some name, once each.
func (v phaseView) namesIn(names func(*analysis.Answers) []string) (all []string) {
	for _, g := range v.groups {
		if g.Answers == nil {
			continue
		}
		for _, name := range names(g.Answers) {
			if !slices.Contains(all, name) {
				all = append(all, name)
			}
		}
	}
	return all
}

func (v phaseView) companions() {
	names := v.namesIn(func(a *analysis.Answers) (names []string) {
		for _, c := range a.Companions {
			names = append(names, c.Name)
		}
		return names
	})
	for _, name := range names {
		header := []string{"accuracy", "where the scored picture was right"}
		v.answered("answers for "+name+", with 95% intervals", header, func(a *analysis.Answers) []string {
			for _, c := range a.Companions {
				if c.Name == name {
					return []string{share(&c.Accuracy), share(c.AfterRight)}
				}
			}
			return nil
		})
	}
}

func (v phaseView) staircases() {
	columns := v.namesIn(func(a *analysis.Answers) (columns []string) {
		for _, s := range a.Staircases {
			columns = append(columns, s.Column)
		}
		return columns
	})
	for _, column := range columns {
		v.answered("staircase of "+column, []string{"aims at", "reversals", "their mean"}, func(a *analysis.Answers) []string {
			for _, s := range a.Staircases {
				if s.Column == column && s.AtLimit {
					return []string{percent(s.Accuracy), strconv.Itoa(s.Reversals), "none: widen its min or max"}
				} else if s.Column == column {
					return []string{percent(s.Accuracy), strconv.Itoa(s.Reversals), cmp.Or(optional("%.3g", s.Threshold, 1), "too few")}
				}
			}
			return nil
		})
	}
}
