package neurons

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// LowPass is a sheet of cells that follow their inputs with a time constant, τ·ṙ = input − r. Inputs change in steps,
// so it is solved exactly. The zero value is an empty sheet.
type LowPass struct {
	response, mean []float32
	// brightest bounds every response, and brightestMean every mean.
	brightest, brightestMean float64
}

// Reset makes a sheet of so many cells, at rest.
func (l *LowPass) Reset(cells int) {
	*l = LowPass{response: sized(l.response, cells), mean: sized(l.mean, cells)}
	clear(l.response)
	clear(l.mean)
}

// Follow holds inputs from 0 to brightest for a time, which is part of a period over which the mean is taken.
func (l *LowPass) Follow(inputs []float32, brightest float64, elapsed, tau, period engine.Time) {
	if elapsed == 0 || brightest == 0 && l.brightest == 0 {
		return
	}
	// r(t) = input + (r₀ − input)·e^(−t/τ), and its integral is input·t + (r₀ − input)·τ·(1 − e^(−t/τ)).
	risen := -math.Expm1(-float64(elapsed) / float64(tau))
	ofResponse := float64(tau) * risen / float64(period)
	ofInput := float64(elapsed)/float64(period) - ofResponse
	kernel.Blend(l.mean, l.response, 1, float32(ofResponse))
	kernel.Blend(l.mean, inputs, 1, float32(ofInput))
	kernel.Blend(l.response, inputs, float32(1-risen), float32(risen))
	l.brightestMean += float64(ofResponse*l.brightest) + float64(ofInput*brightest)
	l.brightest += float64(risen * (brightest - l.brightest))
}

// Brightest bounds the means of the period so far.
func (l *LowPass) Brightest() float64 { return l.brightestMean }

// TakeMeans ends a period.
func (l *LowPass) TakeMeans(means []float32) {
	copy(means, l.mean)
	clear(l.mean)
	l.brightestMean = 0
}
