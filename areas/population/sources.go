package population

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/files"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ = []spiking.Hooks{(*poisson)(nil), (*replay)(nil), (*latency)(nil)}

func init() {
	areas.Register[poisson]("population.poisson", "Cells that fire independently at random, at exact times.")
	areas.Register[replay]("population.replay", "Cells that fire at given times, in every trial.")
	areas.Register[latency]("population.latency", "Turns any map into first-spike times. The larger a value, the sooner its cell fires. "+
		"It takes the map's shape. An orientation map becomes a map for each code, whose cells all fire at earliest.")
}

type poisson struct {
	spiking.Layout
	Mean  firingRate   `key:"rate" default:"10Hz" doc:"The rate of each cell, up to 1000kHz: a value, or a formula of t and of the cell's index and place."`
	Step  engine.Time  `key:"grid" default:"0.1ms" min:"1ns" max:"1s" doc:"With a formula: how often it is worked out. Spikes still fall at any time."`
	From  engine.Time  `key:"from" default:"0ms" min:"0ms" doc:"When they begin."`
	Until *engine.Time `key:"until" min:"0ms" doc:"When they stop. By default, at the trial's end."`
	spiking.Emitter

	random engine.Stream `state:"trial"`
	// drawnUntil is the end of the last step whose spikes a formula has given.
	drawnUntil engine.Time  `state:"trial"`
	varying    *varyingRate `state:"derived"`
}

func (p *poisson) Declare(d *areas.Declaration) error {
	d.Volume = func(port string, duration engine.Time) float64 {
		firing := min(duration, *cmp.Or(p.Until, &duration)) - p.From
		if port != "spikes" || firing < 0 {
			return 0
		}
		mean := float64(p.Shape().Size()) * float64(p.Mean.fixed) * float64(firing) / float64(engine.Second)
		return mean - float64(6*math.Sqrt(mean)) // Fewer come once in a billion trials.
	}
	p.DeclareRate(d)
	return p.Layout.Declare(d)
}

func (p *poisson) Prepare() error {
	if err := p.CheckSize(); err != nil {
		return err
	}
	if p.Until != nil && *p.Until < p.From {
		return param.Errorf("until", "they stop before they begin; write at least %s", p.From)
	}
	return p.compileRate()
}

func (p *poisson) Start(t *areas.Trial) error {
	p.Begin(p.Shape())
	p.random = engine.Stream(t.Rand().Uint64())
	if p.varying != nil {
		p.drawnUntil = p.From
		p.Sleep(t, p.nextStep(), engine.Forever)
	} else {
		p.draw(t, p.From)
	}
	if p.Until == nil {
		return spiking.NeedDuration(t)
	}
	return nil
}

// draw finds the next spike of the merged process, which falls on any cell alike.
func (p *poisson) draw(t *areas.Trial, after engine.Time) {
	cells := p.Out.Shape.Size()
	if p.Mean.fixed > 0 {
		at := after + neurons.PoissonGap(&p.random, float64(engine.Second)/float64(p.Mean.fixed)/float64(cells))
		if p.Until == nil || at < *p.Until {
			p.Out.Due = append(p.Out.Due, spiking.Spike{At: at, Cell: int32(p.random.Below(cells))})
		}
	}
	p.Sleep(t, engine.Forever, engine.Forever)
}

func (p *poisson) Wake(t *areas.Trial, _ int) error {
	if p.varying != nil {
		return p.followFormula(t)
	}
	fires := len(p.Out.Due) > 0 && p.Out.Due[0].At == t.Now()
	p.Emit(t, false)
	if fires {
		p.draw(t, t.Now())
	} else {
		p.Sleep(t, engine.Forever, engine.Forever)
	}
	return nil
}

// player sends spikes that are all known beforehand.
type player struct{ spiking.Emitter }

func (p *player) Wake(t *areas.Trial, _ int) error {
	p.Emit(t, true)
	p.Sleep(t, engine.Forever, engine.Forever)
	return nil
}

type replay struct {
	spiking.Layout
	File  *param.Path     `key:"file" doc:"A CSV file with the columns neuron (from 0) and time_ms, in any order of rows."`
	Times [][]engine.Time `key:"times" min:"0ms" doc:"In place of a file: a list of times for each cell."`
	player

	spikes []spiking.Spike `state:"derived"`
	origin string          `state:"derived"` // The trial and area of the file's rows, if it is a spikes.csv.
}

func (r *replay) Prepare() error {
	if err := r.CheckSize(); err != nil {
		return err
	}
	cells := r.Shape().Size()
	switch {
	case (r.File == nil) == (r.Times == nil):
		return param.Errorf("", "say when the cells fire; write either file or times")
	case len(r.Times) > cells:
		return param.Errorf("times", "these are the times of %d cells, and there are %d; write one list for each, as in [[1ms, 5ms]]", len(r.Times), cells)
	}
	for cell, times := range r.Times {
		for _, at := range times {
			r.spikes = append(r.spikes, spiking.Spike{At: at, Cell: int32(cell)})
		}
	}
	if r.File != nil {
		if err := files.ReadTable("file", *r.File, []string{"neuron", "time_ms"}, r.readRow); err != nil {
			return err
		}
	}
	spiking.SortSpikes(r.spikes)
	for i := 1; i < len(r.spikes); i++ {
		if s := r.spikes[i]; s == r.spikes[i-1] {
			return param.Errorf("", "cell %d fires twice at %s; keep one of the two", s.Cell, s.At)
		}
	}
	return nil
}

func (r *replay) readRow(row table.Row) (err error) {
	origin := row.Text("trial") + " " + row.Text("area")
	r.origin = cmp.Or(r.origin, origin)
	if origin != r.origin {
		return errors.New("the rows are of several trials or areas; keep those of one")
	}
	var s spiking.Spike
	s.Cell, err = row.Index("neuron")
	if err != nil {
		return err
	}
	if cells := r.Shape().Size(); int(s.Cell) >= cells {
		return fmt.Errorf("there is no neuron %d among %d; count from 0, or raise size", s.Cell, cells)
	}
	s.At, err = files.ReadTime(row, "time_ms")
	r.spikes = append(r.spikes, s)
	return err
}

func (r *replay) Start(t *areas.Trial) error {
	r.Begin(r.Shape())
	r.Out.Due = r.spikes
	r.Sleep(t, engine.Forever, engine.Forever)
	return nil
}
