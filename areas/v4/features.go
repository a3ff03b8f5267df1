// Package v4 registers the kinds of area V4.
package v4

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/waves"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
	areas.Finisher
	areas.Consolidator
} = (*features)(nil)

func init() {
	areas.Register[features]("v4.features", "Turns orientations into waves of spikes. It matches each patch to a dictionary that grows and is pruned. "+
		"Each cell fires once, the sooner the better it matches, and feedback can move its spike.")
}

type features struct {
	Stride    int     `key:"stride" default:"1" min:"1" max:"100" binds:"true" doc:"The distance from one cell's 3×3 patch to the next, in places of V1's orientation map."`
	Metric    string  `key:"metric" default:"circular" oneof:"circular numeric" binds:"true" doc:"The cost of one code for another: steps of 45° round the circle, or the squared difference of their numbers."`
	BlankCost int     `key:"blank_cost" default:"2" min:"1" max:"20" binds:"true" doc:"With the circular metric: what a place adds to the distance between a patch and a feature when one has an edge there and the other is blank."`
	Relative  bool    `key:"relative" default:"false" doc:"Scale by a patch's own size (eq. 3): limit is multiplied by ΣX², and beta divided by ΣP²."`
	Beta      float64 `key:"beta" default:"0.1" min:"0" max:"1000" doc:"How steeply a cell's response falls with the distance d² between its patch and the nearest feature. The response is exp(−beta·d²)."`
	Limit     float64 `key:"limit" default:"1" min:"0" max:"1000" doc:"While learning, a patch becomes a feature if its d² to every feature exceeds this."`
	Keep      int     `key:"keep" default:"128" min:"0" max:"8192" doc:"How many of the most used features survive each picture; 0 keeps those used more than the mean (eq. 8)."`

	Wave        engine.Time `key:"wave" default:"10ms" min:"1ps" max:"10s" doc:"Time between waves."`
	Epsilon     float64     `key:"epsilon" default:"0.1" min:"0.001" max:"1" doc:"A cell fires one wave later for each step of this size by which its response falls short of 1."`
	Latency     string      `key:"latency" default:"waves" oneof:"waves continuous" doc:"Whether spike times are rounded up to whole waves."`
	Bandwidth   float64     `key:"bandwidth" default:"0" min:"0" max:"1e6" doc:"Spikes that can be sent in a millisecond; those over it wait for a later wave. 0 is no limit."`
	Persistence engine.Time `key:"persistence" default:"100ms" min:"0ms" doc:"How long a pending spike outlives its patch going blank. A new edge there takes the cell at once."`

	Rule       string  `key:"rule" default:"predicted" oneof:"predicted disputed explained" needs:"modulation" doc:"What feedback does: advance the spikes that any guess predicts; advance those that some but not all predict; or silence those that all predict."`
	Modulation string  `key:"modulation" default:"targeted" oneof:"targeted blind" needs:"modulation" doc:"blind is the control: do the same to as many spikes, chosen at random. For the rule predicted it acts on the first hypothesis only."`
	StopAt     float64 `key:"stop_at" default:"0" min:"0" max:"1" needs:"modulation" doc:"End the response with wave 2 if feedback has moved at least this share of the later spikes into it (the measure tsunami). The paper uses 0.3, and 0 never stops."`

	Regions int `key:"regions" default:"4" min:"1" max:"100" doc:"For bits: how many regions the sheet is cut into on each axis."`

	Orientations engine.In[areas.Orientations]  `port:"orientations" doc:"An orientation map. A later one competes with this one's pending spikes."`
	Hypotheses   engine.In[waves.Hypothesis]    `port:"modulation" doc:"IT's best guesses, fed back. The spikes that they predict are advanced or silenced, as rule says."`
	Facilitation engine.In[areas.Spikes]        `port:"facilitation" several:"The spikes of all take effect." doc:"Spikes of any sheet, stretched over V4's. Each advances the pending spikes under it to the next wave; with several maps, only those of its map's feature."`
	Gain         engine.In[areas.Gain]          `port:"gain" borrows:"true" doc:"Spatial and feature gain, which divides the latencies of later maps. Its features are the maps of spikes."`
	Saccade      engine.In[areas.Fixation]      `port:"saccade" several:"Each may report one." doc:"The eye has moved: pending spikes are lost, and every neuron may fire again."`
	Spikes       engine.Out[areas.Spikes]       `port:"spikes" doc:"The waves. A neuron is one feature at one cell."`
	Disposals    engine.Out[waves.Disposals]    `port:"disposals" doc:"After a learning trial's last wave: its feature map, and what became of each feature."`
	Bits         engine.Out[areas.Bits]         `port:"bits" doc:"With the last wave, a bit for each orientation and region: whether the features there are rich in it."`
	Responses    engine.Out[areas.Values]       `port:"responses" doc:"The response map, for recording."`
	Prototypes   engine.Out[areas.Orientations] `port:"dictionary" doc:"At a trial's start, the features side by side, the oldest first, for recording."`
	Ages         engine.Out[areas.Values]       `port:"ages" doc:"After learning, how many pictures each feature has survived, for recording."`

	Fired       areas.Measure `measure:"fired" doc:"Spikes fired."`
	Moved       areas.Measure `measure:"moved" doc:"Spikes that feedback advanced or silenced."`
	Tsunami     areas.Measure `measure:"tsunami" doc:"Spikes moved into wave 2, as a share of those first due after it."`
	Grown       areas.Measure `measure:"features_grown" doc:"While learning: how many features the dictionary holds before the least used are discarded."`
	Kept        areas.Measure `measure:"features" doc:"While learning: how many features the dictionary holds after the least used are discarded."`
	FirstBefore areas.Measure `measure:"first_features_grown" doc:"While learning: how many features the first picture gave, before the least used were discarded."`
	FirstKept   areas.Measure `measure:"first_features" doc:"While learning: how many of the first picture's features remained after the least used were discarded."`
	Neurons     areas.Measure `measure:"neurons" doc:"While learning: features × cells."`
	Connections areas.Measure `measure:"connections" doc:"While learning: nine inputs for each neuron."`

	Dictionary areas.Learned[dictionary] `state:"dictionary"`

	latency neurons.LatencyCode `state:"derived"`
	perWave int                 `state:"derived"` // 0 for no limit.
	room    `state:"derived"`

	matching `state:"trial"`
	schedule `state:"trial"`
	feedback `state:"trial"`
	attended `state:"trial"`
}

