package population

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

func init() {
	areas.Register[poisson]("population.poisson", "Cells that fire independently at random, at exact times.")
	areas.Register[replay]("population.replay", "Cells that fire at given times, in every trial.")
	areas.Register[latency]("population.latency", "Turns any map into first-spike times: the larger a value, the sooner its cell fires. "+
		"It takes the map's shape. An orientation map becomes a map for each code, whose cells all fire at earliest.")
}

type poisson struct {
	layout
	Mean  engine.Frequency `key:"rate" default:"10Hz" min:"0Hz" max:"1000kHz" doc:"The rate of each cell."`
	From  engine.Time      `key:"from" default:"0ms" min:"0ms" doc:"When they begin."`
	Until *engine.Time     `key:"until" min:"0ms" doc:"When they stop. By default, at the trial's end."`
	emitter

	random engine.Stream
}

func (p *poisson) Prepare() error {
	if err := p.check(); err != nil {
		return err
	}
	if p.Until != nil && *p.Until < p.From {
		return param.Errorf("until", "they stop before they begin; write at least %s", p.From)
	}
	return nil
}

func (p *poisson) Start(t *areas.Trial) error {
	p.begin(p.SpikeShape())
	p.random = engine.Stream(t.Rand().Uint64())
	if p.draw(t, p.From); p.Until == nil {
		return needDuration(t)
	}
	return nil
}

// draw finds the next spike of the merged process, which falls on any cell alike.
func (p *poisson) draw(t *areas.Trial, after engine.Time) {
	if cells := p.out.Shape.Size(); p.Mean > 0 {
		at := after + neurons.PoissonGap(&p.random, float64(engine.Second)/float64(p.Mean)/float64(cells))
		if p.Until == nil || at < *p.Until {
			p.out.Due = append(p.out.Due, spike{at, int32(p.random.Below(cells))})
		}
	}
	p.sleep(t, engine.Forever, engine.Forever)
}

func (*poisson) Act(*areas.Trial) error { return nil }

func (p *poisson) Wake(t *areas.Trial, _ int) error {
	fires := len(p.out.Due) > 0 && p.out.Due[0].At == t.Now()
	if p.emit(t, false); fires {
		p.draw(t, t.Now())
	} else {
		p.sleep(t, engine.Forever, engine.Forever)
	}
	return nil
}

// player sends spikes that are all known beforehand.
type player struct{ emitter }

func (p *player) Wake(t *areas.Trial, _ int) error {
	p.emit(t, true)
	p.sleep(t, engine.Forever, engine.Forever)
	return nil
}

type replay struct {
	layout
	File  *param.Path     `key:"file" doc:"A CSV file with the columns neuron (from 0) and time_ms, in any order of rows."`
	Times [][]engine.Time `key:"times" min:"0ms" doc:"In place of a file: a list of times for each cell."`
	player

	spikes []spike
	origin string // The trial and area of the file's rows, if it is a spikes.csv.
}

func (r *replay) Prepare() error {
	if err := r.check(); err != nil {
		return err
	}
	cells := r.SpikeShape().Size()
	switch {
	case (r.File == nil) == (r.Times == nil):
		return param.Errorf("", "say when the cells fire; write either file or times")
	case len(r.Times) > cells:
		return param.Errorf("times", "these are the times of %d cells, and there are %d; write one list for each, as in [[1ms, 5ms]]", len(r.Times), cells)
	}
	for cell, times := range r.Times {
		for _, at := range times {
			r.spikes = append(r.spikes, spike{at, int32(cell)})
		}
	}
	if r.File != nil {
		if err := readTable("file", *r.File, []string{"neuron", "time_ms"}, r.readRow); err != nil {
			return err
		}
	}
	sortSpikes(r.spikes)
	for i := 1; i < len(r.spikes); i++ {
		if s := r.spikes[i]; s == r.spikes[i-1] {
			return param.Errorf("", "cell %d fires twice at %s; keep one of the two", s.Cell, s.At)
		}
	}
	return nil
}

