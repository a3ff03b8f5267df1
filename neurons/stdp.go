package neurons

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
)

// SpikeHistory is Σ exp(−(t − spike)/τ) over the spikes so far, which lets every pair of spikes count.
type SpikeHistory struct {
	Value float64
	At    engine.Time
}

// Read is the sum at a time not before its latest spike.
func (h SpikeHistory) Read(now, tau engine.Time) float64 {
	if h.Value == 0 {
		return 0
	}
	return h.Value * math.Exp(-float64(now-h.At)/float64(tau))
}

// Spike adds a spike.
func (h *SpikeHistory) Spike(now, tau engine.Time) { *h = SpikeHistory{h.Read(now, tau) + 1, now} }

// The rules of plasticity change a strength x, from 0 to 1, by a signed amount.

// Additive is Δx = amount, within the bounds.
func Additive(x, amount float64) float64 { return min(max(x+float64(amount), 0), 1) }

// Multiplicative is Δx = amount·(1 − x) upwards, and amount·x downwards.
func Multiplicative(x, amount float64) float64 {
	if amount > 0 {
		return Additive(x, amount*(1-x))
	}
	return Additive(x, amount*x)
}

// OrderOnly is Δx = amount·x·(1 − x), the rule of Masquelier and Thorpe (2007).
func OrderOnly(x, amount float64) float64 { return Additive(x, amount*x*(1-x)) }
