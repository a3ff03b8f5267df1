package neurons

import "math"

// Adaptive is a cell with a potential v, in millivolts, and a recovery variable w. Time is in milliseconds.
type Adaptive interface {
	Slopes(v, w, current float64) (dv, dw float64)
}

// Izhikevich is the cell of Izhikevich (2003).
type Izhikevich struct{ A, B, Peak float64 }

// Slopes is dv/dt = 0.04v² + 5v + 140 − w + I and dw/dt = a(bv − w). Beyond the peak, v counts as the peak.
func (c Izhikevich) Slopes(v, w, current float64) (dv, dw float64) {
	v = min(v, c.Peak)
	return float64(0.04*v*v) + float64(5*v) + 140 - w + current, c.A * (float64(c.B*v) - w)
}

// AdEx is the adaptive exponential cell of Brette and Gerstner (2005), in pF, nS, mV, pA and ms.
type AdEx struct{ Capacitance, Leak, Rest, Threshold, Slope, A, TauW, Peak float64 }

// Slopes is C dv/dt = gL(EL − v) + gL·ΔT·exp((v − VT)/ΔT) − w + I and τw dw/dt = a(v − EL) − w. Beyond the peak,
// v counts as the peak, which keeps the exponential finite.
func (c AdEx) Slopes(v, w, current float64) (dv, dw float64) {
	v = min(v, c.Peak)
	upswing := float64(c.Slope * math.Exp((v-c.Threshold)/c.Slope))
	return (float64(c.Leak*(c.Rest-v+upswing)) - w + current) / c.Capacitance, (float64(c.A*(v-c.Rest)) - w) / c.TauW
}

// EulerStep takes a cell on by h.
func EulerStep(c Adaptive, v, w, current, h float64) (nextV, nextW float64) {
	dv, dw := c.Slopes(v, w, current)
	return v + float64(h*dv), w + float64(h*dw)
}

// RungeKuttaStep takes a cell on by h, by the classical method of fourth order.
func RungeKuttaStep(c Adaptive, v, w, current, h float64) (nextV, nextW float64) {
	v1, w1 := c.Slopes(v, w, current)
	v2, w2 := c.Slopes(v+float64(h/2*v1), w+float64(h/2*w1), current)
	v3, w3 := c.Slopes(v+float64(h/2*v2), w+float64(h/2*w2), current)
	v4, w4 := c.Slopes(v+float64(h*v3), w+float64(h*w3), current)
	return v + float64(h/6*(v1+float64(2*v2)+float64(2*v3)+v4)), w + float64(h/6*(w1+float64(2*w2)+float64(2*w3)+w4))
}
