// Package it registers the kinds of inferior temporal cortex.
package it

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
} = (*objects)(nil)

func init() {
	areas.Register[objects]("it.objects", "Recognises stored views from waves of spikes. It has a unit for each view and shift. "+
		"It decides when a unit reaches the threshold, and sends its best guesses back after each wave.")
}

type objects struct {
	Match       string      `key:"match" default:"pooled" oneof:"pooled distance" doc:"What a unit computes: spikes on binary synapses, or the paper's distance between feature numbers (eq. 4)."`
	Store       *string     `key:"store" oneof:"disposals spikes" doc:"What a view is made of: by default what V4 sends as its disposals, or the first spike at each place of any population that has a map for each feature."`
	Shift       int         `key:"shift" default:"5" min:"0" max:"50" doc:"The largest shift of a view on each axis, in V4 cells."`
	Pool        int         `key:"pool" default:"4" min:"0" max:"50" doc:"With pooled: how many cells from its stored place a feature still counts."`
	Threshold   threshold   `key:"threshold" default:"auto" doc:"α, the activation at which a label is decided. auto calibrates it on the stored views."`
	FalseAlarms float64     `key:"false_alarms" default:"0.1" min:"0" max:"1" doc:"With auto: the share of stored views that would pass α for another label."`
	Guesses     int         `key:"guesses" default:"1" min:"1" max:"100" doc:"How many of the best labels are fed back."`
	Wait        engine.Time `key:"wait" default:"0ms" min:"0ms" doc:"Report and decide nothing before this time, as when a prime must not be answered."`
	Temperature float64     `key:"temperature" default:"0.003" min:"0.000001" max:"1" doc:"T: the activation that makes a label e times likelier. It weighs priors against spikes."`

	Spikes     engine.In[areas.Spikes]      `port:"spikes" doc:"Feature spikes."`
	Disposals  engine.In[waves.Disposals]   `port:"disposals" doc:"While learning: the picture's map of features, to store as a view. It also says which feature replaces each one that V4 discarded, so that older views can be updated."`
	Expected   engine.In[areas.Beliefs]     `port:"expected" borrows:"true" doc:"Priors of the labels, for later waves. Each adds T·ln(n·p) to its views' activations."`
	Gain       engine.In[areas.Gain]        `port:"gain" borrows:"true" doc:"A gain that multiplies the later activations of the units. Its features are the labels or the stored views, and its places the grid of shifts."`
	Saccade    engine.In[areas.Fixation]    `port:"saccade" several:"Each may report one." doc:"The eye has moved: it forgets the spikes so far, and decides again."`
	Hypothesis engine.Out[waves.Hypothesis] `port:"hypothesis" doc:"After each wave, the best unit of each of the best labels."`
	Evidence   engine.Out[areas.Evidence]   `port:"evidence" doc:"After each wave, the leading label, its activation and its margin."`
	Nearness   engine.Out[areas.Bound]      `port:"bound" doc:"With each evidence: the leading activation and the threshold, for recording."`
	Decision   engine.Out[areas.Decision]   `port:"decision" doc:"The leading label once it reaches α, or novel if the last wave leaves it below."`
	Posterior  engine.Out[areas.Beliefs]    `port:"posterior" doc:"On deciding for a label, and after the last wave if one is then at α: the softmax of the labels' activations over T."`
	Support    engine.Out[areas.Support]    `port:"support" level:"true" doc:"After each wave, each label's activation, for a decision area."`
	Grids      engine.Out[areas.Values]     `port:"grids" doc:"After each wave, each view's response grid over its shifts, for recording."`

	Activation  areas.Measure `measure:"activation" doc:"The highest activation at the trial's end."`
	Alpha       areas.Measure `measure:"alpha" doc:"The threshold in use."`
	Stored      areas.Measure `measure:"stored" doc:"While learning: 1 if the picture was stored."`
	Views       areas.Measure `measure:"views" doc:"While learning: stored views."`
	Neurons     areas.Measure `measure:"neurons" doc:"While learning: views × shifts."`
	Connections areas.Measure `measure:"connections" doc:"While learning without labels: synapses from V4 onto all units."`

	Memory areas.Learned[memory] `state:"views"`

	// response is what the units make of the volleys.
	units    neurons.ViewUnits    `state:"derived"`
	response neurons.ViewResponse `state:"derived"`
	grid     []float64            `state:"derived"`

	trial    `state:"trial"`
	fixation `state:"trial"`
}

