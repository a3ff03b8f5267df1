package retina

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
} = (*cycles)(nil)

func init() {
	areas.Register[cycles]("retina.cycles", "Follows the screen through time. It has a low-pass filter, and sends its mean response once a cycle. "+
		"It sets the pace of the areas after it.")
}

// darkness is the response below which nothing is sent. It is a quarter of one of a screen's 256 greys.
const darkness = 0.001

type cycles struct {
	Size   int         `key:"size" default:"100" min:"1" max:"2187" binds:"true" doc:"Width and height in pixels. Stimuli are degraded at this size."`
	Tau    engine.Time `key:"tau" default:"15ms" min:"1ps" max:"10s" doc:"The time constant with which each pixel follows the screen."`
	Cycle  engine.Time `key:"cycle" default:"25ms" min:"1ms" max:"10s" doc:"The length of a cycle."`
	Phase  string      `key:"phase" default:"fixed" oneof:"fixed random" doc:"Whether the first cycle begins with the trial, or each trial draws how far into a cycle it begins. With fixed cycles, the fate of a brief or masked picture depends on its onset."`
	Span   engine.Time `key:"span" default:"175ms" min:"1ms" max:"60s" doc:"The last cycle is the one that holds this time after the last scored picture's onset."`
	Colour bool        `key:"colour" default:"false" binds:"true" doc:"See the stimuli in colour, and send the opponent channels too."`

	Picture   engine.Out[areas.Picture]       `port:"picture" doc:"As each cycle ends, the mean response, unless it is black. While learning, each picture at once, as a long look would show it."`
	Opponents engine.Out[areas.ColourPicture] `port:"opponents" doc:"With colour, the same with its red–green and blue–yellow channels."`

	light light `state:"derived"`
	// lead is how long before the trial's start its first cycle began.
	lead engine.Time `state:"derived"`

	pixels    areas.Scratch[float32] `state:"trial"`
	receptors receptors              `state:"trial"`
}

// light is the input of that name. Only one of the two is declared.
type light struct {
	grey     engine.In[areas.Picture]
	coloured engine.In[areas.ColourPicture]
}

// receptors is the filter and what it follows.
type receptors struct {
	filter neurons.LowPass
	// light has the grey, and then any opponent channels.
	light     []float32
	brightest float64
	// reached is the time that the filter has come to.
	reached engine.Time
	cycling bool
}

// Reset keeps the filter's memory for the next trial.
func (r *receptors) Reset() { *r = receptors{filter: r.filter} }

func (c *cycles) Declare(d *areas.Declaration) error {
	var input engine.Input = &c.light.grey
	if c.Colour {
		input = &c.light.coloured
	}
	d.Input("light", "A picture of any size; with colour, a ColourPicture.", input)
	d.ViewWidth, d.ViewHeight = c.Size, c.Size
	d.Shapes = func(areas.Surroundings) (map[string]areas.Shape, error) {
		return map[string]areas.Shape{"picture": {Maps: 1, Rows: c.Size, Columns: c.Size}, "opponents": {Maps: 3, Rows: c.Size, Columns: c.Size}}, nil
	}
	d.Sensitivity.Exposure = c.Span + c.Cycle
	if c.Phase == "fixed" {
		d.Cycle = c.Cycle
	}
	d.Bytes = func() (shared, each float64) {
		const bytesPerPixel = 8 // With what the later areas make of it.
		return 0, bytesPerPixel * float64(c.Size*c.Size) * float64(c.Span) / float64(c.Cycle)
	}
	return nil
}

func (c *cycles) Prepare() error {
	if c.Span < c.Cycle {
		return param.Errorf("span", "it is shorter than one cycle; write at least %s", c.Cycle)
	}
	return nil
}

func (c *cycles) Start(t *areas.Trial) error {
	if c.Phase == "random" {
		c.lead = engine.Time(t.Rand().Int64N(int64(c.Cycle/engine.Microsecond))) * engine.Microsecond
	}
	return nil
}

func (c *cycles) Act(t *areas.Trial) error {
	for _, light := range c.light.grey.Arrived() {
		c.see(t, light.Resize(c.Size, c.Size).Pixels)
	}
	for _, light := range c.light.coloured.Arrived() {
		planes := c.pixels.Take(c.cells())[:0]
		for _, plane := range light.Planes() {
			planes = append(planes, plane.Resize(c.Size, c.Size).Pixels...)
		}
		c.see(t, planes)
	}
	return nil
}

func (c *cycles) cells() int {
	if c.Colour {
		return 3 * c.Size * c.Size
	}
	return c.Size * c.Size
}

func (c *cycles) see(t *areas.Trial, light []float32) {
	r := &c.receptors
	if t.Learning {
		c.send(light)
		return
	}
	if r.cycling {
		c.follow(t.Now())
	} else {
		c.begin(t)
	}
	r.light = light
	r.brightest = brightness(light)
}

func (c *cycles) send(planes []float32) {
	pixels := c.Size * c.Size
	grey := areas.Picture{Width: c.Size, Height: c.Size, Pixels: planes[:pixels]}
	c.Picture.Send(grey)
	if c.Colour {
		c.Opponents.Send(areas.ColourPicture{Grey: grey, RedGreen: planes[pixels : 2*pixels], BlueYellow: planes[2*pixels:]})
	}
}

// brightness is 0 for a black picture, and otherwise that of white.
func brightness(pixels []float32) float64 {
	if slices.ContainsFunc(pixels, func(grey float32) bool { return grey != 0 }) {
		return 1
	}
	return 0
}

func (c *cycles) begin(t *areas.Trial) {
	r := &c.receptors
	r.filter.Reset(c.cells())
	r.reached = t.Now()
	c.scheduleEnd(t)
}

// scheduleEnd sets the timer for the end of the cycle that holds this instant.
func (c *cycles) scheduleEnd(t *areas.Trial) {
	began := (t.Now()+c.lead)/c.Cycle*c.Cycle - c.lead
	c.receptors.cycling = began < max(t.Onset, t.LastOnset)+c.Span
	if c.receptors.cycling {
		t.Schedule(began+c.Cycle, 0)
	}
}

func (c *cycles) follow(now engine.Time) {
	r := &c.receptors
	r.filter.Follow(r.light, r.brightest, now-r.reached, c.Tau, c.Cycle)
	r.reached = now
}

// Wake ends a cycle. In the dark the retina rests until there is light again.
func (c *cycles) Wake(t *areas.Trial, _ int) error {
	r := &c.receptors
	c.follow(t.Now())
	if r.filter.Brightest() < darkness && r.brightest == 0 {
		r.cycling = false
		return nil
	}
	means := c.pixels.Take(c.cells())
	r.filter.TakeMeans(means)
	c.send(means)
	c.scheduleEnd(t)
	return nil
}
