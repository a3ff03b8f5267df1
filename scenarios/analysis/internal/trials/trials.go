// Package trials holds the trials of a results folder in memory, by group, for analyses that need them all at once.
package trials

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Trial is a row of trials.csv. Ms counts from Onset.
type Trial struct {
	Number                       int
	Stimulus, Expected, Decision string
	Scored, Correct              bool
	Onset                        engine.Time
	Ms                           float64
	// Choices is empty unless the trial offered some.
	Choices string
	// Cells has those of the columns that were asked for.
	Cells []string
}

// Where names one phase of one variant, as analysis.Where does.
type Where struct {
	Phase     string
	Point     []string
	Condition string
}

// Group is the trials of one.
type Group struct {
	Where
	Trials []Trial
}

// IsAnswered is false for a phase of study.
func (g *Group) IsAnswered() bool { return g.Trials[0].Scored }

// Read keeps the groups in the order of their first trials. With a phase, it keeps only that.
func Read(folder *results.Folder, phase string, columns ...results.Column) (groups []*Group, err error) {
	r, err := folder.Read()
	if err != nil {
		return nil, err
	}
	var keys statistics.Groups[[3]string]
	choices := slices.Index(folder.Details, results.ChoicesColumn)
	for t := r.Peek(); t != nil; t = r.Peek() {
		group, isNew := keys.Number([3]string{t.Phase, t.Condition, strings.Join(t.Point, "\x00")})
		if isNew {
			groups = append(groups, &Group{Where: Where{t.Phase, append([]string{}, t.Point...), t.Condition}})
		}
		own := Trial{
			Number: t.Number, Stimulus: t.Stimulus, Expected: t.Expected(), Decision: t.Decision, Scored: t.Scored, Correct: t.Correct,
			Onset: t.Onset(), Ms: (t.DecidedAt - t.Onset()).Milliseconds(),
		}
		if choices >= 0 {
			own.Choices = t.Details[choices]
		}
		for _, column := range columns {
			own.Cells = append(own.Cells, column.Of(t))
		}
		groups[group].Trials = append(groups[group].Trials, own)
		r.Skip()
	}
	groups = slices.DeleteFunc(groups, func(g *Group) bool { return phase != "" && g.Phase != phase })
	if len(groups) == 0 {
		err = param.Errorf("phase", "%s has no trial in a phase %q; name one that trials.csv has", folder.Path, phase)
	}
	return groups, cmp.Or(r.Close(), err)
}

// Notes says what could not be done, each thing once.
type Notes []string

// Add formats a note.
func (n *Notes) Add(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}