// trial is what holds over all the fixations of a trial.
type trial struct {
	disposals  []waves.Disposals
	headStarts []float64 // By label; nil without priors.
	guesses    areas.Scratch[waves.Guess]
	gains      viewGains `since:"2"`
}

// fixation is what has been made of the spikes since the eye last moved.
type fixation struct {
	volleys     areas.Buffer[[]int32]
	activations areas.Buffer[float64] // By view.
	// total is N: the most spikes, arrived and to come, that any volley has announced.
	arrived, total       int
	heard, last, decided bool
	// firsts has, with store: spikes, the feature that fired first at each place, and features counts the maps.
	firsts   neurons.FeatureMap
	features int
	strength float64
}

func (o *objects) Declare(d *areas.Declaration) error {
	d.Sensitivity = areas.Sensitivity{} // Spikes count alike whenever they come.
	d.Knows = func(label string) bool { return o.Memory.Get().knows(label) }
	d.Fits["gain"] = gainFits
	d.Restored = o.respondAgain
	d.StoredViews = func() int { return len(o.Memory.Get().Views) }
	return nil
}

func (o *objects) respondAgain(*areas.Trial) error {
	for _, volley := range o.volleys {
		if err := o.response.Add(volley); err != nil {
			return err
		}
	}
	return nil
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
	if !recognises(t) {
		return nil
	}
	m := o.Memory.Get()
	if o.Threshold.auto && !m.calibrated && (len(m.Views) > 0 || t.Learning) {
		return param.Errorf("threshold", "auto needs stored views of two labels or more; study more labels first, or write a number such as 0.14")
	}
	if o.units != m.units {
		o.units = m.units
		o.response = m.units.NewResponse()
	}
	o.response.Reset()
	o.activations = append(o.activations[:0], make([]float64, len(m.Views))...)
	if o.Wait > 0 {
		t.Schedule(o.Wait, 0)
	}
	return nil
}

func (o *objects) Act(t *areas.Trial) error {
	o.disposals = append(o.disposals, o.Disposals.Arrived()...)
	volleys, m := o.Spikes.Arrived(), o.Memory.Get()
	for _, priors := range o.Expected.Arrived() {
		o.headStarts = m.headStarts(priors, o.Temperature)
	}
	if !t.Learning {
		if err := o.gains.take(o.Gain.Arrived(), m); err != nil {
			return err
		}
	}
	if len(o.Saccade.Arrived()) > 0 && recognises(t) {
		o.lookAfresh()
	}
	o.heard = o.heard || len(volleys) > 0
	if o.storesSpikes() {
		var err error
		volleys, err = o.keepFirsts(volleys, m)
		if err != nil {
			return err
		}
	}
	if len(volleys) == 0 || !recognises(t) {
		return nil
	}
	for _, volley := range volleys {
		if err := m.accepts(volley.Shape); err != nil {
			return err
		}
		if err := o.response.Add(volley.Neurons); err != nil {
			return param.Errorf("", "%v", err)
		}
		o.volleys = append(o.volleys, volley.Neurons)
		o.arrived += len(volley.Neurons)
		o.total, o.last = max(o.total, o.arrived+volley.ToCome), volley.Last
	}
	o.gains.best(o.response, o.total, o.side(), o.grid, o.activations)
	if o.headStarts != nil {
		o.prime(m)
	}
	if o.Support.Heard() {
		o.Support.Send(areas.Support{Labels: m.names, Values: m.byLabel(make([]float64, len(m.names)), o.activations), Spikes: o.arrived})
	}
	if o.Grids.Heard() {
		o.sendGrids()
	}
	if o.Hypothesis.Heard() && !o.last {
		o.sendHypothesis(t, m)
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

func (o *objects) storesSpikes() bool { return o.Store != nil && *o.Store == "spikes" }
