package ctor

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
)

// Counting says how spikes become bits: a neuron gives 1 if it fires more often than its threshold in the window.
// What is left zero stays as it was.
type Counting struct {
	Window engine.Time
	// Thresholds has one value for all neurons, or one for each.
	Thresholds []float64
}

// Quality is the power to which attention raises a channel's probabilities. At 1 it does nothing.
type Quality float64

// Field implements Traceable.
func (q Quality) Field() data.Field { return data.List(float64(q)).Field() }

// Ranking lists features, the most important first, each as the places of its bits from 0. Every place from 0 to the
// last is in exactly one.
type Ranking [][]int

// Compression is how many features, from the most important, keep objects apart in memory.
type Compression int

// Retention is how many features, from the most important, memory keeps at all.
type Retention int
