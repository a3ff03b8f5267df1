package router_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// smallStream has 16 probes, and the conditions that are given.
func smallStream(t *testing.T, conditions string, set ...string) scenariotest.Results {
	t.Helper()
	return scenariotest.Run(t, "recurrent-timing", append([]string{
		"areas.eye.size=48", "stimuli.objects={draw: {what: objects, count: 8, size: 48}, labels: [cup, duck, key, teapot]}",
		"stimuli.probe={of: objects, except: study}", "stimuli.masks={draw: masks}", "conditions=" + conditions,
	}, set...)...)
}

func testGroup(s *analysis.Summary, condition string) *analysis.Group {
	return s.Groups[slices.IndexFunc(s.Groups, func(g *analysis.Group) bool { return g.Phase == "test" && g.Condition == condition })]
}

func sameDecisions(t *testing.T, r scenariotest.Results, a, b string) {
	t.Helper()
	others := fixture.TestTrials(r, b)
	for i, trial := range fixture.TestTrials(r, a) {
		if trial.Text("decision") != others[i].Text("decision") || trial.Text("decision_ms") != others[i].Text("decision_ms") {
			t.Errorf("%s and %s differ in pair %s", a, b, trial.Text("pair"))
		}
	}
}

func TestTimesCountFromTheOnsetHoweverItIsSet(t *testing.T) {
	r := smallStream(t, `{early: {protocol.test.onset: 100ms, observer.earliest: 190ms}, late: {protocol.test.onset: 200ms, observer.earliest: 290ms},
		drawn: {protocol.test.vary: {t: {choice: [100ms, 200ms]}}, protocol.test.onset: $t}}`)
	s := r.Compare()
	for _, condition := range []string{"late", "drawn"} {
		fixture.Within(t, condition+"'s median", *testGroup(s, condition).Answers.MedianMs, *testGroup(s, "early").Answers.MedianMs, 0)
		fixture.Within(t, condition+"'s difference", testGroup(s, condition).Paired.Ms.Estimate, 0, 0)
	}
	if v := s.Verdicts[0]; v.Outcome != analysis.NoDifference || math.Abs(v.Ms.Estimate) > 1e-9 || testGroup(s, "late").Matched[0].Curve[0].Ms != 90 {
		t.Error(v.Text, testGroup(s, "late").Matched[0].Curve[0])
	}
	fixture.Within(t, "decision_ms", fixture.TestTrials(r, "late").Mean("decision_ms")-fixture.TestTrials(r, "early").Mean("decision_ms"), 100, 0)
}

func TestAWindowInterruptsThePictureAndNoMore(t *testing.T) {
	r := smallStream(t, `{whole: {}, eye: {areas.eye.off: {for: 1ms}}, link: {links.light.off: {for: 1ms}}, gap: {links.light.off: {from: 1ms, for: 1ms}},
		cut: {links.light.off: {from: 1ms}}, flash: {protocol.test.exposure: 1ms}}`)
	for _, condition := range []string{"eye", "link", "gap"} {
		fixture.Within(t, condition, fixture.TestTrials(r, condition).Mean("correct"), fixture.TestTrials(r, "whole").Mean("correct"), 1.0/16)
	}
	sameDecisions(t, r, "cut", "flash")
}

func TestAGainThatIsCutOffIsOneAndThenReturns(t *testing.T) {
	r := smallStream(t, `{on: {}, gap: {areas.attention.off: {for: 1ms}}, none: {links.gain.enabled: false}, cut: {links.gain.off: {from: 1ms}}}`,
		"areas.attention={kind: attention, gain: 0.01}", "links.gain={from: attention.gain, to: v1.gain, delay: 1ms}")
	sameDecisions(t, r, "gap", "on")
	sameDecisions(t, r, "cut", "none")
	if on, none := fixture.TestTrials(r, "on").Mean("correct"), fixture.TestTrials(r, "none").Mean("correct"); on > none-0.3 {
		t.Errorf("the gain does too little to show anything: %v against %v", on, none)
	}
}

func TestLinksIntoADecisionAdd(t *testing.T) {
	r := smallStream(t, `{alone: {links.bias.enabled: false}, silent: {}, loud: {areas.pfc.constants.b: 10},
		twice: {links.bias: {from: it.support, to: decision.support, delay: 6ms}, areas.decision.saturation: 0.01}}`,
		"areas.pfc={kind: population.equations, size: 4, grid: 1ms, constants: {b: 0}, equations: 'r = b * (i == 2) : 1'}",
		"links.bias={from: pfc.r, to: decision.support, delay: 15ms}", "protocol.study.duration=150ms", "protocol.test.duration=460ms")
	sameDecisions(t, r, "silent", "alone")
	sameDecisions(t, r, "twice", "alone") // Twice the evidence, and twice the saturation.
	if keys := fixture.Count(fixture.TestTrials(r, "loud"), "decision", "key"); keys != 16 {
		t.Errorf("a strong bias decides %d of 16 trials", keys)
	}
}

func TestWithARandomPhaseTheForeperiodHardlyMatters(t *testing.T) {
	spread := func(phase string) float64 {
		r := smallStream(t, "{a: {protocol.test.onset: 500ms}, b: {protocol.test.onset: 508ms}, c: {protocol.test.onset: 517ms}}",
			"areas.eye.phase="+phase, "protocol.test.with=[{name: mask, show: masks, after: 17ms, exposure: 100ms}]", "protocol.test.repeats=10")
		var accuracies []float64
		for _, condition := range r.Conditions {
			accuracies = append(accuracies, fixture.TestTrials(r, condition).Mean("correct"))
		}
		return slices.Max(accuracies) - slices.Min(accuracies)
	}
	// With 160 trials each, chance alone spreads them by about 7 points.
	if fixed, random := spread("fixed"), spread("random"); fixed < 0.2 || random > 0.12 {
		t.Errorf("the foreperiod moves accuracy by %.2f with a fixed phase, and %.2f with a random one", fixed, random)
	}
}

func TestWorkIsCountedUpToTheAnswer(t *testing.T) {
	s := smallStream(t, "{patient: {areas.decision.bound: 1e6, areas.decision.half_life: 0ms}, hasty: {areas.decision.bound: 1e-6, areas.decision.motor: 0ms}, "+
		"unchecked: {links.feedback.enabled: false}}").Compare()
	patient, hasty, unchecked := testGroup(s, "patient"), testGroup(s, "hasty"), testGroup(s, "unchecked")
	whole := patient.Measures["v1.work"] + patient.Measures["v4.work"] + patient.Measures["it.work"] + patient.Measures["router.work"]
	fixture.Within(t, "the work of a late answer", *patient.Cost.Work, whole, 1e-9)
	fixture.Within(t, "the stored views", *hasty.Cost.Views, 16, 0)
	if *hasty.Cost.Work > whole/3 || *unchecked.Cost.Numbers >= *hasty.Cost.Numbers {
		t.Errorf("an answer after one cycle of seven costs %v of %v; without templates it stores %v of %v", *hasty.Cost.Work, whole, *unchecked.Cost.Numbers, *hasty.Cost.Numbers)
	}
}
