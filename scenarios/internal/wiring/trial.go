package wiring

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// Run runs one trial of a phase, and returns when it ended. Shown holds the scored stimulus and then one for each
// companion; it is empty if the phase shows nothing. The phase's variables, and any rsvp, must have been filled in.
func (n *Network) Run(phase *language.Phase, shown []stimuli.Stimulus, seed engine.Seed) (end engine.Time, err error) {
	until := n.awaitAnswers(phase)
	defer func() { err = cmp.Or(err, n.screen.player.Close()) }()
	if err := n.start(phase, shown, seed, until); err != nil {
		return 0, err
	}
	if err := n.sim.Run(until); err != nil {
		return 0, n.explain(err, phase)
	}
	return n.sim.Now(), n.finish(shown)
}

func (n *Network) start(phase *language.Phase, shown []stimuli.Stimulus, seed engine.Seed, until engine.Time) error {
	learning, label := phase.Learn != language.Frozen, ""
	if phase.Learn == language.Labelled && len(shown) > 0 {
		label = shown[0].Label
	}
	n.sim.EventLimit = int64(phase.EventLimit)
	n.sim.AlwaysOn = learning
	if err := n.sim.Begin(seed); err != nil {
		return err
	}
	for _, w := range n.windows {
		w.place(phase.Onset)
	}
	for _, s := range n.blind {
		s.start(seed, learning)
	}
	n.screen.start(phase, shown, seed)
	trial := areas.Trial{Learning: learning, Label: label, Onset: phase.Onset, LastOnset: n.screen.lastOnset(), Task: language.Instructions(phase.Task), Until: until}
	for _, i := range n.instances {
		trial.Node, trial.Brain = i.Node, i.Brain
		trial.Lasting = i.Lasting
		i.Trial = trial
		i.reset()
	}
	for _, c := range phase.With {
		if c.Answer != nil {
			i := n.instance(*c.Answer)
			i.Onset = c.Onset
			i.Task = language.Instructions(c.Task)
		}
	}
	if err := each(n, areas.Area.Start); err != nil || n.started == nil {
		return err
	}
	return n.started()
}

// explain gives an error of the engine its place in the scenario, or its cure.
func (n *Network) explain(err error, phase *language.Phase) error {
	if route, ok := errors.AsType[*engine.RouteError](err); ok && errors.As(route, new(*param.Error)) {
		return n.variant.Blame(route.Err, "links", route.Link)
	}
	if runaway, ok := errors.AsType[*engine.RunawayError](err); ok && !runaway.Pending {
		return fmt.Errorf("%w; if that is meant, raise protocol.%s.event_limit", err, phase.Name)
	}
	return err
}

func (n *Network) finish(shown []stimuli.Stimulus) error {
	if len(shown) == 0 {
		return each(n, areas.Finisher.Finish)
	}
	for _, i := range n.instances {
		i.Truth = shown[0].Label
	}
	if err := each(n, areas.Finisher.Finish); err != nil {
		return err
	}
	return n.scoreDeprecated()
}

// Consolidate tells the areas that a spell of learning is over. See areas.Consolidator.
func (n *Network) Consolidate() error {
	return each(n, func(area areas.Consolidator, _ *areas.Trial) error { return area.Consolidate() })
}
