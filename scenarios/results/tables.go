package results

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
)

// The tables that any folder may have. Those of signals follow them.
const (
	trialsTable = iota
	evidenceTable
	spikesTable
	tracesTable
	picturesTable
	coreTables
)

type table struct {
	file    string
	columns []string // Nil if the folder has no such table, and empty if it is not text.
}

// columns are those of trials.csv before its Details.
func (l *Layout) columns() []string {
	return slices.Concat(strings.Fields("trial pair condition"), l.Swept, strings.Fields("phase stimulus label decision decision_ms correct best"), l.Measures)
}

// Reserves reports whether a column of trials.csv has, or may have, a name for a meaning of its own.
func (l *Layout) Reserves(name string) bool {
	return slices.Contains(append(l.columns(), ExpectedColumn, ChoicesColumn, FoldColumn, OnsetColumn), name)
}

func (l *Layout) tables() []table {
	optional := func(wanted bool, columns string) []string {
		if !wanted {
			return nil
		}
		return strings.Fields(columns)
	}
	all := []table{
		{"trials.csv", slices.Concat(l.columns(), l.Details)},
		{"evidence.csv", optional(l.Evidence, "trial time_ms label strength margin spikes final")},
		{"spikes.csv", optional(l.Spikes, "trial area neuron time_ms")},
		{"traces.csv", optional(l.Traces, "trial signal index time_ms value")},
		{"pictures.csv", optional(l.Pictures, "trial signal time_ms file width height pixels_sha256")},
	}
	for _, t := range l.signalTables() {
		all = append(all, table{t.Name + ".csv", slices.Concat([]string{"trial", "signal"}, t.Columns)})
	}
	for _, a := range l.Arrays {
		all = append(all, table{a.file(packedExtension), []string{}})
	}
	if l.Costs {
		all = append(all, l.costsTable()) // It is last, so that the others have their places in older journals.
	}
	return all
}

// firstArray is its place among the tables.
func (l *Layout) firstArray() int { return coreTables + len(l.signalTables()) }

var tableName = regexp.MustCompile(`^[a-z][a-z0-9_-]{0,59}$`)

// isSignalTable reports whether a signal may have a table. It must name a file of the folder, and no other table's.
func isSignalTable(t areas.Table) bool {
	taken := slices.ContainsFunc(new(Layout).tables(), func(core table) bool { return core.file == t.Name+".csv" })
	return tableName.MatchString(t.Name) && !taken
}

// AddTables adds the tables of a signal that is recorded. Signals may share a table if they give it the same columns.
func (l *Layout) AddTables(tables []areas.Table) error {
	for _, t := range tables {
		known := slices.IndexFunc(l.SignalTables, func(other areas.Table) bool { return other.Name == t.Name })
		switch {
		case !isSignalTable(t):
			return fmt.Errorf("its table cannot be named %q; give it small letters, digits, - and _, and the name of no other table", t.Name)
		case known < 0:
			l.SignalTables = append(l.SignalTables, t)
		case !slices.Equal(l.SignalTables[known].Columns, t.Columns):
			return fmt.Errorf("another signal gives %s.csv other columns; record one of the two", t.Name)
		}
	}
	l.markDeprecated()
	return nil
}
