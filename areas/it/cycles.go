package it

import (
	"errors"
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
	areas.Consolidator
} = (*cycles)(nil)

func init() {
	areas.Register[cycles]("it.cycles", "Recognises stored views, cycle by cycle. It has a unit for each view and shift. It counts each cycle's spikes afresh, "+
		"sends its best guesses to be checked, and holds each view's best score while that fades.")
}

type cycles struct {
	Shift         int         `key:"shift" default:"5" min:"0" max:"50" doc:"The largest shift of a view on each axis, in V4 cells."`
	RoutedShift   int         `key:"routed_shift" default:"2" min:"0" max:"50" doc:"The same, once the window has been moved. It is at most shift."`
	Pool          int         `key:"pool" default:"4" min:"0" max:"50" doc:"How many cells from its stored place a feature still counts."`
	GuessCount    int         `key:"guesses" default:"8" min:"1" max:"1000" doc:"How many of the most active views are fed back."`
	Unchecked     float64     `key:"unchecked" default:"0.15" min:"0" max:"1" doc:"A view's score before any check, as a share of its activation."`
	Fading        engine.Time `key:"fading" default:"400ms" min:"1ms" doc:"The time constant with which a held score decays."`
	FiresAt       float64     `key:"fires_at" default:"0.1" min:"0.000001" max:"1" doc:"The activation at which a view's neuron fires."`
	Temperature   float64     `key:"temperature" default:"0.03" min:"0.000001" max:"1" doc:"T: a label's likelihood is its score to the power 1/T. It weighs priors against scores."`
	ColourWeight  float64     `key:"colour_weight" default:"2" min:"0" max:"100" doc:"k: where hues arrive, a view's score is multiplied by the match of its colours to the power k."`
	Readout       bool        `key:"readout" default:"false" doc:"After study, train a classifier on the stored views, and weigh each view by what it makes of the view's label."`
	ReadoutWeight float64     `key:"readout_weight" default:"0.1" min:"0" max:"10" doc:"k: with a readout, a view's activation is multiplied by its label's probability to the power k."`

	Volleys  engine.In[routing.Volley] `port:"volleys" doc:"Feature spikes."`
	View     engine.In[routing.View]   `port:"view" doc:"While learning: the view to store."`
	Hues     engine.In[areas.Spikes]   `port:"hues" several:"The spikes of all are counted." doc:"Spikes with a map for each colour. They are counted wherever they come from, and stored with each view."`
	Scores   engine.In[routing.Scores] `port:"scores" doc:"The router's score for each guess, which says how well that stored view fits the next cycle's edges."`
	Expected engine.In[areas.Beliefs]  `port:"expected" borrows:"true" doc:"Priors of the labels. Each multiplies its label's support by (n·p) to the power T, and so favours its views as guesses."`
	Gain     engine.In[areas.Gain]     `port:"gain" borrows:"true" doc:"A gain that multiplies the later activations of the units. Its features are the labels or the stored views, and its places the grid of shifts."`

	Guesses   engine.Out[routing.Guesses] `port:"guesses" doc:"After a cycle's last wave, the most active views."`
	Support   engine.Out[areas.Support]   `port:"support" level:"true" doc:"After each wave and each check, the best score that each label holds."`
	Posterior engine.Out[areas.Beliefs]   `port:"posterior" doc:"After each cycle, the labels' probabilities."`
	Spikes    engine.Out[areas.Spikes]    `port:"spikes" doc:"A neuron for each stored view, in the order of study. It fires at most once a cycle, in the wave that brings it to fires_at."`
	Activity  engine.Out[areas.Values]    `port:"activity" doc:"After each wave, each view's activation, for recording."`

	Views areas.Measure `measure:"views" doc:"While learning: stored views."`
	work.Counter

	Memory    areas.Learned[memory]             `state:"views"`
	Templates areas.Learned[[]neurons.Template] `state:"templates" only_for:"guesses"`
	Colours   areas.Learned[[][]float64]        `state:"colours"`

	counters counters `state:"derived"`

	cycle   cycle                        `state:"trial"`
	colour  colour                       `state:"trial"`
	held    held                         `state:"trial"`
	values  areas.Scratch[float64]       `state:"trial"`
	guesses areas.Scratch[routing.Guess] `state:"trial"`
}