// matching is the latest map, as the cells matched it.
type matching struct {
	shape   areas.Shape
	matches areas.Buffer[neurons.Match]
	polar   bool
	// codes is the map itself, and width its width.
	codes []uint8
	width int
}

// room is memory that the calls reuse.
type room struct {
	sheet            neurons.Sheet // It holds the latest map.
	neurons, waiting []int32
	votes            []uint8
	chosen           []bool // By cell.
	groups           [][]int32
}

func (f *features) Declare(d *areas.Declaration) error {
	// A limit on bandwidth may put the last wave off for any time. A black screen matters only if spikes fade before it.
	if f.Bandwidth == 0 {
		last := f.latencyCode().Delay(0)
		d.Sensitivity = areas.Sensitivity{Exposure: max(0, last-f.Persistence), Interval: last}
	}
	d.Fits["gain"] = gainFits(f.Keep)
	d.Shapes = func(around areas.Surroundings) (map[string]areas.Shape, error) {
		seen := around.Input("orientations")
		if min(seen.Rows, seen.Columns) < 3 {
			return nil, nil
		}
		cells := areas.Shape{Maps: 1, Rows: (seen.Rows-3)/f.Stride + 1, Columns: (seen.Columns-3)/f.Stride + 1}
		return map[string]areas.Shape{"responses": cells, "spikes": {Maps: f.Keep, Rows: cells.Rows, Columns: cells.Columns}}, nil
	}
	d.Restored = func(*areas.Trial) error {
		f.sheet.Load(f.codes, f.width, f.Stride)
		return nil
	}
	return nil
}

func (f *features) latencyCode() neurons.LatencyCode {
	return neurons.LatencyCode{Wave: f.Wave, Epsilon: f.Epsilon, Quantised: f.Latency == "waves"}
}

func (f *features) Prepare() error {
	f.latency = f.latencyCode()
	f.perWave = int(float64(f.Bandwidth*f.Wave.Milliseconds()) + 1e-9)
	switch {
	case f.Bandwidth > 0 && !f.latency.Quantised:
		return param.Errorf("bandwidth", "it limits the size of a wave; use latency: waves, with a shorter wave for finer times")
	case f.Bandwidth > 0 && f.perWave == 0:
		return param.Errorf("bandwidth", "that is under one spike in a wave of %s; raise either", f.Wave)
	}
	return nil
}

