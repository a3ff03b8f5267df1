package standard

import (
	"math"

	"github.com/ventral-sim/ventral/neurons"
)

const (
	// stableStep is the longest step, in a cell's shortest time constant, at which Euler's method is stable. That of
	// Runge and Kutta is nearly useless beyond it. An unstable step overshoots, so that inhibition can fire a cell.
	stableStep = 2
	// accurateStep is the length, in the same measure, of the parts that an unstable step is cut into.
	accurateStep = 0.25
	// mostHalvings bounds the work of one step. A cell that needs more counts as diverged.
	mostHalvings = 12
)

// stiffness is the fastest rate, per ms, at which a cell relaxes anywhere in a step of h.
type stiffness func(v, w, current, h float64) float64

// izhikevichStiffness is −∂v̇/∂v = −(0.08v + 5), at the lowest v that the step may try, or the rate of recovery.
func izhikevichStiffness(cell neurons.Izhikevich) stiffness {
	return func(v, w, current, h float64) float64 {
		slope, _ := cell.Slopes(v, w, current)
		lowest := min(v, v+float64(h*slope))
		return max(-(float64(0.08*lowest) + 5), cell.A)
	}
}

// adexStiffness is that of the cell's linear part, since the upswing only speeds a spike that is certain.
func adexStiffness(cell neurons.AdEx) stiffness {
	rate := max(cell.Leak/cell.Capacitance, 1/cell.TauW, math.Sqrt(math.Abs(cell.A)/cell.Capacitance/cell.TauW))
	return func(_, _, _, _ float64) float64 { return rate }
}

// integrator steps one model of cell by one method.
type integrator struct {
	cell      neurons.Adaptive
	stiffness stiffness
	method    func(c neurons.Adaptive, v, w, current, h float64) (nextV, nextW float64)
}

func (s solver) integrator(cell neurons.Adaptive, of stiffness) integrator {
	if s.Method == "euler" {
		return integrator{cell, of, neurons.EulerStep}
	}
	return integrator{cell, of, neurons.RungeKuttaStep}
}

// advance takes one step of h if that is stable, and otherwise as many as make it accurate.
func (i *integrator) advance(v, w, current, h float64) (nextV, nextW float64) {
	if h*i.stiffness(v, w, current, h) <= stableStep {
		return i.method(i.cell, v, w, current, h)
	}
	return i.inHalves(v, w, current, h, mostHalvings)
}

func (i *integrator) inHalves(v, w, current, h float64, halvingsLeft int) (nextV, nextW float64) {
	if h*i.stiffness(v, w, current, h) <= accurateStep {
		return i.method(i.cell, v, w, current, h)
	}
	if halvingsLeft == 0 || math.IsNaN(v) {
		return math.NaN(), math.NaN()
	}
	v, w = i.inHalves(v, w, current, h/2, halvingsLeft-1)
	return i.inHalves(v, w, current, h/2, halvingsLeft-1)
}
