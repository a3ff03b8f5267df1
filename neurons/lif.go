package neurons

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// LIF is a leaky integrate-and-fire membrane with two synaptic currents, all in millivolts:
//
//	Tau dv/dt = −v + e + i,   Excite de/dt = −e,   Inhibit di/dt = −i
//
// where v counts from the potential that the cell settles at. Without currents, Excite and Inhibit are 0.
type LIF struct{ Tau, Excite, Inhibit engine.Time }

// Propagator is the exact solution over a span: v ← VV·v + VE·e + VI·i, e ← EE·e, i ← II·i.
type Propagator = kernel.Propagator

// Over solves the equations for a span that is not negative.
func (m LIF) Over(span engine.Time) Propagator {
	s := float64(span)
	p := Propagator{VV: math.Exp(-s / float64(m.Tau)), EE: 1, II: 1}
	if m.Excite > 0 {
		p.EE = math.Exp(-s / float64(m.Excite))
		p.II = math.Exp(-s / float64(m.Inhibit))
		p.VE = m.response(s, m.Excite, p.VV, p.EE)
		p.VI = m.response(s, m.Inhibit, p.VV, p.II)
	}
	return p
}

// response is v at s after a unit of current: τs/(τs − τ)·(e^(−s/τs) − e^(−s/τ)). Where the difference would lose
// its digits, it is (s/τ)·e^(−s/τ)·(e^x − 1)/x with x = s/τ − s/τs, by a series that also holds at τs = τ.
func (m LIF) response(s float64, synaptic engine.Time, membraneDecay, currentDecay float64) float64 {
	ratio := float64(synaptic-m.Tau) / float64(synaptic)
	if x := s / float64(m.Tau) * ratio; math.Abs(x) < 0.01 {
		return s / float64(m.Tau) * membraneDecay * (1 + float64(x*(1./2+float64(x*(1./6+float64(x*(1./24+float64(x*(1./120+x/720)))))))))
	}
	return (currentDecay - membraneDecay) / ratio
}

// SafeWait is a span within which a cell cannot reach its threshold without further input, or engine.Forever. It
// needs v < threshold, e ≥ 0 and i ≤ 0. Repeated waits converge on the first crossing, however brief, as fast as
// Newton's method: while the cell is above its present v, Tau·dv/dt ≤ (e + i − v) − i·s/Inhibit.
func (m LIF) SafeWait(v, e, i, threshold float64) engine.Time {
	if e <= threshold {
		return engine.Forever
	}
	gap, slope, bend := float64((threshold-v)*float64(m.Tau)), e+i-v, 0.0
	if i < 0 {
		bend = -i / float64(m.Inhibit)
	}
	var wait float64
	if slope > 0 {
		wait = 2 * gap / (slope + math.Sqrt(float64(slope*slope)+float64(2*bend*gap)))
	} else {
		wait = (math.Sqrt(2*bend*gap) - slope) / bend
	}
	if !(wait < float64(engine.Second)) {
		return engine.Second
	}
	return engine.Time(wait) + 1
}

// LeakLanes is the multiple of which Leak's slices are long.
const LeakLanes = kernel.LeakLanes

// Leak appends the cells whose v has reached the threshold to crossed, and then takes each v one step on, adding
// drive. It leaves e and i as they are. Without currents, e and i are nil.
func Leak(v, e, i []float64, step *Propagator, drive, threshold float64, crossed []int32) []int32 {
	return kernel.Leak(v, e, i, step, drive, threshold, crossed)
}
