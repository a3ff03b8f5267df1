//go:build long

package analysis_test

import (
	"testing"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// falseAlarms is the share of null experiments in which some point's interval excludes zero.
func falseAlarms(t *testing.T, runs, points int, evidence bool) (paired, matched float64) {
	for seed := range runs {
		random := engine.Seed(seed).For("null").Rand()
		// Stimuli differ in difficulty, and each suits one condition better, so repeats are far from independent.
		drifts := make([]float64, 2*60)
		for i := range 60 {
			drifts[i], drifts[60+i] = 0.4+random.Float64(), 0.4+random.Float64()
		}
		s := design{[]string{"a", "b"}, points, 60, 4, func(t *results.Trial, condition, stimulus int) {
			if race(t, random, drifts[60*condition+stimulus], 70*ms, 10*ms); !evidence {
				t.Evidence = nil
			}
		}}.compare(t)
		var anyPaired, anyMatched float64
		for _, g := range s.Groups {
			if g.Paired != nil && g.Paired.Ms.Interval[0]*g.Paired.Ms.Interval[1] > 0 {
				anyPaired = 1
			}
			if g.Paired != nil && evidence && g.Matched[0].VersusBaseline.Interval[0]*g.Matched[0].VersusBaseline.Interval[1] > 0 {
				anyMatched = 1
			}
		}
		paired, matched = paired+anyPaired/float64(runs), matched+anyMatched/float64(runs)
	}
	t.Logf("%d runs of %d points: paired %.3f, matched %.3f", runs, points, paired, matched)
	return paired, matched
}

// The bounds are 5% ± 2.6 standard errors of a share of that many runs.
func TestLongCalibrationWithNoTrueEffect(t *testing.T) {
	if paired, _ := falseAlarms(t, 600, 1, false); !near(paired, 0.05, 0.023) {
		t.Errorf("paired intervals exclude zero in %.3f", paired)
	}
	if paired, _ := falseAlarms(t, 300, 5, false); !near(paired, 0.05, 0.033) {
		t.Errorf("over a sweep, some paired interval excludes zero in %.3f", paired)
	}
	if _, matched := falseAlarms(t, 200, 1, true); !near(matched, 0.05, 0.04) {
		t.Errorf("matched intervals exclude zero in %.3f", matched)
	}
}
