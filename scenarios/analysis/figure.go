package analysis

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Figure is an estimate with its 95% interval. Either is nil where it is not defined.
type Figure struct {
	Estimate *float64    `json:"estimate"`
	Interval *[2]float64 `json:"interval"`
}

// scale has the values that a figure can take. With a bin, the figure counts bins, and is given in milliseconds.
type scale struct{ low, high, binMs float64 }

func (s scale) shown(x float64) float64 {
	if s.binMs == 0 {
		return x
	}
	return math.Round(math.Round(x)*s.binMs*1e9) / 1e9 // To the picosecond.
}

// figure has an interval that holds the estimate, and no impossible value.
func (s scale) figure(r statistics.Resampled) Figure {
	f := Figure{Estimate: statistics.Defined(s.shown(r.Estimate))}
	if ends := r.Percentiles(); ends != nil {
		low, high := max(ends[0], s.low), min(ends[1], s.high)
		f.Interval = &[2]float64{s.shown(min(low, r.Estimate)), s.shown(max(high, r.Estimate))}
	}
	return f
}

// difference is nil unless both are defined.
func (s scale) difference(own, baseline statistics.Resampled) *Figure {
	d := scale{s.low - s.high, s.high - s.low, s.binMs}.figure(own.Minus(baseline))
	if d.Estimate == nil {
		return nil
	}
	return &d
}

// isBaselineOf reports whether a group is what another is compared with.
func isBaselineOf(folder *results.Folder, baseline, other trials.Where) bool {
	first := folder.Conditions[0]
	isAtOnePlace := baseline.Phase == other.Phase && slices.Equal(baseline.Point, other.Point)
	return isAtOnePlace && baseline.Condition == first && other.Condition != first
}

// onlySignal is empty unless exactly one was recorded in bins.
func onlySignal(folder *results.Folder) string {
	if len(folder.Arrays) != 1 {
		return ""
	}
	return folder.Arrays[0].Signal
}
