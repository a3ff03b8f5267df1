package analysis_test

import (
	"math"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// tenStimuli has times of 100 to 109 ms, of which the first seven are right. Its repeats are exact copies.
func tenStimuli(t *testing.T, repeats int) *analysis.Group {
	return design{[]string{"a", "b"}, 1, 10, repeats, func(t *results.Trial, _, stimulus int) {
		t.Best = "wrong"
		if stimulus < 7 {
			t.Best = "right"
		}
		t.Decision = t.Best
		t.Correct = t.Best == "right"
		t.DecidedAt = engine.Time(100+stimulus) * ms
		t.Evidence = []results.Evidence{{At: 100 * ms, Evidence: areas.Evidence{Label: t.Best, Strength: 1, Margin: 1, Final: true}}}
	}}.compare(t).Groups[0]
}

func TestTheMeanTimeHasStudentsIntervalWhichCopiesDoNotNarrow(t *testing.T) {
	const half = 2.262157 * 3.027650 / 3.162278 // t(9) · s / √10
	for _, repeats := range []int{1, 5} {
		mean := tenStimuli(t, repeats).Answers.MeanMs
		if mean.Value != 104.5 || math.Abs(mean.Interval[0]-(104.5-half)) > 1e-5 || math.Abs(mean.Interval[1]-(104.5+half)) > 1e-5 {
			t.Errorf("with %d repeats: %g, in %v", repeats, mean.Value, *mean.Interval)
		}
	}
}

func TestACurvesBandIsTheIntervalOfItsRulesAccuracy(t *testing.T) {
	g := tenStimuli(t, 3)
	m, want := g.Matched[0], *g.Answers.AccuracyInterval
	if len(m.CurveIntervals) != len(m.Curve) || want[0] > 0.4 || want[1] < 0.9 || *g.Answers.BestInterval != want {
		t.Fatalf("%d intervals for %d points; the accuracy's is %v", len(m.CurveIntervals), len(m.Curve), want)
	}
	if got := m.CurveIntervals[len(m.Curve)-1]; math.Abs(got[0]-want[0]) > 1e-9 || math.Abs(got[1]-want[1]) > 1e-9 {
		t.Errorf("the band ends as %v, want %v", got, want)
	}
}
