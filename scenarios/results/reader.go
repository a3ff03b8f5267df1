package results

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/synopsis"
)

// Reader streams a folder's trials in order, each with its evidence and cost but without its recordings.
type Reader struct {
	layout                  *Layout
	synopsis                *Synopsis
	trials, evidence, costs cursor
	trial                   Trial
	loaded                  bool
	// onset is the synopsis's for the trials of the latest phase and variant.
	onset synopsis.Onset
}

// Read starts at the first trial.
func (f *Folder) Read() (*Reader, error) {
	r, tables := &Reader{layout: &f.Layout, synopsis: f.Synopsis}, f.tables()
	r.trials.open(f, tables[trialsTable])
	if f.Evidence {
		r.evidence.open(f, tables[evidenceTable])
	}
	if f.Costs {
		r.costs.open(f, f.costsTable())
	}
	if r.failed() {
		return nil, r.Close()
	}
	return r, nil
}

// Peek returns the next trial, which is valid until Skip, or nil at the end or after an error.
func (r *Reader) Peek() *Trial {
	if !r.loaded && r.trials.values != nil {
		r.load()
	}
	if !r.loaded || r.failed() {
		return nil
	}
	return &r.trial
}

func (r *Reader) failed() bool { return cmp.Or(r.trials.err, r.evidence.err, r.costs.err) != nil }

// Skip passes the trial that Peek returned.
func (r *Reader) Skip() { r.loaded = false }

// Close returns the error, if any, that ended the trials early.
func (r *Reader) Close() error {
	return errors.Join(r.trials.close(), r.evidence.close(), r.costs.close())
}

func (r *Reader) load() {
	t, c := &r.trial, &r.trials
	*t = Trial{Number: c.whole(), Pair: c.whole(), Condition: c.text(), Point: t.Point[:0], Measures: t.Measures[:0], Details: t.Details[:0], Evidence: t.Evidence[:0]}
	for range r.layout.Swept {
		t.Point = append(t.Point, c.text())
	}
	t.Phase = c.text()
	t.Stimulus = c.text()
	t.Label = c.text()
	t.Decision = c.text()
	t.DecidedAt = c.time()
	correct := c.text()
	t.Scored = correct != ""
	t.Correct = correct == "1"
	t.Best = c.text()
	for range r.layout.Measures {
		t.Measures = append(t.Measures, c.measure())
	}
	t.onset = r.fixedOnset(t)
	for _, name := range r.layout.Details {
		value := c.text()
		t.Details = append(t.Details, value)
		switch {
		case name == ExpectedColumn:
			t.response = value
		case name == OnsetColumn && value != "":
			t.onset = c.parseTime(value)
		}
	}
	number := c.values[0]
	c.advance()
	for e := &r.evidence; e.values != nil && e.values[0] == number; e.advance() {
		e.text()
		t.Evidence = append(t.Evidence, Evidence{e.time(), areas.Evidence{
			Label: e.text(), Strength: e.number(), Margin: e.number(), Spikes: e.whole(), Final: e.text() == "1",
		}})
	}
	if costs := &r.costs; costs.values != nil && costs.values[0] == number {
		costs.text()
		t.Cost = Cost{Views: costs.measure(), Numbers: costs.measure(), Work: costs.measure()}
		costs.advance()
	}
	r.loaded = true
}

func (r *Reader) fixedOnset(t *Trial) engine.Time {
	if o := &r.onset; o.Phase != t.Phase || o.Condition != t.Condition || !slices.Equal(o.Point, t.Point) {
		*o = synopsis.Onset{Phase: t.Phase, Point: slices.Clone(t.Point), Condition: t.Condition, At: r.synopsis.Onset(t.Phase, t.Point, t.Condition)}
	}
	return r.onset.At
}

// cursor reads one table value by value, and keeps the first error.
type cursor struct {
	path   string
	file   io.ReadCloser
	reader *csv.Reader
	values []string // Nil at the end.
	column int
	err    error
}

func (c *cursor) open(f *Folder, t table) {
	c.path = filepath.Join(f.Path, t.file)
	file, err := f.OpenFile(t.file)
	if err != nil {
		c.err = err
		return
	}
	c.file = file
	c.reader = csv.NewReader(c.file)
	c.reader.FieldsPerRecord, c.reader.ReuseRecord = len(t.columns), true
	c.advance()
	if !slices.EqualFunc(c.values, t.columns, func(name, column string) bool { return unguard(name) == column }) {
		c.fail(errors.New("its columns are not those of the manifest"))
	}
	c.advance()
}

func (c *cursor) close() error {
	if c.file == nil {
		return c.err
	}
	return errors.Join(c.err, c.file.Close())
}

func (c *cursor) fail(err error) {
	if err != nil && c.err == nil {
		c.err = blame.Input("%s is damaged: %v; run the scenario again", c.path, err)
	}
}

func (c *cursor) advance() {
	var err error
	c.values, err = c.reader.Read()
	if err != nil {
		c.values = nil
		if !errors.Is(err, io.EOF) {
			c.fail(err)
		}
	}
	c.column = 0
}

func (c *cursor) text() string {
	c.column++
	return unguard(c.values[c.column-1])
}

func (c *cursor) whole() int {
	n, err := strconv.ParseUint(c.text(), 10, 62)
	c.fail(err)
	return int(n)
}

func (c *cursor) number() float64 {
	x, err := strconv.ParseFloat(c.text(), 64)
	c.fail(err)
	return x
}

func (c *cursor) measure() (m areas.Measure) {
	if c.values[c.column] == "" {
		c.column++
	} else {
		m.Set(c.number())
	}
	return m
}

func (c *cursor) time() engine.Time { return c.parseTime(c.text()) }

// parseTime reads an empty value as 0. It avoids engine.ParseTime, which is general and so too slow for every row.
func (c *cursor) parseTime(text string) engine.Time {
	const zeros = "000000000"
	whole, fraction, _ := strings.Cut(text, ".")
	picoseconds, err := strconv.ParseInt(whole+fraction+zeros[min(len(fraction), len(zeros)):], 10, 64)
	c.fail(err)
	return engine.Time(picoseconds)
}
