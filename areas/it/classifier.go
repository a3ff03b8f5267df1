package it

import (
	"errors"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Finisher
	areas.Consolidator
} = (*classifier)(nil)

func init() {
	areas.Register[classifier]("it.classifier", "Learns to name patterns of spikes or of rates. They may be the features of another network. "+
		"The sooner a spike comes, the more it counts.")
}

type classifier struct {
	areas.Base
	Tau engine.Time `key:"tau" default:"10ms" min:"1ps" binds:"true" doc:"A spike counts exp(−t/τ), where t is its time since the trial's first."`

	Spikes  engine.In[areas.Spikes]    `port:"spikes" doc:"Spikes of one sheet or population."`
	Values  engine.In[areas.Traceable] `port:"values" borrows:"true" doc:"In place of spikes: any numbers, such as rates. The latest are the pattern, and a trial's last are studied."`
	Support engine.Out[areas.Support]  `port:"support" level:"true" doc:"After each signal, each label's probability."`

	Examples areas.Learned[examples] `state:"examples"`

	room []float64 `state:"derived"`

	heard  heard                  `state:"trial"`
	values areas.Scratch[float64] `state:"trial"`
}

// examples are the patterns that were studied.
type examples struct {
	Labels   []string    `json:"labels"`
	Patterns [][]float64 `json:"patterns"`

	// names has each label once.
	names   []string
	trained *neurons.Classifier `keep:"-"`
}

type heard struct {
	pattern areas.Buffer[float64]
	first   engine.Time
	spikes  int
}

func (c *classifier) Act(t *areas.Trial) error {
	h, e := &c.heard, c.Examples.Get()
	for _, volley := range c.Spikes.Arrived() {
		if len(e.Patterns) > 0 && volley.Shape.Size() != len(e.Patterns[0]) {
			return param.Errorf("", "it studied %d neurons, and now hears %d; give every set as many features", len(e.Patterns[0]), volley.Shape.Size())
		}
		h.pattern = append(h.pattern, make([]float64, max(0, volley.Shape.Size()-len(h.pattern)))...)
		if h.spikes == 0 {
			h.first = t.Now()
		}
		h.spikes += len(volley.Neurons)
		weight := math.Exp(-float64(t.Now()-h.first) / float64(c.Tau))
		for _, neuron := range volley.Neurons {
			h.pattern[neuron] += weight
		}
	}
	for _, signal := range c.Values.Arrived() {
		numbers := areas.NumbersOf(signal, &c.room).Values
		isOther := len(e.Patterns) > 0 && len(numbers) != len(e.Patterns[0]) || h.spikes > 0
		if isOther && len(numbers) > 0 {
			return param.Errorf("", "it gets %d numbers, which is not what it has heard before; link one output to it, in every phase", len(numbers))
		}
		h.pattern = append(h.pattern[:0], numbers...)
	}
	if t.Learning || !slices.ContainsFunc(h.pattern, func(x float64) bool { return x != 0 }) {
		return nil
	}
	if e.trained == nil {
		return param.Errorf("", "it has studied nothing; put a phase with learn: true first")
	}
	values := c.values.Take(len(e.names))
	e.trained.LogProbabilities(slices.Clone(h.pattern), values)
	for label, log := range values {
		values[label] = math.Exp(log)
	}
	c.Support.Send(areas.Support{Labels: e.names, Values: values, Spikes: h.spikes})
	return nil
}

func (c *classifier) Finish(t *areas.Trial) error {
	if !t.Learning || len(c.heard.pattern) == 0 {
		return nil
	}
	if t.Label == "" {
		return param.Errorf("", "it learns only from labels; write learn: true")
	}
	e := c.Examples.Get()
	e.Labels = append(e.Labels, t.Label)
	e.Patterns = append(e.Patterns, slices.Clone(c.heard.pattern))
	return nil
}

func (c *classifier) Consolidate() error {
	e := c.Examples.Get()
	if len(e.Labels) != len(e.Patterns) || slices.ContainsFunc(e.Patterns, func(p []float64) bool { return len(p) != len(e.Patterns[0]) }) {
		return errors.New("its examples do not fit each other")
	}
	if len(e.Patterns) == 0 {
		return nil
	}
	e.names = slices.Compact(slices.Sorted(slices.Values(e.Labels)))
	patterns, labels := make([][]float64, len(e.Patterns)), make([]int, len(e.Patterns))
	for i := range patterns {
		patterns[i] = slices.Clone(e.Patterns[i])
		labels[i], _ = slices.BinarySearch(e.names, e.Labels[i])
	}
	e.trained = neurons.TrainClassifier(patterns, labels)
	return nil
}
