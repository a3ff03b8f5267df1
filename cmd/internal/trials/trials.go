// Package trials holds the trials of a results folder in memory, by group, for analyses that need them all at once.
package trials

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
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

// Group is one phase of one variant.
type Group struct {
	analysis.Where
	Trials []Trial
}

// Read keeps the groups in the order of their first trials. With a phase, it keeps only that.
func Read(folder *results.Folder, phase string, columns ...results.Column) (groups []*Group, err error) {
	r, err := folder.Read()
	if err != nil {
		return nil, err
	}
	byKey, choices := map[[3]string]*Group{}, slices.Index(folder.Details, results.ChoicesColumn)
	for t := r.Peek(); t != nil; t = r.Peek() {
		key := [3]string{t.Phase, t.Condition, strings.Join(t.Point, "\x00")}
		if byKey[key] == nil {
			byKey[key] = &Group{Where: analysis.Where{Phase: t.Phase, Point: append([]string{}, t.Point...), Condition: t.Condition}}
			groups = append(groups, byKey[key])
		}
		own := Trial{t.Number, t.Stimulus, t.Expected(), t.Decision, t.Scored, t.Correct, t.Onset(), (t.DecidedAt - t.Onset()).Milliseconds(), "", nil}
		if choices >= 0 {
			own.Choices = t.Details[choices]
		}
		for _, column := range columns {
			own.Cells = append(own.Cells, column.Of(t))
		}
		byKey[key].Trials = append(byKey[key].Trials, own)
		r.Skip()
	}
	groups = slices.DeleteFunc(groups, func(g *Group) bool { return phase != "" && g.Phase != phase })
	if len(groups) == 0 {
		err = Refuse("%s has no trial in a phase %q; name one that trials.csv has", folder.Path, phase)
	}
	return groups, cmp.Or(r.Close(), err)
}

// Refuse makes an error of bad input.
func Refuse(format string, args ...any) error {
	return &scenarios.InputError{Message: fmt.Sprintf(format, args...)}
}

// IsBaselineOf reports whether a group is what another is compared with.
func IsBaselineOf(folder *results.Folder, baseline, other analysis.Where) bool {
	first := folder.Conditions[0]
	return baseline.Condition == first && other.Condition != first && baseline.Phase == other.Phase && slices.Equal(baseline.Point, other.Point)
}

// Notes says what could not be done, each thing once.
type Notes []string

// Add formats a note.
func (n *Notes) Add(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}
