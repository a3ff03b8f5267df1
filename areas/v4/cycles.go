package v4

import (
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

	Edges  engine.In[routing.Edges]  `port:"edges" doc:"One cycle's edges. Spikes still pending from the cycle before are lost."`
	Window engine.In[routing.Window] `port:"window" doc:"The position, scale and rotation of the window through which V4 reads V1's edges from now on."`

	Volleys engine.Out[routing.Volley]     `port:"volleys" doc:"The waves, with their window, for IT."`
	Spikes  engine.Out[areas.Spikes]       `port:"spikes" doc:"The same spikes, for any other area and for recording. A neuron is one feature at one cell."`
	View    engine.Out[routing.View]       `port:"view" doc:"While learning: the picture's features and template, and what became of each feature."`
	Seen    engine.Out[areas.Orientations] `port:"seen" doc:"What the window shows, for recording."`

	Blobs engine.In[routing.Blobs] `port:"blobs" doc:"One cycle's colour."`
	Hues  engine.Out[areas.Spikes] `port:"hues" doc:"At once, a spike from each place that is lit. There is a map for grey, and for each of 12 hues at 3 saturations."`

	Fired areas.Measure `measure:"fired" doc:"Spikes fired."`
	work.Counter

	Dictionary areas.Learned[dictionary] `state:"dictionary"`

	// waveOf has the wave of each distance.
	waveOf  [neurons.NoMatch]uint8 `state:"derived"`
	reader  neurons.WindowReader   `state:"derived"`
	matcher neurons.Matcher        `state:"derived"`
	matches []neurons.Matched      `state:"derived"`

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
}

func (*cycles) Declare(d *areas.Declaration) error {
	d.Sensitivity = areas.Sensitivity{} // Each cycle starts afresh.
	return nil
}

func (c *cycles) Prepare() error {
	code := neurons.LatencyCode{Wave: 1, Epsilon: epsilon, Quantised: true}
	for distance := range c.waveOf {
		c.waveOf[distance] = uint8(code.Delay(neurons.RBF(beta, float64(distance))))
	}
	return nil
}

func eightDirections(bool) *neurons.Metric { return neurons.CircularMetric(8, blankCost) }

func (c *cycles) Consolidate() error { return c.Dictionary.Get().compile(eightDirections) }

func (c *cycles) Start(*areas.Trial) error {
	c.window = neurons.HomeWindow()
	c.Fired.Set(0)
	c.Work.Set(0)
	return nil
}

func (c *cycles) Act(t *areas.Trial) error {
	for _, window := range c.Window.Arrived() {
		c.window = window.Window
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
	c.cycle = cycle{onset: t.Now(), window: c.window, shape: areas.Shape{Maps: len(d.Features), Rows: seen.Height - 2, Columns: seen.Width - 2}}
	c.sortIntoWaves()
	c.Count(c.cycle.toCome * len(d.Features) * len(neurons.Patch{}))
	if c.cycle.toCome == 0 {
		c.send(nil)
	}
	c.schedule(t, 0)
}

func (c *cycles) sortIntoWaves() {
	var sizes [lastWave + 1]int
	for _, m := range c.matches {
		sizes[c.waveOf[m.Distance]]++
	}
	cells := int32(c.cycle.shape.Rows * c.cycle.shape.Columns)
	room := c.neurons.Take(int(cells))
	for wave, size := range sizes {
		c.cycle.waves[wave] = room[c.cycle.toCome:][:0:size]
		c.cycle.toCome += size
	}
	for _, m := range c.matches {
		wave := &c.cycle.waves[c.waveOf[m.Distance]]
		*wave = append(*wave, int32(m.Feature-1)*cells+m.Cell)
	}
}

// schedule sets the timer for the first wave, from this one on, that has a spike.
func (c *cycles) schedule(t *areas.Trial, from int) {
	for wave := from; wave <= lastWave; wave++ {
		if len(c.cycle.waves[wave]) > 0 {
			c.cycle.timer = t.Schedule(c.cycle.onset+engine.Time(wave)*c.Wave, wave)
			return
		}
	}
}

func (c *cycles) Wake(t *areas.Trial, wave int) error {
	c.cycle.toCome -= len(c.cycle.waves[wave])
	c.send(c.cycle.waves[wave])
	c.schedule(t, wave+1)
	return nil
}

func (c *cycles) send(volley []int32) {
	spikes := areas.Spikes{Shape: c.cycle.shape, Neurons: volley, ToCome: c.cycle.toCome, Last: c.cycle.toCome == 0}
	c.Fired.Add(float64(len(volley)))
	c.Spikes.Send(spikes)
	c.Volleys.Send(routing.Volley{Spikes: spikes, Window: c.cycle.window})
}
