package experiment

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// mostRecorded bounds the values of one trial, which are held in memory until it ends.
const mostRecorded = 20_000_000

// mostPixels does the same for the pictures of one signal.
const mostPixels = 200_000_000

// recorder keeps one signal in the trial being run.
type recorder struct {
	scenarios.Record
	index int
	area  string
	trial *results.Trial

	idle   bool
	held   []results.Sample // With Every: the latest values, waiting to be sampled.
	next   engine.Time
	pixels int
	err    error
}

func newRecorder(index int, record scenarios.Record, port engine.Output, trial *results.Trial) *recorder {
	r := &recorder{Record: record, index: index, trial: trial}
	r.area, _, _ = strings.Cut(record.Signal, ".")
	switch {
	case record.PNG:
		engine.Observe(port, r.seePicture)
	case isTabular(port):
		engine.Observe(port, r.seeRows)
	case isSpikes(port):
		engine.Observe(port, r.seeSpikes)
	default:
		engine.Observe(port, r.seeValues)
	}
	return r
}

func isSpikes(port engine.Output) bool { return port.Signal() == reflect.TypeFor[areas.Spikes]() }

func isTabular(port engine.Output) bool {
	return port.Signal().Implements(reflect.TypeFor[areas.Tabular]())
}

// addToLayout makes room for a recorded signal among the tables.
func addToLayout(l *results.Layout, record scenarios.Record, port engine.Output) error {
	switch {
	case record.PNG:
		l.Pictures = true
	case isTabular(port):
		signal := port.Signal()
		if signal.Kind() == reflect.Pointer {
			signal = signal.Elem()
		}
		zero, ok := reflect.New(signal).Interface().(areas.Tabular)
		if !ok {
			return errors.New("its signal is an interface, which cannot say what tables it has; send a struct")
		}
		return l.AddTables(zero.Tables())
	case isSpikes(port):
		l.Spikes = true
	default:
		l.Traces = true
	}
	return nil
}

// cells is the range of cells to keep.
func (r *recorder) cells(shape areas.Shape) (first, end int) {
	if r.At == nil {
		return 0, shape.Size()
	}
	cell, inside := r.Cell(shape)
	if !inside {
		r.err = param.Errorf("at", "%v is outside %s, which has %d columns, %d rows and %d maps; count from 0", r.At, r.Signal, shape.Columns, shape.Rows, shape.Maps)
		return 0, 0
	}
	return cell, cell + 1
}

func (r *recorder) seeSpikes(now engine.Time, volley areas.Spikes) {
	if r.idle || len(volley.Neurons) == 0 || r.full() {
		return
	}
	first, end := r.cells(volley.Shape)
	for _, neuron := range volley.Neurons {
		if first <= int(neuron) && int(neuron) < end {
			r.trial.Spikes = append(r.trial.Spikes, results.Spike{At: now, Area: r.area, Neuron: neuron})
		}
	}
}

func (r *recorder) seePicture(now engine.Time, p areas.Picture) {
	if r.idle || r.err != nil {
		return
	}
	r.pixels += len(p.Pixels)
	if r.pixels > mostPixels {
		r.err = param.Errorf("", "one trial records over %d pixels; shorten the trial, or record smaller pictures", mostPixels)
		return
	}
	r.trial.Pictures = append(r.trial.Pictures, results.NewPicture(now, r.Signal, p))
}

func (r *recorder) seeRows(now engine.Time, signal areas.Tabular) {
	if !r.idle && !r.full() {
		r.err = r.trial.AddRows(r.Signal, now, signal)
	}
}

func (r *recorder) seeValues(now engine.Time, signal areas.Traceable) {
	if r.idle {
		return
	}
	r.sampleBefore(now)
	field := signal.Field()
	r.held = r.held[:0]
	for cell, end := r.cells(field.Shape); cell < end; cell++ {
		r.held = append(r.held, results.Sample{At: now, Signal: r.Signal, Index: cell, Value: field.At(cell)})
	}
	if r.Every == nil && !r.full() {
		r.trial.Samples = append(r.trial.Samples, r.held...)
	}
}

// sampleBefore keeps the held values at each multiple of Every before a time.
func (r *recorder) sampleBefore(limit engine.Time) {
	if r.Every == nil {
		return
	}
	if len(r.held) == 0 {
		r.next = (limit + *r.Every - 1) / *r.Every * *r.Every
	}
	for ; r.next < limit && !r.full(); r.next += *r.Every {
		for _, sample := range r.held {
			sample.At = r.next
			r.trial.Samples = append(r.trial.Samples, sample)
		}
	}
}

func (r *recorder) full() bool {
	if len(r.trial.Samples)+len(r.trial.Spikes)+len(r.trial.Rows) > mostRecorded {
		r.err = param.Errorf("", "one trial records over %d values; keep fewer with at or every, or shorten the trial", mostRecorded)
	}
	return r.err != nil
}

// finish ends a trial, and makes the recorder ready for the next.
func (r *recorder) finish(end engine.Time) error {
	r.sampleBefore(end)
	r.held, r.pixels = r.held[:0], 0
	return r.err
}

// sortRecordings hides the order within an instant, which nothing may depend on.
func sortRecordings(t *results.Trial) {
	slices.SortFunc(t.Spikes, func(a, b results.Spike) int {
		if a.At != b.At || a.Area != b.Area {
			return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Area, b.Area))
		}
		return cmp.Compare(a.Neuron, b.Neuron)
	})
	slices.SortStableFunc(t.Pictures, func(a, b results.Picture) int { return cmp.Compare(a.Signal, b.Signal) })
	slices.SortStableFunc(t.Rows, func(a, b results.SignalRow) int { return cmp.Compare(a.Signal, b.Signal) })
	slices.SortStableFunc(t.Samples, func(a, b results.Sample) int {
		return cmp.Or(cmp.Compare(a.Signal, b.Signal), cmp.Compare(a.At, b.At), cmp.Compare(a.Index, b.Index))
	})
}
