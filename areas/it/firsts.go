package it

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/waves"
	"github.com/ventral-sim/ventral/neurons"
)

// keepFirsts makes a population's volleys like V4's: it keeps one spike at each place, and expects as many in all as
// a stored view has on average. Otherwise the first few spikes would match some view perfectly.
func (o *objects) keepFirsts(volleys []areas.Spikes, m *memory) (kept []areas.Spikes, err error) {
	for _, volley := range volleys {
		shape, places := volley.Shape, volley.Shape.Rows*volley.Shape.Columns
		if o.firsts.Features == nil {
			o.firsts = neurons.FeatureMap{Rows: shape.Rows, Columns: shape.Columns, Features: make([]uint16, places)}
			o.features = shape.Maps
			o.total = m.meanSpikes()
		}
		if shape != (areas.Shape{Maps: o.features, Rows: o.firsts.Rows, Columns: o.firsts.Columns}) || shape.Maps > neurons.MostFeatures {
			return nil, param.Errorf("store", "it stores the spikes of one population, of at most %d maps; link one to it", neurons.MostFeatures)
		}
		first := areas.Spikes{Shape: shape, Last: volley.Last}
		for _, neuron := range volley.Neurons {
			if feature := &o.firsts.Features[int(neuron)%places]; *feature == 0 {
				*feature = uint16(int(neuron)/places + 1)
				first.Neurons = append(first.Neurons, neuron)
			}
		}
		if len(first.Neurons) > 0 || first.Last {
			kept = append(kept, first)
		}
	}
	return kept, nil
}

func (m *memory) meanSpikes() int {
	spikes := 0
	for _, v := range m.Views {
		for _, feature := range v.Features {
			spikes += int(min(feature, 1))
		}
	}
	return spikes / max(1, len(m.Views))
}

// firstsAsDisposals renumbers nothing, since a population's maps keep their numbers.
func (o *objects) firstsAsDisposals() []waves.Disposals {
	if !slices.ContainsFunc(o.firsts.Features, func(feature uint16) bool { return feature > 0 }) {
		return nil
	}
	same := make([]uint16, o.features+1)
	for feature := range same {
		same[feature] = uint16(feature)
	}
	return []waves.Disposals{{Picture: o.firsts, Features: o.features, Renumber: same}}
}
