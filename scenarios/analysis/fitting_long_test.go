//go:build long

package analysis

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

func covers(e *Estimate, value float64) bool {
	return e.Interval == nil || e.Interval[0] <= value && value <= e.Interval[1]
}

func TestLongThresholdsAndTheirDifferencesAreCovered(t *testing.T) {
	const runs = 60
	truth := 0.1 * math.Sqrt(-math.Log(1-0.3/0.47))
	var thresholds, slopes, falseDifferences, found int
	for run := range runs {
		random := rand.New(rand.NewPCG(7, uint64(run)))
		functions := fitAll(observed("a", 0.1, random), observed("same", 0.1, random), observed("worse", 0.2, random)).Functions
		thresholds += int(statistics.Indicator(covers(functions[0].Threshold, truth)))
		slopes += int(statistics.Indicator(covers(&functions[0].Slope, 2)))
		falseDifferences += int(statistics.Indicator(!covers(functions[1].ThresholdDifference, 0)))
		found += int(statistics.Indicator(!covers(functions[2].ThresholdDifference, 0) && functions[2].ThresholdDifference.Value > 0))
	}
	t.Logf("of %d runs: threshold covered %d, slope %d, false differences %d, true ones found %d", runs, thresholds, slopes, falseDifferences, found)
	if thresholds < 54 || slopes < 54 || falseDifferences > 6 || found < 48 {
		t.Fail()
	}
}
