package population

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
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

// cells is what the model populations have in common. A link tells them of each spike when it is sent, so all input
// is known up to the shortest delay ahead. They work that far ahead, in parts that need nothing of each other, and
// send the spikes at their times.
type cells struct {
	layout
	Initial    *param.Spread[engine.Voltage] `key:"start" min:"-1000V" max:"1000V" doc:"v when a trial begins: a value or {uniform: [low, high]}. By default, at rest."`
	Background *background                   `key:"background" doc:"Poisson input, independent for each cell."`
	Rivalry    *rivalry                      `key:"winner_take_all" doc:"A cell that fires resets its rivals. Of those that reach threshold together, the highest v wins, and then the lowest number."`
	Sample     engine.Time                   `key:"sample" default:"1ms" min:"1ns" doc:"The time between values of the output voltage. On a grid it is rounded up to whole steps."`
	WeighEvery *engine.Time                  `key:"sample_weights" min:"1ns" doc:"The time between values of the output weights, besides the one at the trial's end."`

	Input engine.In[areas.Spikes] `port:"input" doc:"Spikes, through the synapses of their link."`
	emitter
	Voltage engine.Out[areas.Values] `port:"voltage" doc:"Each cell's v in mV, for recording."`
	Weights engine.Out[areas.Values] `port:"weights" doc:"The weights in mV, for recording: by link's name, sender and cell. A kernel's are in the order of its key weights."`

	Learned areas.Learned[learned] `state:"weights"`

	grid, lookahead engine.Time // The grid is 0 for exact times.
	newMembranes    func(*part) membranes
	projections     []*projection
	parts           []*part
	trial           *areas.Trial
	collected       []spike
	taken           []int
	state           progress
}

type progress struct {
	// Next is the earliest time at which a part has work.
	Next engine.Time
	// Sampled and Weighed are the earliest times for the next value of each output.
	Sampled, Weighed engine.Time
	Volleys          int64
	// Early holds the spikes fired in a learning trial before every plastic link had shown its sender's shape.
	Early []spike
}

type background struct {
	Rate   engine.Frequency `key:"rate" min:"0Hz" max:"1000kHz" doc:"The rate of all of a cell's sources together."`
	Weight engine.Voltage   `key:"weight" min:"-1000V" max:"1000V" doc:"The weight of each event."`
}

// membranes is the dynamics of one part's cells, which it numbers from 0.
type membranes interface {
	start(potential func() float64)
	// next is the earliest time with work to do, and advance does all work before a time.
	next() engine.Time
	advance(until engine.Time)
	// receive and receiveAll take input in the instant being worked on. The segment's first cell is offset.
	receive(cell int, weight float64)
	receiveAll(senders []int32, g *segment, offset int, weight float64)
	// height orders the cells that have reached threshold; it is below any of theirs once a cell has been reset.
	height(cell int) float64
	// reset follows a cell's own spike, and inhibit a rival's.
	reset(cell int, now engine.Time)
	inhibit(cell int, now, until engine.Time)
	// sample does the work of an instant, if there is any, and reads v after it.
	sample(now engine.Time, into []float64)
}

// part is a span of cells that runs on its own.
type part struct {
	span
	segments  span // Of each wiring.
	owner     *cells
	membranes membranes
	fired     []spike
	beaten    []engine.Time // By cell, with rivalry: the latest instant in which it fired or lost, plus 1.
	err       error
	variables
	_ [128]byte // Keeps parts out of each other's cache lines.
}

// variables is all that a part changes in a trial. Each sort of membranes uses what it needs.
type variables struct {
	Inbox   inbox
	Agenda  agenda
	Random  engine.Stream
	V, E, I []float64
	W       []float64 // The recovery variable of adaptive cells.
	// Clock is the next step on a grid. Change is the next change of the current, and Drive is its present effect.
	Clock, Change engine.Time
	Drive         float64
	Frame         frame
	// On a grid the currents are E·Excite and I·Inhibit, so that their decay does not have to touch each cell.
	Excite, Inhibit float64
}

func (c *cells) prepare(grid engine.Time, newMembranes func(*part) membranes) error {
	c.grid, c.lookahead, c.newMembranes = grid, longestLookahead, newMembranes
	if c.Background != nil && c.Background.Rate == 0 {
		c.Background = nil
	}
	return c.check()
}

// Bytes implements areas.Bulky.
func (c *cells) Bytes() (shared, each float64) {
	for _, p := range c.projections {
		shared += p.bytes(p.Source)
	}
	return shared, bytesPerCell * float64(c.SpikeShape().Size())
}

// divide makes a part of each span, or one of all if the cells act on each other within an instant.
func (c *cells) divide() {
	size := c.SpikeShape().Size()
	spans := spansOf(size)
	if c.Rivalry != nil || slices.ContainsFunc(c.projections, func(p *projection) bool { return p.spec.Kernel != nil || p.spec.STDP != nil }) {
		c.parts = []*part{{span: span{0, size}, segments: span{0, len(spans)}}}
	} else {
		for i, s := range spans {
			c.parts = append(c.parts, &part{span: s, segments: span{i, i + 1}})
		}
	}
	for _, p := range c.parts {
		p.owner = c
		p.membranes = c.newMembranes(p)
	}
}

