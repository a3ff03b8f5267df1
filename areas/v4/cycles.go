package v4

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/work"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/routing"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
	areas.Consolidator
} = (*cycles)(nil)

func init() {
	areas.Register[cycles]("v4.cycles", "Reads each cycle's edges through a movable window. It matches each patch to a dictionary that grows and is pruned. "+
		"Each cell fires once a cycle, the sooner the better it matches.")
}

// These are the defaults of v4.features.
const (
	blankCost = 2
	beta      = 0.1
	epsilon   = 0.1
	lastWave  = 10 // 1/epsilon
)

type cycles struct {
	Limit float64     `key:"limit" default:"1" min:"0" max:"1000" doc:"While learning, a patch becomes a feature if its distance to every feature exceeds this."`
	Keep  int         `key:"keep" default:"128" min:"0" max:"8192" doc:"How many of the most used features survive each picture; 0 keeps those used more than the mean."`
	Wave  engine.Time `key:"wave" default:"1ms" min:"1ps" max:"10s" doc:"Time between waves. The worst match fires ten waves after the best."`

	Edges  engine.In[routing.Edges]  `port:"edges" borrows:"true" doc:"One cycle's edges. Spikes still pending from the cycle before are lost."`
	Window engine.In[routing.Window] `port:"window" borrows:"true" doc:"The position, scale and rotation of the window through which V4 reads V1's edges from now on."`
	Gain   engine.In[areas.Gain]     `port:"gain" borrows:"true" doc:"Spatial and feature gain, which divides the latencies of later cycles. Its places are those of the window, and its features the maps of spikes."`

	Volleys engine.Out[routing.Volley]     `port:"volleys" doc:"The waves, with their window, for IT."`
	Spikes  engine.Out[areas.Spikes]       `port:"spikes" doc:"The same spikes, for any other area and for recording. A neuron is one feature at one cell."`
	View    engine.Out[routing.View]       `port:"view" doc:"While learning: the picture's features and template, and what became of each feature."`
	Seen    engine.Out[areas.Orientations] `port:"seen" doc:"What the window shows, for recording."`

	Blobs engine.In[routing.Blobs] `port:"blobs" doc:"One cycle's colour."`
	Hues  engine.Out[areas.Spikes] `port:"hues" doc:"At once, a spike from each place that is lit. There is a map for grey, and for each of 12 hues at 3 saturations."`

	Fired areas.Measure `measure:"fired" doc:"Spikes fired."`
	work.Counter

	Dictionary areas.Learned[dictionary] `state:"dictionary"`

	// waveOf has the wave of each distance, and latencyOf its latency before that is rounded up to a wave.
	waveOf    [neurons.NoMatch]uint8       `state:"derived"`
	latencyOf [neurons.NoMatch]engine.Time `state:"derived"`
	// waves has the wave of each match.
	waves   []uint16             `state:"derived"`
	sizes   []int                `state:"derived"`
	reader  neurons.WindowReader `state:"derived"`
	matcher neurons.Matcher      `state:"derived"`
	matches []neurons.Matched    `state:"derived"`

	codes   areas.Scratch[uint8] `state:"trial"`
	neurons areas.Scratch[int32] `state:"trial"`
	window  neurons.Window       `state:"trial"`
	cycle   cycle                `state:"trial"`
	learned bool                 `state:"trial"`
}

// cycle is the response to the latest edges.
type cycle struct {
	onset  engine.Time
	window neurons.Window
	shape  areas.Shape
	waves  [lastWave + 1][]int32
	// toCome counts the spikes of the waves not yet fired, and timer is set for the first of these.
	toCome int
	timer  engine.Handle
	// late has the waves that follow the last, which only a gain below 1 fills. The gain lasts over all cycles.
	late [][]int32  `since:"2"`
	gain areas.Gain `since:"2"`
}

// wave is nil past the last that a spike can have.
func (c *cycle) wave(number int) *[]int32 {
	if number <= lastWave {
		return &c.waves[number]
	}
	if late := number - lastWave - 1; late < len(c.late) {
		return &c.late[late]
	}
	return nil
}

func (c *cycles) Declare(d *areas.Declaration) error {
	d.Fits["gain"] = gainFits(c.Keep)
	d.Shapes = func(around areas.Surroundings) (map[string]areas.Shape, error) {
		edges := around.Input("edges")
		if edges.Size() == 0 {
			return nil, nil
		}
		return map[string]areas.Shape{
			"seen": {Maps: neurons.Codes - 1, Rows: edges.Rows, Columns: edges.Columns}, "spikes": {Maps: c.Keep, Rows: edges.Rows - 2, Columns: edges.Columns - 2},
		}, nil
	}
	d.Sensitivity = areas.Sensitivity{} // Each cycle starts afresh.
	return nil
}

func (c *cycles) Prepare() error {
	code := neurons.LatencyCode{Wave: 1, Epsilon: epsilon, Quantised: true}
	for distance := range c.waveOf {
		response := neurons.RBF(beta, float64(distance))
		c.waveOf[distance] = uint8(code.Delay(response))
		c.latencyOf[distance] = neurons.LatencyCode{Wave: c.Wave, Epsilon: epsilon}.Delay(response)
	}
	return nil
}

func eightDirections(bool) *neurons.Metric { return neurons.CircularMetric(8, blankCost) }

func (c *cycles) Consolidate() error { return c.Dictionary.Get().compile(eightDirections) }

func (c *cycles) Start(*areas.Trial) error {
	c.window = neurons.HomeWindow()
	c.cycle.gain = areas.Gain{Peak: 1}
	c.Fired.Set(0)
	c.Work.Set(0)
	return nil
}

