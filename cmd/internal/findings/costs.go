package findings

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// Cost is one way to count what a condition costs.
type Cost struct {
	// Column heads a table's, and Axis labels a figure's.
	Column, Axis string
	// Of is nil where a group does not count it.
	Of   func(*analysis.Group) *float64
	word func(float64) string
}

// Cell is empty where a group does not count the cost.
func (c Cost) Cell(g *analysis.Group) string {
	if c.Of(g) == nil {
		return ""
	}
	return c.word(*c.Of(g))
}

// Costs lists those that some of the groups have: the stored views, the stored numbers, and the work.
func Costs(groups []*analysis.Group) []Cost {
	part := func(of func(*analysis.Cost) *float64) func(*analysis.Group) *float64 {
		return func(g *analysis.Group) *float64 {
			if g.Cost == nil {
				return nil
			}
			return of(g.Cost)
		}
	}
	all := []Cost{
		{"views", "Views stored", part(func(c *analysis.Cost) *float64 { return c.Views }), abridged},
		{"numbers", "Numbers stored", part(func(c *analysis.Cost) *float64 { return c.Numbers }), abridged},
		{"operations", "Operations (millions)", part(func(c *analysis.Cost) *float64 { return c.Work }), func(millions float64) string { return abridged(1e6 * millions) }},
	}
	return slices.DeleteFunc(all, func(c Cost) bool {
		return !slices.ContainsFunc(groups, func(g *analysis.Group) bool { return c.Of(g) != nil && *c.Of(g) > 0 })
	})
}

// CostsMean explains the columns of costs.
const CostsMean = "Views and numbers are what a condition has stored, and operations are its synaptic work up to its answer."

// abridged has three digits of a large count, as in 26.5M.
func abridged(count float64) string {
	if count < 9999.5 {
		return fmt.Sprintf("%.0f", count)
	}
	prefix := 0
	const prefixes = " kMGT"
	for ; count >= 999.5 && prefix < len(prefixes)-1; prefix++ {
		count /= 1000
	}
	return fmt.Sprintf("%.3g%c", count, prefixes[prefix])
}
