package results

import (
	"cmp"
	"path/filepath"

	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
)

// WriteFile writes something derived from results, such as a figure, so that a crash leaves no part of a file.
func WriteFile(path string, data []byte) error { return atomicfile.Write(path, data) }

// File is an io.Writer whose Commit puts what was written at its path, and whose Discard does not.
type File = atomicfile.File

// CreateFile is WriteFile for what is too large to hold.
func CreateFile(path string) (*File, error) { return atomicfile.Create(path) }

// VisitSpikes visits the recorded spikes one by one, in the order of their trials.
func (f *Folder) VisitSpikes(visit func(trial int, s Spike) error) error {
	return visitRows(f, spikesTable, visit, func(c *cursor) Spike { return Spike{Area: c.text(), Neuron: int32(c.whole()), At: c.time()} })
}

// VisitSamples visits the recorded traces value by value: by trial, then by signal, then by time.
func (f *Folder) VisitSamples(visit func(trial int, s Sample) error) error {
	return visitRows(f, tracesTable, visit, func(c *cursor) Sample {
		return Sample{Signal: c.text(), Index: c.whole(), At: c.time(), Value: c.number()}
	})
}

// EachSpikes visits the recorded spikes, a trial at a time. They are valid until visit returns.
func (f *Folder) EachSpikes(visit func(trial int, spikes []Spike) error) error {
	return byTrial(f.VisitSpikes, visit)
}

// EachSamples visits the recorded traces, a trial at a time. They are valid until visit returns.
func (f *Folder) EachSamples(visit func(trial int, samples []Sample) error) error {
	return byTrial(f.VisitSamples, visit)
}

func visitRows[T any](f *Folder, table int, visit func(int, T) error, read func(*cursor) T) (err error) {
	if f.tables()[table].columns == nil {
		return nil
	}
	if err := f.verify(f.tables()[table]); err != nil {
		return err
	}
	var c cursor
	c.open(f, f.tables()[table])
	for ; c.values != nil && c.err == nil && err == nil; c.advance() {
		trial := c.whole()
		row := read(&c)
		if c.err == nil {
			err = visit(trial, row)
		}
	}
	return cmp.Or(c.close(), err)
}

func byTrial[T any](source func(func(int, T) error) error, visit func(int, []T) error) error {
	var rows []T
	current := 0
	err := source(func(trial int, row T) (err error) {
		if trial != current && len(rows) > 0 {
			err = visit(current, rows)
			rows = rows[:0]
		}
		current = trial
		rows = append(rows, row)
		return err
	})
	if err != nil || len(rows) == 0 {
		return err
	}
	return visit(current, rows)
}

const reportFile = "report.html"

// Report is the path of the folder's report.html.
func (f *Folder) Report() string { return filepath.Join(f.Path, reportFile) }
