// Package decision registers the kind decision.
package decision

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
	areas.Finisher
} = (*decision)(nil)

func init() {
	areas.Register[decision]("decision", "Turns evidence into a choice and a reaction time. It has a leaky, noisy accumulator for each label, and they compete. "+
		"It answers when the leader reaches a bound, or else at the deadline.")
}

type decision struct {
	Labels []string `key:"labels" doc:"What it chooses between. By default, the labels of the phases that learn, or failing those, of the first evidence."`

	Gain        float64   `key:"gain" varies:"true" default:"10" min:"0" max:"1e6" doc:"What evidence of 1 adds to an accumulator in a second."`
	Normalise   bool      `key:"normalise" default:"true" doc:"Divide the evidence by the greatest, plus saturation, so that its scale does not matter."`
	Saturation  float64   `key:"saturation" default:"0.005" min:"1e-12" max:"1e6" doc:"Evidence of this size counts half, once normalised."`
	SpikeWeight float64   `key:"spike_weight" default:"0.2" min:"0" max:"1e6" doc:"What one spike of every neuron of a pool adds to its accumulator."`
	Drift       []float64 `key:"drift" min:"-1e6" max:"1e6" doc:"What each of the labels gains in a second from the onset on, whatever the evidence."`
	Leak        float64   `key:"leak" varies:"true" default:"12" min:"0" max:"1e6" doc:"The rate of decay, per second."`
	Inhibition  float64   `key:"inhibition" varies:"true" default:"2" min:"0" max:"1e6" doc:"The rate, per second, at which the mean of the others, where positive, is subtracted."`
	Noise       float64   `key:"noise" varies:"true" default:"0.02" min:"0" max:"1e6" doc:"σ of the noise that each accumulator gathers in a second."`

	Bound      float64     `key:"bound" varies:"true" default:"0.7" min:"1e-12" max:"1e9" doc:"The decision threshold, which the leading accumulator must reach by its lead or its level, as bound_on says."`
	BoundOn    string      `key:"bound_on" default:"lead" oneof:"lead level" doc:"Whether the bound is on its lead over the next, or on its own level."`
	HalfLife   engine.Time `key:"half_life" varies:"true" default:"50ms" min:"0ms" doc:"The time in which the bound halves, once the wait is over. With 0 it does not fall."`
	Wait       engine.Time `key:"wait" varies:"true" default:"0ms" min:"0ms" max:"1000s" doc:"How long after the scored picture's onset it first may decide or report."`
	Deadline   engine.Time `key:"deadline" varies:"true" default:"350ms" min:"1ps" max:"1000s" doc:"How long after that onset it takes whichever label leads."`
	Motor      engine.Time `key:"motor" varies:"true" default:"100ms" min:"0ms" max:"1000s" doc:"Time from deciding to answering."`
	NovelBelow *float64    `key:"novel_below" min:"0" doc:"A leader whose strength is below this is not chosen, and at the deadline the answer is then novel. By default the choice is forced."`

	Step   engine.Time `key:"step" default:"1ms" min:"1us" max:"1s" doc:"The time step."`
	Report engine.Time `key:"report" default:"10ms" min:"1us" doc:"Time between reports of the evidence and the levels."`

	Support engine.In[areas.Traceable] `port:"support" borrows:"true" several:"The latest evidence of each is added up." doc:"Evidence for all labels, which holds until the next: Support, Beliefs, or any numbers that fall into an equal run for each of the labels."`
	Spikes  engine.In[areas.Spikes]    `port:"spikes" several:"The spikes of all are counted." doc:"Spikes of a population that falls into an equal pool for each of the labels. Each label L that is listed also has an input pool_L, for a population of its own."`

	Evidence engine.Out[areas.Evidence] `port:"evidence" doc:"The leading label, its lead over the next, and its strength, reported until the deadline. The strength is that label's input evidence, or its accumulator's level if there is none."`
	Nearness engine.Out[areas.Bound]    `port:"bound" doc:"With each evidence: the lead or level that is held against the bound, and the bound, for recording."`
	Decision engine.Out[areas.Decision] `port:"decision" doc:"The answer."`
	Levels   engine.Out[areas.Values]   `port:"levels" doc:"The accumulators, for recording."`

	Forced areas.Measure `measure:"forced" doc:"1 if the deadline made it answer, and 0 if the bound did."`

	Studied areas.Learned[[]string] `state:"labels"`

	pools       []engine.In[areas.Spikes] `state:"derived"`
	room        []float64                 `state:"derived"`
	declaration *areas.Declaration        `state:"derived"`

	race race `state:"trial"`
}

func (d *decision) Declare(declaration *areas.Declaration) error {
	declaration.Sensitivity.Exposure = 0
	declaration.FollowsTasks = true
	declaration.AnswersBy = d.Deadline + d.Motor
	d.declaration = declaration
	declaration.Knows = func(label string) bool { return len(d.choices()) == 0 || slices.Contains(d.choices(), label) }
	declaration.Restored = func(*areas.Trial) error {
		d.race.adoptFormat1()
		return nil
	}
	d.pools = make([]engine.In[areas.Spikes], len(d.Labels))
	for i, label := range d.Labels {
		if namesAPort(label) && !slices.Contains(d.Labels[:i], label) {
			declaration.Input("pool_"+label, "Spikes that all count for "+label+".", &d.pools[i])
			declaration.Several["pool_"+label] = declaration.Several["spikes"]
		}
	}
	return nil
}

func (d *decision) Prepare() error {
	d.declaration.AnswersBy = d.Deadline + d.Motor // Both may vary.
	for i, label := range d.Labels {
		if label == "" || label == areas.Novel || slices.Contains(d.Labels[:i], label) {
			return param.Errorf("labels", "%q is empty, reserved or listed twice; give each choice a name of its own", label)
		}
	}
	switch {
	case d.Drift != nil && len(d.Drift) != len(d.Labels):
		return param.Errorf("drift", "it has %d numbers for %d labels; list the labels, and give each one", len(d.Drift), len(d.Labels))
	case d.Deadline <= d.Wait:
		return param.Errorf("deadline", "it is not after the wait; write more than %s", d.Wait)
	case (d.Leak+d.Inhibition)*d.Step.Seconds() > 1:
		return param.Errorf("step", "leak and inhibition would take more than all of a level in one step; shorten this")
	}
	return nil
}

// choices is empty until some evidence names them.
func (d *decision) choices() []string {
	if len(d.Labels) > 0 {
		return d.Labels
	}
	return *d.Studied.Get()
}

func (d *decision) Finish(t *areas.Trial) error {
	if studied := d.Studied.Get(); t.Learning && t.Truth != "" && !slices.Contains(*studied, t.Truth) {
		*studied = append(*studied, t.Truth)
	}
	return nil
}
