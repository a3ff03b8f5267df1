package v4

import (
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/neurons"
)

// gainFits takes one map, or one for each feature that the dictionary can keep. With a keep of 0, any number may be right.
func gainFits(keep int) func(areas.Shape, areas.Surroundings) string {
	return func(s areas.Shape, _ areas.Surroundings) string {
		if s.Maps == 1 || s.Maps == keep || keep == 0 {
			return ""
		}
		return fmt.Sprintf("one map of places, or one for each of its %d features", keep)
	}
}

// cellGains gives each cell the gain of its place and of the feature that it matched.
type cellGains struct {
	gain     areas.Gain
	features []feature
	shape    areas.Shape
	byCode   [neurons.Codes]float64
}

func newCellGains(gain areas.Gain, d *dictionary, shape areas.Shape) (g cellGains) {
	g = cellGains{gain: gain, features: d.Features, shape: shape}
	for code := range g.byCode {
		g.byCode[code] = gain.ForCode(uint8(code))
	}
	return g
}

func checkGain(gain areas.Gain, d *dictionary) error {
	if maps := gain.Maps(); maps > 1 && maps < len(d.Features) {
		return param.Errorf("", "its gain has %d maps; send it one map of places, or one for each of its %d features", maps, len(d.Features))
	}
	return nil
}

// of counts features from 0.
func (g *cellGains) of(feature, cell int) float64 {
	return g.gain.OfFeature(feature, cell, g.shape.Columns, g.shape.Rows) * g.ofEdges(g.features[feature].Patch)
}

// ofEdges is the mean gain of a feature's edges.
func (g *cellGains) ofEdges(patch neurons.Patch) float64 {
	sum, edges := 0.0, 0.0
	for _, code := range patch {
		if code != 0 {
			sum, edges = sum+g.byCode[code], edges+1
		}
	}
	return sum / edges
}
