package results

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/contour"
	"github.com/ventral-sim/ventral/engine"
)

// Segment is a row of segments.csv, and its rows of relations.csv.
//
// Deprecated: Use [Trial.AddRows], which takes any areas.Tabular.
type Segment struct {
	At     engine.Time
	Signal string
	contour.Segment
}

func (t *Trial) deprecatedRows() []SignalRow {
	if len(t.Segments) == 0 {
		return nil
	}
	var converted Trial
	for _, s := range t.Segments {
		_ = converted.AddRows(s.Signal, s.At, s.Segment) // A segment fits its own tables.
	}
	return converted.Rows
}

// signalTables also reads the manifests that say only whether there are segments.
func (l *Layout) signalTables() []areas.Table {
	if l.Segments && len(l.SignalTables) == 0 {
		return contour.Segment{}.Tables()
	}
	return l.SignalTables
}

// markDeprecated keeps the key that those manifests have, for the scripts that read it.
func (l *Layout) markDeprecated() {
	l.Segments = slices.ContainsFunc(l.SignalTables, func(t areas.Table) bool { return t.Name == contour.Segment{}.Tables()[0].Name })
}
