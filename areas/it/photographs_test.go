package it_test

import (
	"math"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func onPhotographs(t *testing.T, scenario, data string, set ...string) scenariotest.Results {
	t.Helper()
	return scenariotest.Job{Scenario: scenario, Options: scenarios.Options{Stimuli: []string{scenariotest.Data(t, data)}, Set: set}}.Run(t)
}

func TestAccuracyOnPhotographs(t *testing.T) {
	for _, c := range []struct {
		data, set string
		// baseline is from an independent program in NumPy, on the same pixels but other noise.
		baseline, tolerance, target float64
	}{
		{"coil20", "stimuli.study.views=4", 87.1, 0.5, 90},
		{"coil20", "stimuli.study.views=8", 94.6, 0.5, 97},
		{"orl", "stimuli.study={of: objects, first: 5}", 97.5, 0.5, 97},
		{"coil20", "stimuli.probe.noise=0.1", 86.7, 1.5, 88},
	} {
		best := func(model string) float64 {
			return 100 * *onPhotographs(t, model, c.data, c.set, "conditions=null").Compare().Groups[1].Answers.BestAccuracy
		}
		if baseline, improved := best("waves-baseline"), best("feedback-timing"); math.Abs(baseline-c.baseline) > c.tolerance || improved < c.target {
			t.Errorf("%s, %s: baseline %.1f (want %v), default %.1f (want %v or more)", c.data, c.set, baseline, c.baseline, improved, c.target)
		}
	}
}

func TestTheMainJobOnPhotographs(t *testing.T) {
	r := onPhotographs(t, "feedback-timing", "coil20")
	plain, feedback, blind := fixture.TestTrials(r, "feedforward"), fixture.TestTrials(r, "feedback"), fixture.TestTrials(r, "blind")
	if len(plain) != 1360 {
		t.Fatalf("%d probes", len(plain))
	}
	for i, trial := range plain {
		if trial.Text("pair") != feedback[i].Text("pair") || trial.Text("best") != feedback[i].Text("best") || trial.Text("best") != blind[i].Text("best") ||
			feedback[i].Number("decision_ms") > trial.Number("decision_ms") {
			t.Fatalf("%v\n%v\n%v", trial, feedback[i], blind[i])
		}
	}
}

func TestThePaperReadingOnPhotographs(t *testing.T) {
	trials := onPhotographs(t, "waves-paper", "coil20", "record=null", "protocol.occluded.repeats=20").Table("trials.csv").Where("condition", "feedback")
	// The expected values are an independent program's, on these ten objects. Single pixels that round the other way
	// shift the dictionary's size by a few features.
	if first := trials[0]; math.Abs(first.Number("v4.features_grown")-886) > 20 || math.Abs(first.Number("v4.features")-175) > 5 {
		t.Errorf("the first picture: %v", first)
	}
	for phase, want := range map[string][2]float64{"same": {0.80, 1}, "occluded": {0.40, 0.615}, "turned": {0.05, 0}, "novel": {0.02, 1}} {
		rows := trials.Where("phase", phase)
		if tsunami, right := rows.Mean("v4.tsunami"), rows.Mean("correct"); math.Abs(tsunami-want[0]) > 0.05 || math.Abs(right-want[1]) > 0.1 {
			t.Errorf("%s: tsunami %.2f and %.2f right at 0.67, want %v", phase, tsunami, right, want)
		}
	}
}

func TestFeedbackWinsOneQuestionAndLosesTheOtherOnPhotographs(t *testing.T) {
	verdicts := onPhotographs(t, "waves-baseline", "coil20", "stimuli.study.labels={share: 0.5}", "stimuli.probe.noise=0.15").Compare().Verdicts
	which, known := verdicts[0], verdicts[1]
	if which.Question != analysis.WhichLabel || which.Outcome == analysis.Faster || *which.BeatsControl {
		t.Error(which.Text)
	}
	if known.Question != analysis.KnownByStrength || known.Outcome != analysis.Faster || !*known.BeatsControl {
		t.Error(known.Text)
	}
}
