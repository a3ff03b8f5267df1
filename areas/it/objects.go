// Package it registers the kinds of inferior temporal cortex.
package it

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

func init() {
	areas.Register[objects]("it.objects", "Stores views of objects, with a unit for each view and shift. "+
		"It decides when a unit reaches the threshold, and sends its best guesses back after each wave.")
}

type objects struct {
	Match       string      `key:"match" default:"pooled" oneof:"pooled distance" doc:"What a unit computes: spikes on binary synapses, or the paper's distance between feature numbers (eq. 4)."`
	Shift       int         `key:"shift" default:"5" min:"0" max:"50" doc:"The largest shift of a view on each axis, in V4 cells."`
	Pool        int         `key:"pool" default:"4" min:"0" max:"50" doc:"With pooled: how many cells from its stored place a feature still counts."`
	Threshold   threshold   `key:"threshold" default:"auto" doc:"α, the activation at which a label is decided. auto calibrates it on the stored views."`
	FalseAlarms float64     `key:"false_alarms" default:"0.1" min:"0" max:"1" doc:"With auto: the share of stored views that would pass α for another label."`
	Guesses     int         `key:"guesses" default:"1" min:"1" max:"100" doc:"How many of the best labels are fed back."`
	Wait        engine.Time `key:"wait" default:"0ms" min:"0ms" doc:"Report and decide nothing before this time, as when a prime must not be answered."`
	Temperature float64     `key:"temperature" default:"0.003" min:"0.000001" max:"1" doc:"T: the activation that makes a label e times likelier. It weighs priors against spikes."`

	Spikes     engine.In[areas.Spikes]      `port:"spikes" doc:"Feature spikes."`
	Disposals  engine.In[areas.Disposals]   `port:"disposals" doc:"While learning: the view to store, and how to remap those stored."`
	Expected   engine.In[areas.Beliefs]     `port:"expected" doc:"Priors of the labels, for later waves. Each adds T·ln(n·p) to its views' activations."`
	Saccade    engine.In[areas.Fixation]    `port:"saccade" doc:"The eye has moved: it forgets the spikes so far, and decides again."`
	Hypothesis engine.Out[areas.Hypothesis] `port:"hypothesis" doc:"After each wave, the best unit of each of the best labels."`
	Evidence   engine.Out[areas.Evidence]   `port:"evidence" doc:"After each wave, the leading label, its activation and its margin."`
	Decision   engine.Out[areas.Decision]   `port:"decision" doc:"The leading label once it reaches α, or novel if the last wave leaves it below."`
	Posterior  engine.Out[areas.Beliefs]    `port:"posterior" doc:"On deciding for a label, and after the last wave if one is then at α: the softmax of the labels' activations over T."`
	Grids      engine.Out[areas.Values]     `port:"grids" doc:"After each wave, each view's response grid over its shifts, for recording."`

	Activation  areas.Measure `measure:"activation" doc:"The highest activation at the trial's end."`
	Alpha       areas.Measure `measure:"alpha" doc:"The threshold in use."`
	Stored      areas.Measure `measure:"stored" doc:"While learning: 1 if the picture was stored."`
	Views       areas.Measure `measure:"views" doc:"While learning: stored views."`
	Neurons     areas.Measure `measure:"neurons" doc:"While learning: views × shifts."`
	Connections areas.Measure `measure:"connections" doc:"While learning without labels: synapses from V4 onto all units."`

	Memory areas.Learned[memory] `state:"views"`

	units       neurons.ViewUnits // Those that response belongs to.
	response    neurons.ViewResponse
	activations []float64
	grid        []float64
	guesses     areas.Scratch[areas.Guess]
	progress
}

// progress is how far a trial has got.
type progress struct {
	// total is N: the most spikes, arrived and to come, that any volley has announced.
	arrived, total       int
	heard, last, decided bool
	strength             float64
	lessons              []areas.Disposals
	unnamed              bool
	headStarts           []float64 // By label; nil without priors.
}

func (o *objects) Prepare() error {
	o.grid = make([]float64, o.side()*o.side())
	return nil
}

func (o *objects) side() int { return 2*o.Shift + 1 }

func (o *objects) newUnits() neurons.ViewUnits {
	if o.Match == "distance" {
		return neurons.NewDistanceUnits(o.Shift)
	}
	return neurons.NewPooledUnits(o.Shift, o.Pool)
}

// recognises is false when the label is told: there is nothing to decide, and not matching keeps learning linear.
func recognises(t *areas.Trial) bool { return t.Label == "" }

func (o *objects) Start(t *areas.Trial) error {
	o.progress = progress{}
	o.guesses.Reset()
	if !recognises(t) {
		return nil
	}
	m := o.Memory.Get()
	if o.Threshold.auto && !m.calibrated && (len(m.Views) > 0 || t.Learning) {
		return param.Errorf("threshold", "auto needs stored views of two labels or more; study more labels first, or write a number such as 0.14")
	}
	if o.units != m.units {
		o.units, o.response = m.units, m.units.NewResponse()
	}
	o.response.Reset()
	o.activations = append(o.activations[:0], make([]float64, len(m.Views))...)
	if o.Wait > 0 {
		t.Schedule(o.Wait, 0)
	}
	return nil
}