func (c *cycles) Declare(d *areas.Declaration) error {
	d.Sensitivity.Exposure = 0
	d.StoredViews = func() int { return len(c.Memory.Get().Views) }
	d.Fits["gain"] = gainFits
	d.Shapes = shapesOfViews("spikes", "activity")
	d.Restored = func(*areas.Trial) error { return c.countAgain() }
	return nil
}

func (c *cycles) Consolidate() error {
	m := c.Memory.Get()
	if len(*c.Templates.Get()) != len(m.Views) {
		return errors.New("its views and their templates differ in number")
	}
	if colours := len(*c.Colours.Get()); colours > 0 && colours != len(m.Views) {
		return errors.New("some of its views have colours and others have none")
	}
	if colours := *c.Colours.Get(); slices.ContainsFunc(colours, func(view []float64) bool { return len(view) != len(colours[0]) }) {
		return errors.New("its views differ in their number of colours")
	}
	err := m.consolidate(func() neurons.ViewUnits { return neurons.NewPooledUnits(c.Shift, c.Pool) })
	if err == nil && c.Readout && len(m.Views) > 0 {
		c.trainReadout()
	}
	return err
}

func (c *cycles) Start(t *areas.Trial) error {
	c.Work.Set(0)
	if t.Learning {
		return nil
	}
	m := c.Memory.Get()
	if len(m.Views) == 0 {
		return param.Errorf("", "it has stored no view; put a phase with learn: true first, and link the view of a v4.cycles to it")
	}
	c.counters.attach(m, c.Shift, c.RoutedShift)
	c.held.scores = append(c.held.scores, make([]float64, len(m.Views))...)
	return nil
}

func (c *cycles) Act(t *areas.Trial) error {
	for _, volley := range c.Hues.Arrived() {
		c.colour.count(volley, t.Now(), c.Fading)
	}
	if t.Learning {
		return c.store(t)
	}
	if len(c.Hues.Arrived()) > 0 {
		if err := c.matchColours(); err != nil {
			return err
		}
	}
	if err := c.held.gains.take(c.Gain.Arrived(), c.Memory.Get()); err != nil {
		return err
	}
	if len(c.Hues.Arrived())+len(c.Expected.Arrived())+len(c.Scores.Arrived())+len(c.Volleys.Arrived())+len(c.View.Arrived()) == 0 {
		return nil // Fading in more steps would round otherwise, and a gain of 1 must change nothing.
	}
	c.held.fade(t.Now(), c.Fading)
	for _, priors := range c.Expected.Arrived() {
		c.expect(priors)
	}
	for _, scores := range c.Scores.Arrived() {
		if err := c.held.keepChecked(scores); err != nil {
			return err
		}
	}
	for _, volley := range c.Volleys.Arrived() {
		if err := c.count(volley); err != nil {
			return err
		}
	}
	if len(c.Scores.Arrived())+len(c.Volleys.Arrived()) > 0 {
		c.sendSupport()
	}
	return nil
}

func (c *cycles) store(t *areas.Trial) error {
	m, templates := c.Memory.Get(), c.Templates.Get()
	for _, seen := range c.View.Arrived() {
		if t.Label == "" {
			return param.Errorf("", "it stores views only under their labels; write learn: true, or use it.objects")
		}
		if err := m.follow(seen.Disposals); err != nil {
			return err
		}
		m.Views = append(m.Views, view{t.Label, seen.Picture})
		*templates = append(*templates, seen.Template)
		if len(c.colour.counts) > 0 {
			*c.Colours.Get() = append(*c.Colours.Get(), c.colour.profile())
		}
		c.Views.Set(float64(len(m.Views)))
	}
	return nil
}
