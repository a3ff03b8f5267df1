//go:build long

package router_test

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func coil(t *testing.T, set ...string) []string {
	return with([]string{fixture.InYAML("stimuli.objects", map[string]string{"from": scenariotest.Data(t, "coil20")})}, set...)
}

func orl(t *testing.T, set ...string) []string {
	return with([]string{fixture.InYAML("stimuli.objects", map[string]string{"from": scenariotest.Data(t, "orl")}), "stimuli.study={of: objects, first: 5}"}, set...)
}

func compare(t *testing.T, scenario string, set []string) *analysis.Summary {
	t.Helper()
	s, err := scenarios.Load(scenario, scenarios.Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	results, err := experiment.Run(context.Background(), s)
	if err != nil {
		t.Fatal(err)
	}
	summary, err := analysis.Compare(results, 2)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

// percentRight also checks that the decisions stay within two points of the best.
func percentRight(t *testing.T, s *analysis.Summary, condition string) float64 {
	t.Helper()
	for _, g := range s.Groups {
		if g.Phase == "test" && g.Condition == condition {
			fixture.Within(t, "the accuracy of "+condition, g.Answers.Accuracy, *g.Answers.BestAccuracy, 0.02+1e-9)
			t.Logf("%s: %.1f%% right, and %.1f%% at best", condition, 100*g.Answers.Accuracy, 100**g.Answers.BestAccuracy)
			return 100 * g.Answers.Accuracy
		}
	}
	t.Fatalf("%s did not run", condition)
	return 0
}

const feedbackAlone = "conditions={feedback: {}}"

func TestLongRoutingReachesItsAccuracies(t *testing.T) {
	for name, c := range map[string]struct {
		set                   []string
		clean, degraded, lead float64
	}{"COIL-20": {coil(t, "stimuli.probe.step=2"), 93, 85, 8}, "ORL": {orl(t), 97, 86, 20}} {
		if got := percentRight(t, compare(t, "recurrent-timing", with(with(c.set, clean...), feedbackAlone)), "feedback"); got < c.clean {
			t.Errorf("%s: %.1f%% of clean pictures are right", name, got)
		}
		s := compare(t, "recurrent-timing", with(c.set, "conditions.bank=null"))
		if got, without := percentRight(t, s, "feedback"), percentRight(t, s, "feedforward"); got < c.degraded || got-without < c.lead {
			t.Errorf("%s: %.1f%% of degraded pictures are right, and %.1f%% without feedback", name, got, without)
		}
		for _, v := range s.Verdicts {
			if v.Condition == "feedback" && (v.BeatsControl == nil || !*v.BeatsControl) {
				t.Errorf("%s: %s", name, v.Text)
			}
		}
	}
}

func TestLongTimeMattersOnPhotographs(t *testing.T) {
	base := coil(t, feedbackAlone, "stimuli.probe.step=4", "stimuli.masks={draw: masks}")
	right := func(set ...string) float64 {
		return 100 * trialsOf(scenariotest.Run(t, "recurrent-timing", with(with(base, clean...), set...)...)).Mean("correct")
	}
	mask := func(onset string) string {
		return "protocol.test.with=[{name: mask, show: masks, onset: " + onset + "}]"
	}
	plain := right()
	if early := right(mask("16ms")); early > right("protocol.test.exposure=16ms")-15 {
		t.Errorf("under a mask at 16 ms, %.1f%% are right", early)
	}
	fixture.Within(t, "accuracy under a mask at 150 ms", right(mask("150ms")), plain, 2)
	fixture.Within(t, "accuracy 2 s after a prime", right("protocol.test.onset=2s", "protocol.test.with=[{name: prime, show: study, pick: other-label, exposure: 100ms}]"), plain, 3)

	brief, faint := right("protocol.test.exposure=3ms"), right("protocol.test.exposure=6ms", "stimuli.probe.contrast=0.5")
	if math.Abs(brief-faint) > 8 || right("protocol.test.exposure=3ms", "stimuli.probe.contrast=0.5") > brief-15 {
		t.Errorf("3 ms gives %.1f%%, and twice as long at half the contrast %.1f%%", brief, faint)
	}

	easy, hard := trialsOf(scenariotest.Run(t, "recurrent-timing", with(base, clean...)...)), trialsOf(scenariotest.Run(t, "recurrent-timing", base...))
	times := []float64{easy.Where("correct", "1").Mean("decision_ms"), hard.Where("correct", "1").Mean("decision_ms"), hard.Where("correct", "0").Mean("decision_ms")}
	if skew := stat.Skew(fixture.Column(hard, "decision_ms"), nil); skew < 0.5 || times[1] < times[0]+5 || times[2] < times[1]+20 {
		t.Errorf("times have a skew of %.2f; easy, hard and wrong answers take %.0f ms", skew, times)
	}
}

func TestLongAnEarlyMaskRemovesTheLateRescue(t *testing.T) {
	r := compare(t, "late-solutions", coil(t, "stimuli.probe.step=4")).Rescues[0]
	const feedback, early, late = 1, 2, 3
	rescued, both := r.Rescued.Conditions, r.RightInBoth.Conditions
	if *rescued[feedback].MeanMs < *both[feedback].MeanMs+15 {
		t.Errorf("rescued pictures take %.0f ms, and the others %.0f ms", *rescued[feedback].MeanMs, *both[feedback].MeanMs)
	}
	if *rescued[early].Accuracy > 0.2 || *both[early].Accuracy < 0.85 || *rescued[late].Accuracy < 0.85 {
		t.Errorf("an early mask leaves %.2f of the rescued and %.2f of the others, and a late one %.2f of the rescued",
			*rescued[early].Accuracy, *both[early].Accuracy, *rescued[late].Accuracy)
	}
}
