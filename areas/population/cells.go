package population

import (
	"cmp"
	"math"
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
	Initial       *param.Spread[engine.Voltage] `key:"start" min:"-1000V" max:"1000V" doc:"v when a trial begins: a value or {uniform: [low, high]}. By default, at rest."`
	Background    *background                   `key:"background" doc:"Poisson input, independent for each cell."`
	WinnerTakeAll *winnerTakeAll                `key:"winner_take_all" doc:"A cell that fires resets its rivals. Of those that reach threshold together, the highest v wins, and then the lowest number."`
	Sample        engine.Time                   `key:"sample" default:"1ms" min:"1ns" doc:"The time between values of the output voltage. On a grid it is rounded up to whole steps."`
	WeighEvery    *engine.Time                  `key:"sample_weights" min:"1ns" doc:"The time between values of the output weights, besides the one at the trial's end."`

	Input engine.In[areas.Spikes] `port:"input" several:"Each has its own synapses." doc:"Spikes, through the synapses of their link."`
	emitter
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
	collected       []spike
	taken           []int
}

// partVariables has those of each part.
type partVariables []*variables

// Reset keeps the memory, which each part's membranes fill as they start.
func (all partVariables) Reset() {
	for _, v := range all {
		v.Inbox = v.Inbox[:0]
		for _, days := range v.Calendars {
			for day := range days {
				days[day] = days[day][:0]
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
	Early []spike
	// Links has what each projection knows in this trial.
	Links []linkState
}

type background struct {
	Rate   engine.Frequency `key:"rate" min:"0Hz" max:"1000kHz" doc:"The rate of all of a cell's sources together."`
	Weight engine.Voltage   `key:"weight" min:"-1000V" max:"1000V" doc:"The weight of each event."`
}

func (c *cells) prepare(grid engine.Time, newMembranes func(*part) membranes) error {
	c.grid = grid
	c.lookahead = longestLookahead
	c.newMembranes = newMembranes
	if c.Background != nil && c.Background.Rate == 0 {
		c.Background = nil
	}
	return c.check()
}

func (c *cells) Declare(d *areas.Declaration) error {
	d.NewSynapses = func() param.Checker { return new(synapses) }
	d.Project = c.project
	d.Bytes = c.bytes
	d.Volume = c.volume
	d.Restored = c.restored
	d.Numbers["voltage"] = areas.Numbers{Shape: c.shape(), Unit: "mV"}
	c.declareRate(d)
	return c.layout.Declare(d)
}

func (c *cells) volume(port string, duration engine.Time) float64 {
	if port != "voltage" {
		return 0
	}
	return float64(c.shape().Size()) * math.Ceil(float64(duration)/float64(nextMultiple(c.Sample, max(1, c.grid))))
}

// restored points the parts and projections at the state that has been put back.
func (c *cells) restored(t *areas.Trial) error {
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

func (c *cells) bytes() (shared, each float64) {
	for _, p := range c.projections {
		shared += p.bytes(p.Source)
	}
	return shared, bytesPerCell * float64(c.shape().Size())
}

// divide makes a part of each span, or one of all if the cells act on each other within an instant.
func (c *cells) divide() {
	size := c.shape().Size()
	spans := spansOf(size)
	if c.WinnerTakeAll != nil || slices.ContainsFunc(c.projections, func(p *projection) bool { return p.spec.Kernel != nil || p.spec.STDP != nil }) {
		c.parts = []*part{{span: span{0, size}, segments: span{0, len(spans)}}}
	} else {
		for i, s := range spans {
			c.parts = append(c.parts, &part{span: s, segments: span{i, i + 1}})
		}
	}
	for _, p := range c.parts {
		p.owner = c
		p.variables = new(variables)
		c.variables = append(c.variables, p.variables)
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
	c.trial = t
	c.state = progress{Next: engine.Forever, Links: make([]linkState, len(c.projections))}
	c.begin(c.shape())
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
		p.Agenda.reset(p.size())
		if c.WinnerTakeAll != nil {
			p.Beaten = zeroed(p.Beaten, p.size())
		}
		p.membranes.start(func() float64 { return float64(initial.Draw(t.Rand())) })
		c.state.Next = min(c.state.Next, p.membranes.next())
	}
	c.setTimer(t)
	return nil
}

func (s span) size() int { return s.to - s.from }
