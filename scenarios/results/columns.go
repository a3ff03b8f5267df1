package results

import (
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
)

// Column is one of trials.csv that says what a trial was.
type Column struct {
	// Name is as the file has it.
	Name string
	// Swept is its place in a Point, or −1.
	Swept int
	// Of is its cell in a trial that a Reader gave.
	Of func(*Trial) string
}

// Column finds a swept path, a detail, label or stimulus. It takes the last keys for a path, and a name without its unit.
func (l *Layout) Column(name string) (Column, error) {
	all := []Column{
		{"label", -1, func(t *Trial) string { return t.Label }},
		{"stimulus", -1, func(t *Trial) string { return t.Stimulus }},
	}
	for i, path := range l.Swept {
		all = append(all, Column{path, i, func(t *Trial) string { return t.Point[i] }})
	}
	for i, detail := range l.Details {
		all = append(all, Column{detail, -1, func(t *Trial) string { return t.Details[i] }})
	}
	var names []string
	var alike []Column
	for _, c := range all {
		names = append(names, c.Name)
		unit, hasUnit := strings.CutPrefix(c.Name, name+"_")
		switch {
		case c.Name == name:
			return c, nil
		case c.Swept >= 0 && strings.HasSuffix(c.Name, "."+name), c.Name == "list."+name, hasUnit && slices.Contains([]string{"ms", "deg", "Hz"}, unit):
			alike = append(alike, c)
		}
	}
	switch len(alike) {
	case 0:
		return Column{}, blame.Input("trials.csv has no column %q that says what a trial was; %s", name, param.Suggest(name, names))
	case 1:
		return alike[0], nil
	}
	return Column{}, blame.Input("%q could be %s or %s; write one of them in full", name, alike[0].Name, alike[1].Name)
}

// Check refuses an analysis of a column that there is not.
func (l *Layout) Check(a Analysis) error {
	for _, named := range [][2]string{{"by", a.By}, {"fit", a.Fit.Over}} {
		if _, err := l.Column(named[1]); named[1] != "" && err != nil {
			return blame.Input("analysis.%s: %v", named[0], err)
		}
	}
	if a.Fit.Over != "" && a.Fit.Function != "weibull" && a.Fit.Function != "logistic" {
		return blame.Input("analysis.fit: there is no function %q; write weibull or logistic", a.Fit.Function)
	}
	return nil
}