func (o *objects) Act(t *areas.Trial) error {
	o.lessons = append(o.lessons, o.Disposals.Arrived()...)
	volleys, m := o.Spikes.Arrived(), o.Memory.Get()
	for _, priors := range o.Expected.Arrived() {
		o.expect(m, priors)
	}
	if len(o.Saccade.Arrived()) > 0 && recognises(t) {
		o.lookAfresh()
	}
	if o.heard = o.heard || len(volleys) > 0; len(volleys) == 0 || !recognises(t) {
		return nil
	}
	for _, volley := range volleys {
		if err := m.accepts(volley.Shape); err != nil {
			return err
		}
		if err := o.response.Add(volley.Neurons); err != nil {
			return param.Errorf("", "%v", err)
		}
		o.arrived += len(volley.Neurons)
		o.total, o.last = max(o.total, o.arrived+volley.ToCome), volley.Last
	}
	if o.response.Best(o.total, o.activations); o.headStarts != nil {
		o.prime(m)
	}
	if o.Grids.Heard() {
		o.sendGrids()
	}
	if o.Hypothesis.Heard() && !o.last {
		o.sendHypothesis(m)
	}
	if t.Now() > o.Wait || o.Wait == 0 {
		o.answer(m)
	}
	return nil
}

// Wake ends the wait.
func (o *objects) Wake(*areas.Trial, int) error {
	if o.heard {
		o.answer(o.Memory.Get())
	}
	return nil
}

// leaders appends the most active view of each of the n most active labels. Of equals it takes the oldest.
func (m *memory) leaders(activations []float64, n int, views []int) []int {
	for range n {
		best, most := -1, 0.0
		for view, activation := range activations {
			if activation > most && !slices.ContainsFunc(views, func(v int) bool { return m.labels[v] == m.labels[view] }) {
				best, most = view, activation
			}
		}
		if best < 0 {
			break
		}
		views = append(views, best)
	}
	return views
}

func (o *objects) answer(m *memory) {
	e := areas.Evidence{Spikes: o.arrived, Final: o.last}
	for rank, view := range m.leaders(o.activations, 2, make([]int, 0, 2)) {
		if rank == 0 {
			e.Label, e.Strength, e.Margin = m.Views[view].Label, o.activations[view], o.activations[view]
		} else {
			e.Margin -= o.activations[view]
		}
	}
	o.strength = e.Strength
	o.Evidence.Send(e)
	known := e.Label != "" && e.Strength >= o.alpha(m)
	if known && (!o.decided || o.last) && o.Posterior.Heard() {
		o.Posterior.Send(o.posterior(m))
	}
	if !o.decided && (known || o.last) {
		if o.decided = true; !known {
			e.Label = areas.Novel
		}
		o.Decision.Send(areas.Decision{Label: e.Label})
	}
}

// sendHypothesis is the paper's §II-E: the maximum over each response grid, and then over the grids.
func (o *objects) sendHypothesis(m *memory) {
	views := m.leaders(o.activations, o.Guesses, make([]int, 0, 8))
	guesses := o.guesses.Take(len(views))
	for i, view := range views {
		o.response.Grid(view, o.total, o.grid)
		best := o.activations[view]
		if o.headStarts != nil {
			best = slices.Max(o.grid)
		}
		shift := slices.Index(o.grid, best)
		guesses[i] = areas.Guess{View: view, ShiftX: shift%o.side() - o.Shift, ShiftY: shift/o.side() - o.Shift, Synapses: o.units}
	}
	if len(guesses) > 0 {
		o.Hypothesis.Send(areas.Hypothesis{Guesses: guesses})
	}
}

func (o *objects) sendGrids() {
	grids := areas.Values{Shape: areas.Shape{Maps: len(o.activations), Rows: o.side(), Columns: o.side()}}
	grids.Values = make([]float64, grids.Shape.Size())
	for view := range o.activations {
		o.response.Grid(view, o.total, grids.Values[view*len(o.grid):])
	}
	o.Grids.Send(grids)
}

func (o *objects) Finish(t *areas.Trial) error {
	if recognises(t) {
		o.Activation.Set(o.strength)
		o.Alpha.Set(o.alpha(o.Memory.Get()))
	}
	if t.Learning {
		return o.learn(t)
	}
	return nil
}

// Knows implements areas.Recogniser.
func (o *objects) Knows(label string) bool {
	_, known := o.Memory.Get().numbers[label]
	return known
}

// Sensitivity is none, since spikes count alike whenever they come.
func (*objects) Sensitivity() areas.Sensitivity {
	return areas.Sensitivity{}
}
