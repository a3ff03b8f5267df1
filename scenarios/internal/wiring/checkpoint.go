package wiring

import (
	"fmt"

	"github.com/ventral-sim/ventral/engine"
)

// Pauses are the moments in which a running trial may be looked at. An error from either ends the trial.
type Pauses struct {
	// Started is called when the areas have started, which is when a checkpoint can be restored.
	Started func() error
	// Between is called between two instants, which is when one can be saved.
	Between func() error
	// After is how many events are handled before Between is called again. 0 means a few hundred.
	After int
}

// SetPauses holds for all later trials.
func (n *Network) SetPauses(p Pauses) {
	n.started = p.Started
	n.sim.Pause = p.Between
	n.sim.PauseAfter = p.After
}

// CanCheckpoint returns an error if some area has state that it does not declare.
func (n *Network) CanCheckpoint() error {
	for _, i := range n.instances {
		if undeclared := i.declaration.Undeclared; len(undeclared) > 0 && !i.savesItself() {
			return fmt.Errorf(`%s (%s) cannot be saved within a trial: its field %s is tagged neither state:"trial" nor state:"derived"`,
				i.Name(), n.variant.Areas[i.Name()].Kind, undeclared[0])
		}
	}
	return nil
}

// Checkpoint saves or restores the running trial, in one of its Pauses. The trial must be the same one.
func (n *Network) Checkpoint(c *engine.Checkpoint) error {
	if err := n.CanCheckpoint(); err != nil {
		return err
	}
	for _, i := range n.instances {
		c.Share(&i.Trial)
		for _, state := range i.declaration.States {
			c.Share(state.Value.Value())
		}
	}
	n.sim.Checkpoint(c)
	for _, v := range n.screen.views {
		engine.Keep(c, &v.latest)
	}
	if n.answers != nil {
		engine.Keep(c, &n.answers)
	}
	if err := c.Err(); err != nil {
		return err
	}
	for _, i := range n.instances {
		if err := i.checkpoint(c); err != nil {
			return fmt.Errorf("%s: %w", i.Name(), i.locate(err))
		}
	}
	for _, i := range n.instances {
		if restored := i.declaration.Restored; restored != nil && c.Restoring() {
			if err := restored(&i.Trial); err != nil {
				return fmt.Errorf("%s: %w", i.Name(), i.locate(err))
			}
		}
	}
	return nil
}

func (i *instance) checkpoint(c *engine.Checkpoint) error {
	for _, measure := range i.declaration.Measures {
		engine.Keep(c, measure.Value)
	}
	for _, pointer := range i.declaration.TrialState {
		c.KeepAt(pointer)
	}
	if i.savesItself() {
		return i.checkpointDeprecated(c)
	}
	for _, state := range i.declaration.States {
		if i.Learning || state.Value.Carried() {
			c.KeepAt(state.Value.Value())
		}
	}
	return c.Err()
}
