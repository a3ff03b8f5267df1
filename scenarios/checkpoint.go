package scenarios

import (
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// Pauses are the moments in which a running trial may be looked at. An error from either ends the trial.
type Pauses struct {
	// Started is called when the areas have started, which is when a checkpoint can be restored.
	Started func() error
	// Between is called every few hundred events, between two instants, which is when one can be saved.
	Between func() error
}

// SetPauses holds for all later trials.
func (n *Network) SetPauses(p Pauses) { n.started, n.sim.Pause = p.Started, p.Between }

// canCheckpoint returns an error that names an area that is not an areas.Checkpointer, if there is one.
func (n *Network) canCheckpoint() error {
	for _, i := range n.instances {
		if _, ok := i.area.(areas.Checkpointer); !ok {
			return fmt.Errorf("%s (%s) cannot be saved within a trial", i.Name(), i.kind.Name)
		}
	}
	return nil
}

// Checkpoint saves or restores the running trial, in one of its Pauses. The trial must be the same one.
func (n *Network) Checkpoint(c *engine.Checkpoint) error {
	if err := n.canCheckpoint(); err != nil {
		return err
	}
	n.sim.Checkpoint(c)
	for _, v := range n.screen.views {
		engine.Keep(c, &v.latest)
	}
	for _, i := range n.instances {
		for _, measure := range i.measures {
			value, set := measure.Value()
			engine.Keep(c, &value)
			if engine.Keep(c, &set); set {
				measure.Set(value)
			}
		}
	}
	if err := each(n, func(area areas.Checkpointer, t *areas.Trial) error { return area.Checkpoint(t, c) }); err != nil {
		return err
	}
	return c.Err()
}
