package areas

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
)

// leastGain keeps a latency finite where a gain is 0.
const leastGain = 0.01

// ForCode is the feature-similarity gain of a cell with an orientation code: 1 + (F − 1)·cos²(θ − θ₀).
func (g Gain) ForCode(code uint8) float64 {
	if g.Feature == 0 || code == 0 {
		return 1
	}
	cos := math.Cos((engine.Angle(45*int(code-1)) - g.Orientation).Radians())
	return 1 + float64((g.Feature-1)*cos*cos)
}

// AtCell is the gain at the centre of a cell, counted in rows, of a sheet.
func (g Gain) AtCell(cell, columns, rows int) float64 {
	return g.At((float64(cell%columns)+0.5)/float64(columns), (float64(cell/columns)+0.5)/float64(rows))
}

// Neutral reports whether the gain is 1 for every place and feature.
func (g Gain) Neutral() bool { return g.Peak == 1 && (g.Feature == 0 || g.Feature == 1) }

// Hastened is the latency of a cell that integrates its input to a threshold, once a gain multiplies that input.
func Hastened(latency engine.Time, gain float64) engine.Time {
	return engine.Time(math.Round(float64(latency) / max(gain, leastGain)))
}