func (f *features) Consolidate() error { return f.Dictionary.Get().compile(f.metric) }

func (f *features) metric(polar bool) *neurons.Metric {
	switch {
	case f.Metric == "numeric":
		return neurons.NumericMetric()
	case polar:
		return neurons.CircularMetric(8, f.BlankCost)
	}
	return neurons.CircularMetric(4, f.BlankCost)
}

func (f *features) Start(*areas.Trial) error {
	f.gain = areas.Gain{Peak: 1}
	f.Fired.Set(0)
	f.Moved.Set(0)
	if d := f.Dictionary.Get(); f.Prototypes.Heard() && len(d.Features) > 0 {
		f.Prototypes.Send(d.mosaic())
	}
	return nil
}

func (f *features) Act(t *areas.Trial) error {
	for _, gain := range f.Gain.Arrived() {
		f.gain.Set(gain)
	}
	if len(f.Saccade.Arrived()) > 0 {
		f.suppress()
	}
	for _, seen := range f.Orientations.Arrived() {
		if err := f.see(t, seen); err != nil {
			return err
		}
	}
	for _, hypothesis := range f.Hypotheses.Arrived() {
		if err := f.modulate(t, hypothesis); err != nil {
			return err
		}
	}
	for _, volley := range f.Facilitation.Arrived() {
		f.facilitate(t, volley)
	}
	f.endIfSilent(t)
	return nil
}

// see gives each cell that sees an edge a pending spike.
func (f *features) see(t *areas.Trial, seen areas.Orientations) error {
	d, before := f.Dictionary.Get(), len(f.cells)
	f.codes, f.width = seen.Codes, seen.Width
	f.sheet.Load(f.codes, f.width, f.Stride)
	cells := f.sheet.Rows * f.sheet.Columns
	f.polar = seen.Polar
	switch {
	case cells == 0:
		return param.Errorf("", "a 3×3 patch does not fit a map of %d×%d; enlarge the retina", seen.Width, seen.Height)
	case seen.Polar && f.Metric == "numeric":
		return param.Errorf("metric", "numeric knows four orientations only; set polarity: false in V1")
	case len(d.Features) > 0 && seen.Polar != d.Polar:
		return param.Errorf("", "its features were learned with polarity %t, and this map has %t; give all its sources the same", d.Polar, seen.Polar)
	case before > 0 && (before != cells || f.shape.Columns != f.sheet.Columns):
		return param.Errorf("", "the maps of one trial differ in size; pass all pictures through one retina")
	case cells*max(1, len(d.Features)) >= 1<<31:
		return param.Errorf("stride", "%d cells of %d features are too many neurons; raise this, or use a smaller retina", cells, len(d.Features))
	}
	if err := checkGain(f.gain, d); err != nil {
		return err
	}
	f.shape = areas.Shape{Maps: len(d.Features), Rows: f.sheet.Rows, Columns: f.sheet.Columns}
	f.matches = append(f.matches[:0], make([]neurons.Match, cells)...)
	d.prototypes.Match(&f.sheet, 0, f.sheet.Rows, f.matches)
	if f.Responses.Heard() {
		f.sendResponses(d)
	}
	f.noteArrivals(t.Now(), seen)
	if f.drive(t, d) {
		f.feedback = feedback{dueLate: len(f.late(f.onset + f.Wave))}
	}
	return nil
}

// response is Tarasenko's eq. 2, with β from eq. 3 if it is relative.
func (f *features) response(d *dictionary, m neurons.Match) float64 {
	if f.Relative {
		return neurons.RBF(f.Beta/float64(d.sizes[m.Feature-1]), float64(m.Distance))
	}
	return neurons.RBF(f.Beta, float64(m.Distance))
}

func (f *features) sendResponses(d *dictionary) {
	responses := make([]float64, len(f.matches))
	for cell, m := range f.matches {
		if m.Feature != 0 {
			responses[cell] = f.response(d, m)
		}
	}
	f.Responses.Send(areas.Values{Shape: areas.Shape{Maps: 1, Rows: f.sheet.Rows, Columns: f.sheet.Columns}, Values: responses})
}

func (f *features) Finish(t *areas.Trial) error {
	if f.dueLate > 0 {
		f.Tsunami.Set(f.tsunami())
	}
	if t.Learning && f.responding {
		return param.Errorf("", "a learning trial ended before its last wave; lengthen the phase's duration, or remove it")
	}
	return nil
}
