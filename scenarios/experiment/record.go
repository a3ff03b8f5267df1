package experiment

import (
	"cmp"
	"errors"
	"reflect"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// recorder keeps one signal in the trial being run.
type recorder struct {
	scenarios.Record
	*recording
	index int
	area  string
	idle  bool
	held  heldValues
	bins  bins
}

// heldValues is the latest signal's values. With Every they wait there to be sampled, next at Next.
type heldValues struct {
	FirstCell int
	Values    []float64
	Next      engine.Time
}

func (g *recording) add(record scenarios.Record, port engine.Output) {
	r := &recorder{Record: record, recording: g, index: len(g.recorders)}
	r.area, _, _ = strings.Cut(record.Signal, ".")
	switch {
	case record.Bin != nil && isSpikes(port):
		engine.Observe(port, r.binSpikes)
	case record.Bin != nil:
		engine.Observe(port, r.binValues)
	case record.PNG:
		engine.Observe(port, r.seePicture)
	case isTabular(port):
		engine.Observe(port, r.seeRows)
	case isSpikes(port):
		engine.Observe(port, r.seeSpikes)
	default:
		engine.Observe(port, r.seeValues)
	}
	g.recorders = append(g.recorders, r)
}

func isSpikes(port engine.Output) bool { return port.Signal() == reflect.TypeFor[areas.Spikes]() }

func isTabular(port engine.Output) bool {
	return port.Signal().Implements(reflect.TypeFor[areas.Tabular]())
}

// addToLayout makes room for a recorded signal among the tables.
func addToLayout(l *results.Layout, record scenarios.Record, port engine.Output) error {
	switch {
	case record.Bin != nil:
		return l.AddArray(results.Array{Signal: record.Signal, Bin: *record.Bin, Counts: isSpikes(port), Regions: *cmp.Or(record.Regions, new(0))})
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
		r.fail(param.Errorf("at", "%v is outside %s, which has %d columns, %d rows and %d maps; count from 0", r.At, r.Signal, shape.Columns, shape.Rows, shape.Maps))
		return 0, 0
	}
	return cell, cell + 1
}

func (r *recorder) fail(err error) {
	if err != nil && r.err == nil {
		r.err = r.variant.Blame(err, "record", strconv.Itoa(r.index))
	}
}

// isOff is true also once any recorder has failed.
func (r *recorder) isOff() bool { return r.idle || r.err != nil }

func (r *recorder) count(values int) {
	r.tally.Values += values
	if r.tally.Values > r.limit {
		r.fail(tooManyValues(r.limit))
	}
}

func (r *recorder) seeSpikes(now engine.Time, volley areas.Spikes) {
	if r.isOff() || len(volley.Neurons) == 0 {
		return
	}
	r.advance(now)
	first, end := r.cells(volley.Shape)
	before := len(r.trial.Spikes)
	for _, neuron := range volley.Neurons {
		if first <= int(neuron) && int(neuron) < end {
			r.trial.Spikes = append(r.trial.Spikes, results.Spike{At: now, Area: r.area, Neuron: neuron})
		}
	}
	r.count(len(r.trial.Spikes) - before)
}

func (r *recorder) seePicture(now engine.Time, p areas.Picture) {
	if r.isOff() {
		return
	}
	r.advance(now)
	r.trial.Pictures = append(r.trial.Pictures, results.NewPicture(now, r.Signal, p))
	r.count(len(p.Pixels) / pixelsPerValue)
}

func (r *recorder) seeRows(now engine.Time, signal areas.Tabular) {
	if r.isOff() {
		return
	}
	r.advance(now)
	before := len(r.trial.Rows)
	r.fail(r.trial.AddRows(r.Signal, now, signal))
	r.count(len(r.trial.Rows) - before)
}

func (r *recorder) seeValues(now engine.Time, signal areas.Traceable) {
	if r.isOff() {
		return
	}
	r.advance(now)
	if r.Every != nil && len(r.held.Values) == 0 {
		r.held.Next = (now + *r.Every - 1) / *r.Every * *r.Every
	}
	field := signal.Field()
	first, end := r.cells(field.Shape)
	r.held.FirstCell, r.held.Values = first, r.held.Values[:0]
	for cell := first; cell < end; cell++ {
		r.held.Values = append(r.held.Values, field.At(cell))
	}
	if r.Every == nil {
		r.keepHeld(now)
	}
}

// keepHeld passes a large signal on in pieces. No other recorder has that signal, so its rows stay in order.
func (r *recorder) keepHeld(at engine.Time) {
	r.count(len(r.held.Values))
	for i := 0; i < len(r.held.Values) && r.err == nil; i++ {
		r.trial.Samples = append(r.trial.Samples, results.Sample{At: at, Signal: r.Signal, Index: r.held.FirstCell + i, Value: r.held.Values[i]})
		if (i+1)%mostInMemory == 0 && r.spool != nil {
			r.spillSignal(r.Signal)
		}
	}
}
