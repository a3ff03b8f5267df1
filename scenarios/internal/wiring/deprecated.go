//nolint:staticcheck // This file serves the deprecated interfaces of package areas.
package wiring

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// Trace has the causes of each later trial's events kept in c.
//
// Deprecated: Use KeepCauses.
func (n *Network) Trace(c *engine.Causes) { n.KeepCauses(c) }

// declareDeprecated takes over what an area says through the interfaces that hold only after Prepare.
func (i *instance) declareDeprecated() {
	d := i.declaration
	if viewer, ok := i.area.(areas.Viewer); ok {
		d.ViewWidth, d.ViewHeight = viewer.ViewSize()
	}
	if shaped, ok := i.area.(areas.Shaped); ok {
		d.SpikeShape = shaped.SpikeShape()
	}
	if doubter, ok := i.area.(areas.Doubter); ok {
		d.Warnings = append(d.Warnings, doubter.Doubts()...)
	}
}

func (n *Network) scoreDeprecated() error {
	return each(n, func(area areas.Scorer, t *areas.Trial) error { return area.Score(t, t.Truth) })
}

func (i *instance) savesItself() bool {
	_, saves := i.area.(areas.Checkpointer)
	return saves
}

func (i *instance) checkpointDeprecated(c *engine.Checkpoint) error {
	if err := i.area.(areas.Checkpointer).Checkpoint(&i.Trial, c); err != nil {
		return err
	}
	return c.Err()
}
