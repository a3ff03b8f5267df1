package results

import (
	"cmp"
	"path/filepath"

	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
)

// WriteFile writes something derived from results, such as a figure, so that a crash leaves no part of a file.
func WriteFile(path string, data []byte) error { return atomicfile.Write(path, data) }

// EachSpikes visits the recorded spikes, a trial at a time. They are valid until visit returns.
func (f *Folder) EachSpikes(visit func(trial int, spikes []Spike) error) error {
	return eachRecorded(f, spikesTable, visit, func(c *cursor) Spike { return Spike{Area: c.text(), Neuron: int32(c.whole()), At: c.time()} })
}

// EachSamples visits the recorded traces, a trial at a time. They are valid until visit returns.
func (f *Folder) EachSamples(visit func(trial int, samples []Sample) error) error {
	return eachRecorded(f, tracesTable, visit, func(c *cursor) Sample {
		return Sample{Signal: c.text(), Index: c.whole(), At: c.time(), Value: c.number()}
	})
}

func eachRecorded[T any](f *Folder, table int, visit func(int, []T) error, read func(*cursor) T) (err error) {
	if f.tables()[table].columns == nil {
		return nil
	}
	if err := f.verify(f.tables()[table]); err != nil {
		return err
	}
	var c cursor
	var rows []T
	c.open(f, f.tables()[table])
	for c.values != nil && c.err == nil && err == nil {
		number, trial := c.values[0], 0
		rows = rows[:0]
		for ; c.values != nil && c.values[0] == number; c.advance() {
			trial = c.whole()
			rows = append(rows, read(&c))
		}
		if c.err == nil {
			err = visit(trial, rows)
		}
	}
	return cmp.Or(c.close(), err)
}

const reportFile = "report.html"

// Report is the path of the folder's report.html.
func (f *Folder) Report() string { return filepath.Join(f.Path, reportFile) }
