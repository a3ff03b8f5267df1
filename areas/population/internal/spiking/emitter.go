// Package spiking has what all populations share: their layout, the sending of their spikes, and rates from formulas.
package spiking

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Hooks has the optional methods of every population.
type Hooks interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
	areas.Finisher
}

// Spike is one of a cell.
type Spike struct {
	At   engine.Time
	Cell int32
}

// SortSpikes orders them by time, and then by cell.
func SortSpikes(spikes []Spike) {
	slices.SortFunc(spikes, func(a, b Spike) int {
		if a.At != b.At {
			return cmp.Compare(a.At, b.At)
		}
		return cmp.Compare(a.Cell, b.Cell)
	})
}

// Emitter sends a population's spikes at their times, and counts them. It holds the population's only timer.
type Emitter struct {
	areas.Base
	Bin engine.Time `key:"bin" default:"10ms" min:"1us" doc:"The span over which the output rate counts spikes."`

	Spikes engine.Out[areas.Spikes] `port:"spikes" doc:"The spikes."`
	Rate   engine.Out[areas.Values] `port:"rate" doc:"At the end of each bin, the mean rate of a cell in it, in Hz."`

	Fired  areas.Measure `measure:"fired" doc:"Spikes fired."`
	RateHz areas.Measure `measure:"rate_hz" doc:"The mean rate of a cell over a trial with a duration."`

	Out outbox `state:"trial"`
	// room is cut into the volleys that are sent. It is never reused, since they may be in flight.
	room []int32 `state:"derived"`
}

type outbox struct {
	Shape areas.Shape
	// Due holds the spikes that are certain but still to be sent, in order.
	Due     []Spike
	Timer   engine.Handle
	TimerAt engine.Time
	BinEnd  engine.Time
	InBin   int
}

// DeclareRate describes the output of that name.
func (e *Emitter) DeclareRate(d *areas.Declaration) {
	d.Numbers["rate"] = areas.Numbers{Shape: areas.List(0).Shape, Unit: "Hz", Every: e.Bin}
}

// Begin starts a trial.
func (e *Emitter) Begin(shape areas.Shape) {
	e.Out = outbox{Shape: shape, TimerAt: engine.Forever, BinEnd: e.Bin}
	e.Fired.Set(0)
}

// Emit sends what is due now. If Due is all that will be fired, complete is true, and the volley says what is to come.
func (e *Emitter) Emit(t *areas.Trial, complete bool) {
	o, now := &e.Out, t.Now()
	e.closeBin(now)
	n := 0
	for n < len(o.Due) && o.Due[n].At == now {
		n++
	}
	if n == 0 {
		return
	}
	if len(e.room) < n {
		e.room = make([]int32, max(n, 4096))
	}
	volley := areas.Spikes{Shape: o.Shape, Neurons: e.room[:n:n]}
	for i := range n {
		volley.Neurons[i] = o.Due[i].Cell
	}
	o.Due = o.Due[n:]
	e.room = e.room[n:]
	o.InBin += n
	if complete {
		volley.ToCome, volley.Last = len(o.Due), len(o.Due) == 0
	}
	e.Fired.Add(float64(n))
	e.Spikes.Send(volley)
}

func (e *Emitter) closeBin(now engine.Time) {
	if o := &e.Out; now >= o.BinEnd {
		if now == o.BinEnd && e.Rate.Heard() {
			e.Rate.Send(areas.List(e.hertz(float64(o.InBin), e.Bin)))
		}
		o.BinEnd = NextMultiple(now+1, e.Bin)
		o.InBin = 0
	}
}

func (e *Emitter) hertz(spikes float64, span engine.Time) float64 {
	return spikes * float64(engine.Second) / float64(span) / float64(max(1, e.Out.Shape.Size()))
}

// Sleep sets the timer for the earliest of the next work, the next spike and the next sample. Samples alone do not
// keep a trial without a duration going.
func (e *Emitter) Sleep(t *areas.Trial, work, sample engine.Time) {
	o := &e.Out
	if len(o.Due) > 0 {
		work = min(work, o.Due[0].At)
	}
	if e.Rate.Heard() && o.BinEnd >= t.Now() {
		sample = min(sample, o.BinEnd)
	}
	if work != engine.Forever || t.Until != engine.Forever {
		work = min(work, sample)
	}
	if work != o.TimerAt || work == t.Now() {
		t.Cancel(o.Timer)
		if work != engine.Forever {
			o.Timer = t.Schedule(work, 0)
		}
		o.TimerAt = work
	}
}

// Finish implements areas.Finisher.
func (e *Emitter) Finish(t *areas.Trial) error {
	e.closeBin(t.Now())
	if t.Until != engine.Forever {
		fired, _ := e.Fired.Value()
		e.RateHz.Set(e.hertz(fired, t.Now()))
	}
	return nil
}

// NextMultiple is the first multiple of step that is not before t.
func NextMultiple(t, step engine.Time) engine.Time { return (t + step - 1) / step * step }

// NeedDuration refuses a trial that would never end.
func NeedDuration(t *areas.Trial) error {
	if t.Until == engine.Forever {
		return param.Errorf("", "it never falls quiet, so a trial would not end; give every phase a duration, or end: answer if a decision area answers in it")
	}
	return nil
}
