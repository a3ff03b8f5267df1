package it

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/areas/param"
)

// mostCalibrations bounds the views that are tried, so that calibration stays linear in the number stored.
const mostCalibrations = 128

// threshold is α, or auto.
type threshold struct {
	auto  bool
	value float64
}

func (a *threshold) UnmarshalText(text []byte) (err error) {
	a.auto = string(text) == "auto"
	if a.auto {
		return nil
	}
	a.value, err = param.ParseNumber(string(text))
	if err != nil || a.value < 0 || a.value > 1 {
		return fmt.Errorf("%q is no threshold; write %s", text, a.Form())
	}
	return nil
}

func (threshold) Form() string { return "auto, or a number from 0 to 1" }

func (o *objects) alpha(m *memory) float64 {
	if o.Threshold.auto {
		return m.alpha
	}
	return o.Threshold.value
}

// calibrate shows stored views to the units of the other labels, as if they were novel, and sets α where a given
// share of them would pass.
func (m *memory) calibrate(falseAlarms float64) error {
	m.calibrated = len(m.numbers) > 1
	if !m.calibrated {
		return nil
	}
	response, activations := m.units.NewResponse(), make([]float64, len(m.Views))
	impostors := make([]float64, min(len(m.Views), mostCalibrations))
	var spikes []int32
	for i := range impostors {
		shown := i * len(m.Views) / len(impostors)
		spikes = spikes[:0]
		for cell, feature := range m.Views[shown].Features {
			if feature != 0 {
				spikes = append(spikes, int32((int(feature)-1)*len(m.Views[shown].Features)+cell))
			}
		}
		response.Reset()
		if err := response.Add(spikes); err != nil {
			return param.Errorf("", "%v", err)
		}
		response.Best(len(spikes), activations)
		for other, activation := range activations {
			if m.labels[other] != m.labels[shown] {
				impostors[i] = max(impostors[i], activation)
			}
		}
	}
	slices.Sort(impostors)
	m.alpha = stat.Quantile(1-falseAlarms, stat.Empirical, impostors, nil)
	return nil
}
