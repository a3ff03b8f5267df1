package memory_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestPrimingSpeedsAnExpectedObjectAndSlowsAnother(t *testing.T) {
	r := scenariotest.Run(t, "priming", fixture.FewObjects("24", "protocol.switching.repeats=0", "areas.it.false_alarms=0.1")...)
	unprimed := map[string]float64{}
	for _, trial := range fixture.TestTrials(r, "feedforward") {
		unprimed[trial.Text("pair")] = trial.Number("decision_ms")
	}
	for _, condition := range []string{"learned", "fixed"} {
		trials, change := fixture.TestTrials(r, condition), map[bool]float64{}
		for i, trial := range trials[1:] {
			change[trial.Text("label") == trials[i].Text("label")] += trial.Number("decision_ms") - unprimed[trial.Text("pair")]
		}
		if !(change[true] < 0 && change[false] > 0) {
			t.Errorf("%s: repeated objects changed by %v ms in all, and the others by %v", condition, change[true], change[false])
		}
	}
}

func TestMemoryLearnsWhatFollowsWhat(t *testing.T) {
	// The four objects come round and round, and none follows itself.
	r := scenariotest.Job{Scenario: "priming", Options: scenarios.Options{Conditions: []string{"learned"}, Set: fixture.FewObjects("4",
		"stimuli.probe={of: study, first: 1}", "protocol.test={name: test, show: probe, repeats: 20}", "protocol.switching.repeats=0", "record=[memory.expected]")}}.Run(t)
	trials := fixture.TestTrials(r, "learned")
	for label, trial := range trials[len(trials)-4:] {
		prior := r.Table("traces.csv").Where("trial", trial.Text("trial"))
		if p := prior[label].Number("value"); p < 0.8 || math.Abs(4*prior.Mean("value")-1) > 1e-9 || prior[label].Number("time_ms") != 0 {
			t.Errorf("%s was expected with %v, of %v in all", trial.Text("label"), p, 4*prior.Mean("value"))
		}
	}
}

func TestMemoryKeepsWhatWasRecognisedAndNotTheTruth(t *testing.T) {
	// IT knows no key, and with so low a threshold takes one for something else.
	r := scenariotest.Job{Scenario: "priming", Options: scenarios.Options{Conditions: []string{"fixed"}, Set: fixture.FewObjects("4", "stimuli.study.labels=[cup, duck, teapot]",
		"stimuli.probe={of: objects, labels: [key]}", "areas.it.threshold=0.001", "protocol.switching.repeats=0", "record=[memory.expected]")}}.Run(t)
	trials := fixture.TestTrials(r, "fixed")
	prior := r.Table("traces.csv").Where("trial", trials[1].Text("trial"))
	if mistaken := slices.Index([]string{"cup", "duck", "teapot"}, trials[0].Text("best")); len(prior) != 3 || prior[mistaken].Number("value") <= 1.0/3 {
		t.Errorf("after taking a key for %s it expects %v", trials[0].Text("best"), prior)
	}
}
