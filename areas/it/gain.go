package it

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/neurons"
)

func gainWanted(labels, views int) string {
	ofViews := "stored views"
	if views > 0 {
		ofViews = fmt.Sprint(views, " stored views")
	}
	return fmt.Sprintf("one map of places, or one for each of its %d labels or of its %s", labels, ofViews)
}

// gainFits lets pass what may be right, where the number of views is not known at load.
func gainFits(s areas.Shape, around areas.Surroundings) (wanted string) {
	if s.Maps == 1 {
		return ""
	}
	labels, err := around.Labels()
	views := around.Studied()
	if err != nil || s.Maps == len(labels) || s.Maps == views || views == 0 {
		return ""
	}
	return gainWanted(len(labels), views)
}

// viewGains multiplies the activation of each unit. A unit's feature is its view or that view's label, and its place is
// where its shift puts the object.
type viewGains struct {
	gain areas.Gain
	// mapOf has the map of each view, or −1 for one that the gain leaves alone. It is empty while the gain is neutral.
	mapOf areas.Buffer[int]
}

// take keeps the latest.
func (g *viewGains) take(arrived []areas.Gain, m *memory) error {
	if len(arrived) == 0 {
		return nil
	}
	g.gain.Set(arrived[len(arrived)-1])
	g.mapOf.Reset()
	if g.gain.Neutral() {
		return nil
	}
	for view, stored := range m.Views {
		switch maps := g.gain.Maps(); {
		case g.gain.Map != nil && g.gain.Map.Labels != nil:
			g.mapOf = append(g.mapOf, slices.Index(g.gain.Map.Labels, stored.Label))
		case maps == 1 || maps == len(m.Views):
			g.mapOf = append(g.mapOf, view)
		default:
			return param.Errorf("", "its gain has %d maps; send it %s", maps, gainWanted(len(m.names), len(m.Views)))
		}
	}
	return nil
}

func (g *viewGains) isSpatial() bool {
	return g.gain.Width != 0 || g.gain.Map != nil && g.gain.Map.Shape.Rows*g.gain.Map.Shape.Columns > 1
}

// grid is that of a response, with the gain. A view that matches when it is shifted one way lies the other way.
func (g *viewGains) grid(response neurons.ViewResponse, view, total, side int, grid []float64) {
	response.Grid(view, total, grid)
	if len(g.mapOf) == 0 || g.mapOf[view] < 0 {
		return
	}
	for unit := range side * side {
		grid[unit] *= g.gain.OfFeature(g.mapOf[view], side*side-1-unit, side, side)
	}
}

// best is that of a response, with the gain. It works in grid.
func (g *viewGains) best(response neurons.ViewResponse, total, side int, grid, activations []float64) {
	response.Best(total, activations)
	for view, own := range g.mapOf {
		switch {
		case own < 0:
		case g.isSpatial():
			g.grid(response, view, total, side, grid)
			activations[view] = slices.Max(grid)
		default:
			activations[view] *= g.gain.OfFeature(own, 0, 1, 1)
		}
	}
}
