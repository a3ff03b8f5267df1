// Package standard simulates the built-in cells, at exact times or on a grid, with STDP.
package standard

import (
	"cmp"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
)

const (
	// longestLookahead bounds the spikes that wait in the outbox.
	longestLookahead = 5 * engine.Millisecond
	// leastShared is the work, in cells × time, that repays handing parts to other goroutines.
	leastShared = 2000 * float64(engine.Millisecond)
	// bytesPerCell covers a cell's variables and its place in an agenda.
	bytesPerCell = 64
)

// population is what the model populations have in common. A link tells them of each spike when it is sent, so all input
// is known up to the shortest delay ahead. They work that far ahead, in parts that need nothing of each other, and
// send the spikes at their times.
type population struct {
	spiking.Layout
	Initial       *param.Spread[engine.Voltage] `key:"start" min:"-1000V" max:"1000V" doc:"v when a trial begins: a value or {uniform: [low, high]}. By default, at rest."`
	Background    *background                   `key:"background" doc:"Poisson input, independent for each cell."`
	WinnerTakeAll *winnerTakeAll                `key:"winner_take_all" doc:"A cell that fires resets its rivals. Of those that reach threshold together, the highest v wins, and then the lowest number."`
	Sample        engine.Time                   `key:"sample" default:"1ms" min:"1ns" doc:"The time between values of the output voltage. On a grid it is rounded up to whole steps."`
	WeighEvery    *engine.Time                  `key:"sample_weights" min:"1ns" doc:"The time between values of the output weights, besides the one at the trial's end."`

	Input engine.In[areas.Spikes] `port:"input" several:"Each has its own synapses." doc:"Spikes, through the synapses of their link."`
	spiking.Emitter
	Voltage engine.Out[areas.Values] `port:"voltage" doc:"Each cell's v in mV, for recording."`
	Weights engine.Out[areas.Values] `port:"weights" doc:"The weights in mV, for recording: by link's name, sender and cell. A kernel's are in the order of its key weights."`

	Learned areas.Learned[learned] `state:"weights"`

	assembly  `state:"derived"`
	state     progress      `state:"trial"`
	variables partVariables `state:"trial"`
}

// assembly is the machinery that works on a population's state.
type assembly struct {
	grid, lookahead engine.Time // The grid is 0 for exact times.
	newMembranes    func(*part) membranes
	projections     []*projection
	parts           []*part
	trial           *areas.Trial
	collected       []spiking.Spike
	taken           []int
}

// partVariables has those of each part.
type partVariables []*variables

// Reset keeps the memory, which each part's membranes fill as they start.
func (all partVariables) Reset() {
	for _, v := range all {
		v.Inbox = v.Inbox[:0]
		for _, ring := range v.Rings {
			for slot := range ring {
				ring[slot] = ring[slot][:0]
			}
		}
	}
}

type progress struct {
	// Next is the earliest time at which a part has work.
	Next engine.Time
	// Sampled and Weighed are the earliest times for the next value of each output.
	Sampled, Weighed engine.Time
	Volleys          int64
	// Early holds the spikes fired in a learning trial before every plastic link had shown its sender's shape.
	Early []spiking.Spike
	// Links has what each projection knows in this trial.
	Links []linkState
}

type background struct {
	Rate   engine.Frequency `key:"rate" min:"0Hz" max:"1000kHz" doc:"The rate of all of a cell's sources together."`
	Weight engine.Voltage   `key:"weight" min:"-1000V" max:"1000V" doc:"The weight of each event."`
}

func (c *population) prepare(grid engine.Time, newMembranes func(*part) membranes) error {
	c.grid = grid
	c.lookahead = longestLookahead
	c.newMembranes = newMembranes
	if c.Background != nil && c.Background.Rate == 0 {
		c.Background = nil
	}
	return c.CheckSize()
}

func (c *population) Declare(d *areas.Declaration) error {
	d.NewSynapses = func() param.Checker { return new(synapses) }
	d.Project = c.project
	d.Bytes = c.bytes
	d.Volume = c.volume
	d.Restored = c.restored
	d.Numbers["voltage"] = areas.Numbers{Shape: c.Shape(), Unit: "mV"}
	c.DeclareRate(d)
	return c.Layout.Declare(d)
}

func (c *population) volume(port string, duration engine.Time) float64 {
	if port != "voltage" {
		return 0
	}
	return float64(c.Shape().Size()) * math.Ceil(float64(duration)/float64(spiking.NextMultiple(c.Sample, max(1, c.grid))))
}

// restored points the parts and projections at the state that has been put back.
func (c *population) restored(t *areas.Trial) error {
	for i, p := range c.parts {
		p.variables = c.variables[i]
	}
	for i, p := range c.projections {
		p.linkState = &c.state.Links[i]
		if p.bound() {
			if err := p.takeUpWeights(t); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *population) bytes() (shared, each float64) {
	for _, p := range c.projections {
		shared += p.bytes(p.Source)
	}
	return shared, bytesPerCell * float64(c.Shape().Size())
}

// divide makes a part of each span, or one of all if the cells act on each other within an instant.
func (c *population) divide() {
	size := c.Shape().Size()
	spans := spiking.SpansOf(size)
	if c.WinnerTakeAll != nil || slices.ContainsFunc(c.projections, func(p *projection) bool { return p.spec.Kernel != nil || p.spec.STDP != nil }) {
		c.parts = []*part{{Span: spiking.Span{From: 0, To: size}, segments: spiking.Span{From: 0, To: len(spans)}}}
	} else {
		for i, s := range spans {
			c.parts = append(c.parts, &part{Span: s, segments: spiking.Span{From: i, To: i + 1}})
		}
	}
	for _, p := range c.parts {
		p.owner = c
		p.variables = new(variables)
		c.variables = append(c.variables, p.variables)
		p.membranes = c.newMembranes(p)
	}
}

func (c *population) start(t *areas.Trial, rest engine.Voltage, restless bool) error {
	if err := spiking.NeedDuration(t); err != nil && (restless || c.grid > 0 || c.Background != nil) {
		return err
	}
	if c.parts == nil {
		c.divide()
	}
	c.trial = t
	c.state = progress{Next: engine.Forever, Links: make([]linkState, len(c.projections))}
	c.Begin(c.Shape())
	for i, p := range c.projections {
		p.linkState = &c.state.Links[i]
		if p.Source.Size() > 0 {
			if err := p.bind(t, p.Source); err != nil {
				return err
			}
		}
	}
	initial := cmp.Or(c.Initial, &param.Spread[engine.Voltage]{Value: &rest})
	for _, p := range c.parts {
		p.Random = engine.Stream(t.Rand().Uint64())
		p.err = nil
		p.Agenda.reset(p.Size())
		if c.WinnerTakeAll != nil {
			p.Beaten = spiking.Zeroed(p.Beaten, p.Size())
		}
		p.membranes.start(func() float64 { return float64(initial.Draw(t.Rand())) })
		c.state.Next = min(c.state.Next, p.membranes.next())
	}
	c.setTimer(t)
	return nil
}