func (r *replay) readRow(row table.Row) (err error) {
	origin := row.Text("trial") + " " + row.Text("area")
	if r.origin = cmp.Or(r.origin, origin); origin != r.origin {
		return errors.New("the rows are of several trials or areas; keep those of one")
	}
	var s spike
	if s.Cell, err = row.Index("neuron"); err != nil {
		return err
	}
	if cells := r.SpikeShape().Size(); int(s.Cell) >= cells {
		return fmt.Errorf("there is no neuron %d among %d; count from 0, or raise size", s.Cell, cells)
	}
	s.At, err = readTime(row, "time_ms")
	r.spikes = append(r.spikes, s)
	return err
}

func (r *replay) Start(t *areas.Trial) error {
	r.begin(r.SpikeShape())
	r.out.Due = r.spikes
	r.sleep(t, engine.Forever, engine.Forever)
	return nil
}

func (*replay) Act(*areas.Trial) error { return nil }

type latency struct {
	Earliest engine.Time `key:"earliest" default:"0ms" min:"0ms" doc:"The latency of a value of high or more."`
	Latest   engine.Time `key:"latest" default:"20ms" min:"0ms" doc:"The latency that a value of low would have. Between the two it is linear."`
	Low      float64     `key:"low" default:"0" doc:"A value must exceed this to fire."`
	High     float64     `key:"high" default:"1" doc:"The value that fires soonest."`
	Step     engine.Time `key:"step" default:"1ps" min:"1ps" doc:"Latencies are rounded up to a multiple of this. Fewer distinct times run faster."`

	Map engine.In[areas.Traceable] `port:"map" doc:"Any signal of numbers, such as a picture. A later one replaces the spikes still to come."`
	player
}

func (l *latency) Prepare() error {
	switch {
	case l.Latest < l.Earliest:
		return param.Errorf("latest", "it is before earliest; write at least %s", l.Earliest)
	case l.High <= l.Low || math.IsInf(l.High-l.Low, 0):
		return param.Errorf("high", "it must exceed low, which is %g, by a finite amount", l.Low)
	}
	return nil
}

func (l *latency) Start(t *areas.Trial) error {
	l.begin(areas.Shape{})
	l.sleep(t, engine.Forever, engine.Forever)
	return nil
}

// greyError bounds the relative error of a value that was held in 32 bits, as greys are. It must not decide whether a
// cell fires, or in which step.
const greyError = 1.0 / (1 << 23)

func (l *latency) fires(value float64) bool { return value > l.Low && value != float64(float32(l.Low)) }

// delay falls linearly from Latest at Low to Earliest at High.
func (l *latency) delay(value float64) engine.Time {
	weakness := max(0, (l.High-value)/(l.High-l.Low))
	exact := l.Earliest + engine.Time(math.Round(weakness*float64(l.Latest-l.Earliest)))
	uncertainty := greyError * math.Abs(value) / (l.High - l.Low) * float64(l.Latest-l.Earliest)
	if uncertainty < float64(l.Step)/4 {
		exact = max(l.Earliest, exact-engine.Time(uncertainty))
	}
	return nextMultiple(exact, l.Step)
}

func (l *latency) Act(t *areas.Trial) error {
	arrived := l.Map.Arrived()
	signal := arrived[len(arrived)-1]
	field, o := signal.Field(), &l.out
	o.Shape, o.Due = field.Shape, slices.Grow(o.Due[:0], field.Shape.Size())
	if edges, ok := signal.(areas.Orientations); ok {
		if o.Shape.Maps = 4; edges.Polar {
			o.Shape.Maps = 8
		}
		for place, code := range edges.Codes {
			if code > 0 {
				o.Due = append(o.Due, spike{t.Now() + l.delay(l.High), int32(int(code-1)*len(edges.Codes) + place)})
			}
		}
	} else {
		for cell := range field.Shape.Size() {
			if value := field.At(cell); l.fires(value) {
				o.Due = append(o.Due, spike{t.Now() + l.delay(value), int32(cell)})
			}
		}
	}
	if sortSpikes(o.Due); len(o.Due) == 0 {
		l.Spikes.Send(areas.Spikes{Shape: o.Shape, Last: true})
	}
	l.sleep(t, engine.Forever, engine.Forever)
	return nil
}

// Sensitivity ends with the last spike, which a later map could still replace.
func (l *latency) Sensitivity() areas.Sensitivity {
	return areas.Sensitivity{Exposure: l.Latest, Interval: l.Latest}
}
