// Package work counts what the areas of a stream compute, so that a condition can be set beside a control at equal work.
package work

import "github.com/ventral-sim/ventral/areas"

// Counter gives an area the measure work.
type Counter struct {
	Work areas.Measure `measure:"work" doc:"Millions of synaptic operations, binary or graded."`
}

// Count adds operations.
func (c *Counter) Count(operations int) { c.Work.Add(float64(operations) / 1e6) }
