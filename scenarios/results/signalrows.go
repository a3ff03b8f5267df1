package results

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// SignalRow is a row of one of a signal's own tables.
type SignalRow struct {
	Table, Signal string
	// Values is CSV text, in which each value ends in a comma.
	Values []byte
}

// AddRows records a signal, area.port, that was sent at a time.
func (t *Trial) AddRows(signal string, sent engine.Time, value areas.Tabular) error {
	w := &rowWriter{signal: signal, tables: value.Tables(), rows: t.Rows}
	value.AddRows(w, sent)
	w.endRow()
	if w.err == nil {
		t.Rows = w.rows
	}
	return w.err
}

// rowWriter is both areas.Rows and the latest areas.Row.
type rowWriter struct {
	signal string
	tables []areas.Table
	rows   []SignalRow
	err    error

	// table is that of the row being written, or nil.
	table  *areas.Table
	text   row
	values int
}

func (w *rowWriter) Add(table string) areas.Row {
	w.endRow()
	i := slices.IndexFunc(w.tables, func(t areas.Table) bool { return t.Name == table })
	if i < 0 {
		w.err = fmt.Errorf("it adds a row to %q, which is not among its Tables", table)
	} else {
		w.table = &w.tables[i]
	}
	return w
}

func (w *rowWriter) endRow() {
	if w.table != nil && w.values != len(w.table.Columns) {
		w.err = fmt.Errorf("it gives a row of %s %d values for %d columns", w.table.Name, w.values, len(w.table.Columns))
	}
	if w.table != nil {
		w.rows = append(w.rows, SignalRow{w.table.Name, w.signal, slices.Clone(w.text)})
	}
	w.table = nil
	w.text = w.text[:0]
	w.values = 0
}

func (w *rowWriter) grownTo(text row) areas.Row {
	w.text = text
	w.values++
	return w
}

func (w *rowWriter) Whole(n int) areas.Row         { return w.grownTo(w.text.whole(n)) }
func (w *rowWriter) Number(x float64) areas.Row    { return w.grownTo(w.text.number(x)) }
func (w *rowWriter) Time(at engine.Time) areas.Row { return w.grownTo(w.text.time(at)) }
func (w *rowWriter) Text(s string) areas.Row       { return w.grownTo(w.text.text(s)) }

func (b *Block) addRows(l *Layout, trial int, rows []SignalRow) {
	if len(rows) == 0 {
		return
	}
	tables := l.signalTables()
	b.makeRoom(coreTables + len(tables))
	for _, r := range rows {
		if i := slices.IndexFunc(tables, func(t areas.Table) bool { return t.Name == r.Table }); i >= 0 {
			text := b.tables[coreTables+i].whole(trial).text(r.Signal)
			b.tables[coreTables+i] = append(text, r.Values...).end()
		}
	}
}
