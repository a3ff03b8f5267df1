package cmd

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

func (v phaseView) goNoGo() {
	v.section("go/no-go", []string{"go", "no-go", "hits", "false alarms", "d′", "median hit ms" + v.boundMark()}, func(group *analysis.Group) []string {
		g := cmp.Or(group.Answers, new(analysis.Answers)).GoNoGo
		if g == nil {
			return nil
		}
		return []string{strconv.Itoa(g.Go), strconv.Itoa(g.NoGo), percent(g.Hits), percent(g.FalseAlarms), fmt.Sprintf("%.2f", g.DPrime), optional("%.1f", g.MedianHitMs, 1)}
	})
	v.boundFootnote(slices.DeleteFunc(slices.Clone(v.groups), func(g *analysis.Group) bool { return g.Answers == nil || g.Answers.GoNoGo == nil }))
}

func share(e *analysis.Estimate) string {
	if e == nil {
		return ""
	}
	return analysis.Notation{Verb: "%.1f", Scale: 100, Unit: "%"}.Of(e.Value, e.Interval)
}

// namesIn lists what the groups of the phase have under some name, once each.
func (v phaseView) namesIn(names func(*analysis.Group) []string) (all []string) {
	for _, g := range v.groups {
		for _, name := range names(g) {
			if !slices.Contains(all, name) {
				all = append(all, name)
			}
		}
	}
	return all
}

func (v phaseView) companions() {
	names := v.namesIn(func(g *analysis.Group) (names []string) {
		for _, c := range g.Companions {
			names = append(names, c.Name)
		}
		return names
	})
	for _, name := range names {
		header := []string{"accuracy", "where the scored picture was right"}
		v.section("answers for "+name+", with 95% intervals", header, func(g *analysis.Group) []string {
			for _, c := range g.Companions {
				if c.Name == name {
					return []string{share(&c.Accuracy), share(c.AfterRight)}
				}
			}
			return nil
		})
	}
}

func (v phaseView) staircases() {
	columns := v.namesIn(func(g *analysis.Group) (columns []string) {
		for _, s := range g.Staircases {
			columns = append(columns, s.Column)
		}
		return columns
	})
	for _, column := range columns {
		v.section("staircase of "+column, []string{"aims at", "reversals", "their mean"}, func(g *analysis.Group) []string {
			for _, s := range g.Staircases {
				if s.Column == column {
					return []string{percent(s.Accuracy), strconv.Itoa(s.Reversals), findings.Threshold(s)}
				}
			}
			return nil
		})
	}
}