func (c *cycles) Act(t *areas.Trial) error {
	for _, window := range c.Window.Arrived() {
		c.window = window.Window
	}
	for _, gain := range c.Gain.Arrived() {
		c.cycle.gain.Set(gain)
		if err := checkGain(gain, c.Dictionary.Get()); err != nil {
			return err
		}
	}
	for _, blobs := range c.Blobs.Arrived() {
		c.fireHues(blobs)
	}
	for _, edges := range c.Edges.Arrived() {
		seen, err := c.read(edges)
		if err != nil {
			return err
		}
		if !t.Learning {
			c.respond(t, seen)
		} else if !c.learned {
			c.learn(edges, seen)
		}
	}
	return nil
}

// read returns what the window shows.
func (c *cycles) read(edges routing.Edges) (seen areas.Orientations, err error) {
	if min(edges.Rows, edges.Columns) < neurons.LeastTemplateCells {
		return seen, param.Errorf("", "it needs %d cells of V1 each way, and has %d×%d; enlarge the retina", neurons.LeastTemplateCells, edges.Columns, edges.Rows)
	}
	if edges.Rows*edges.Columns*max(1, len(c.Dictionary.Get().Features)) >= 1<<31 {
		return seen, param.Errorf("keep", "so many features on %d×%d cells are too many neurons; lower this, or use a smaller retina", edges.Columns, edges.Rows)
	}
	const perSample = 10
	codes := c.codes.Take(edges.Rows * edges.Columns)
	c.reader.Read(codes, edges.EdgeField, c.window)
	c.Count(perSample * len(codes))
	seen = areas.Orientations{Width: edges.Columns, Height: edges.Rows, Codes: codes, Polar: true}
	c.Seen.Send(seen)
	return seen, nil
}

func (c *cycles) learn(edges routing.Edges, seen areas.Orientations) {
	var sheet neurons.Sheet
	sheet.Load(seen.Codes, seen.Width, 1)
	d := c.Dictionary.Get()
	c.learned, d.Polar = true, true
	matches := make([]neurons.Match, sheet.Rows*sheet.Columns)
	disposals, _ := d.learn(&sheet, matches, growth{limit: c.Limit, keep: c.Keep, metricFor: eightDirections})
	c.View.Send(routing.View{Disposals: disposals, Template: neurons.NewTemplate(edges.EdgeField)})
}

// respond begins a cycle.
func (c *cycles) respond(t *areas.Trial, seen areas.Orientations) {
	if c.cycle.toCome > 0 {
		t.Cancel(c.cycle.timer)
		c.cycle.toCome = 0
		c.send(nil)
	}
	d := c.Dictionary.Get()
	c.matches = c.matcher.Match(d.prototypes, seen.Codes, seen.Width, c.matches[:0])
	shape := areas.Shape{Maps: len(d.Features), Rows: seen.Height - 2, Columns: seen.Width - 2}
	c.cycle = cycle{onset: t.Now(), window: c.window, shape: shape, gain: c.cycle.gain}
	c.sortIntoWaves()
	c.Count(c.cycle.toCome * len(d.Features) * len(neurons.Patch{}))
	if c.cycle.toCome == 0 {
		c.send(nil)
	}
	c.schedule(t, 0)
}

// findWaves gives each match its wave, and counts the spikes of each wave.
func (c *cycles) findWaves() {
	c.waves = slices.Grow(c.waves[:0], len(c.matches))[:len(c.matches)]
	for i, m := range c.matches {
		c.waves[i] = uint16(c.waveOf[m.Distance])
	}
	last := lastWave
	if !c.cycle.gain.Neutral() {
		gains := newCellGains(c.cycle.gain, c.Dictionary.Get(), c.cycle.shape)
		for i, m := range c.matches {
			if gain := gains.of(int(m.Feature-1), int(m.Cell)); gain != 1 {
				c.waves[i] = uint16((areas.Hastened(c.latencyOf[m.Distance], gain) + c.Wave - 1) / c.Wave)
				last = max(last, int(c.waves[i]))
			}
		}
	}
	c.sizes = append(c.sizes[:0], make([]int, last+1)...)
	for _, wave := range c.waves {
		c.sizes[wave]++
	}
}

func (c *cycles) sortIntoWaves() {
	c.findWaves()
	cells := int32(c.cycle.shape.Rows * c.cycle.shape.Columns)
	room := c.neurons.Take(int(cells))
	c.cycle.late = make([][]int32, len(c.sizes)-lastWave-1)
	for wave, size := range c.sizes {
		*c.cycle.wave(wave) = room[c.cycle.toCome:][:0:size]
		c.cycle.toCome += size
	}
	for i, m := range c.matches {
		wave := c.cycle.wave(int(c.waves[i]))
		*wave = append(*wave, int32(m.Feature-1)*cells+m.Cell)
	}
}

// schedule sets the timer for the first wave, from this one on, that has a spike.
func (c *cycles) schedule(t *areas.Trial, from int) {
	for wave := from; c.cycle.wave(wave) != nil; wave++ {
		if len(*c.cycle.wave(wave)) > 0 {
			c.cycle.timer = t.Schedule(c.cycle.onset+engine.Time(wave)*c.Wave, wave)
			return
		}
	}
}

func (c *cycles) Wake(t *areas.Trial, wave int) error {
	volley := *c.cycle.wave(wave)
	c.cycle.toCome -= len(volley)
	c.send(volley)
	c.schedule(t, wave+1)
	return nil
}

func (c *cycles) send(volley []int32) {
	spikes := areas.Spikes{Shape: c.cycle.shape, Neurons: volley, ToCome: c.cycle.toCome, Last: c.cycle.toCome == 0}
	c.Fired.Add(float64(len(volley)))
	c.Spikes.Send(spikes)
	c.Volleys.Send(routing.Volley{Spikes: spikes, Window: c.cycle.window})
}