func (c *cells) start(t *areas.Trial, rest engine.Voltage, restless bool) error {
	if err := needDuration(t); err != nil && (restless || c.grid > 0 || c.Background != nil) {
		return err
	}
	if c.parts == nil {
		c.divide()
	}
	c.trial, c.state = t, progress{Next: engine.Forever}
	c.begin(c.SpikeShape())
	for _, p := range c.projections {
		if p.bound, p.plastic = false, nil; p.Source.Size() > 0 {
			if err := p.bind(t, p.Source); err != nil {
				return err
			}
		}
	}
	initial := cmp.Or(c.Initial, &param.Spread[engine.Voltage]{Value: &rest})
	for _, p := range c.parts {
		p.Inbox, p.Random, p.err = p.Inbox[:0], engine.Stream(t.Rand().Uint64()), nil
		if p.Agenda.reset(p.size()); c.Rivalry != nil {
			p.beaten = zeroed(p.beaten, p.size())
		}
		p.membranes.start(func() float64 { return float64(initial.Draw(t.Rand())) })
		c.state.Next = min(c.state.Next, p.membranes.next())
	}
	c.rest(t)
	return nil
}

func (s span) size() int { return s.to - s.from }

func (*cells) Act(*areas.Trial) error { return nil }

// samples returns the next times, from now on, at which the voltage and the weights are wanted.
func (c *cells) samples(now engine.Time) (voltage, weights engine.Time) {
	voltage, weights = engine.Forever, engine.Forever
	if c.Voltage.Heard() {
		voltage = nextMultiple(max(now, c.state.Sampled), nextMultiple(c.Sample, max(1, c.grid)))
	}
	if c.WeighEvery != nil && c.Weights.Heard() {
		weights = nextMultiple(max(now, c.state.Weighed), *c.WeighEvery)
	}
	return voltage, weights
}

func (c *cells) rest(t *areas.Trial) {
	voltage, weights := c.samples(t.Now())
	c.sleep(t, c.state.Next, min(voltage, weights))
}

func (c *cells) Wake(t *areas.Trial, _ int) error {
	now := t.Now()
	voltage, weights := c.samples(now)
	var potentials []float64
	if weights == now {
		c.sendWeights()
		c.state.Weighed = now + 1
	}
	if voltage == now {
		potentials, c.state.Sampled = make([]float64, c.out.Shape.Size()), now+1
		for _, p := range c.parts {
			p.membranes.sample(now, potentials[p.from:p.to])
		}
	}
	if c.state.Next <= now {
		voltage, weights = c.samples(now + 1)
		if err := c.advance(t, min(now+max(1, c.lookahead), t.Until, voltage, weights)); err != nil {
			return err
		}
	}
	if potentials != nil {
		c.Voltage.Send(areas.Values{Shape: c.out.Shape, Values: potentials})
	}
	c.emit(t, false)
	c.rest(t)
	return nil
}

func (c *cells) advance(t *areas.Trial, until engine.Time) error {
	if len(c.parts) > 1 && float64(until-t.Now())*float64(c.out.Shape.Size()) >= leastShared {
		t.Parallel(len(c.parts), func(i int) { c.parts[i].membranes.advance(until) })
	} else {
		for _, p := range c.parts {
			p.membranes.advance(until)
		}
	}
	c.state.Next = engine.Forever
	for _, p := range c.parts {
		if p.err != nil {
			return p.err
		}
		c.state.Next = min(c.state.Next, p.membranes.next())
	}
	c.collect()
	return nil
}

// collect merges the parts' spikes, each in order already, into the outbox, which earlier work has left empty.
func (c *cells) collect() {
	due := c.collected[:0]
	for c.taken = zeroed(c.taken, len(c.parts)); ; {
		first := engine.Forever
		for i, p := range c.parts {
			if c.taken[i] < len(p.fired) {
				first = min(first, p.fired[c.taken[i]].At)
			}
		}
		if first == engine.Forever {
			break
		}
		for i, p := range c.parts {
			for ; c.taken[i] < len(p.fired) && p.fired[c.taken[i]].At == first; c.taken[i]++ {
				due = append(due, p.fired[c.taken[i]])
			}
		}
	}
	for _, p := range c.parts {
		p.fired = p.fired[:0]
	}
	c.collected, c.out.Due = due, due
}

func (c *cells) sendWeights() {
	var list []float64
	for _, p := range c.projections {
		if p.bound {
			list = p.appendWeights(list)
		}
	}
	if len(list) > 0 {
		c.Weights.Send(areas.List(list...))
	}
}

func (c *cells) Finish(t *areas.Trial) error {
	if c.Weights.Heard() {
		c.sendWeights()
	}
	return c.emitter.Finish(t)
}
