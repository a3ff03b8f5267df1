package v4_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestFeedbackOnlyMovesSpikesEarlier(t *testing.T) {
	for _, variant := range [][]string{
		{}, {"areas.v4.latency=continuous"}, {"areas.it.guesses=3"}, {"areas.it.guesses=3", "areas.v4.rule=disputed"}, {"links.feedback.delay=17ms"},
		{"areas.v1.polarity=false", "areas.v4={kind: v4.features, metric: numeric, relative: true, beta: 5, limit: 0.1, keep: 0}", "areas.it.match=distance"},
	} {
		r := fixture.RunSmall(t, append(variant, "record=v4.spikes", "stimuli.probe.noise=0.05")...)
		fired, plain := fixture.Firings(t, r), fixture.TestTrials(r, "feedforward")
		for _, condition := range []string{"feedback", "blind"} {
			total := 0
			for i, trial := range fixture.TestTrials(r, condition) {
				before, after, moved := fired[plain[i].Text("trial")], fired[trial.Text("trial")], 0
				for neuron, at := range after {
					if was, ok := before[neuron]; !ok || at > was {
						t.Fatalf("%v, %s: neuron %s fired at %v, and at %v without feedback", variant, condition, neuron, at, was)
					} else if at < was {
						moved++
					}
				}
				total += moved
				if len(after) != len(before) || float64(moved) != trial.Number("v4.moved") || trial.Text("it.activation") != plain[i].Text("it.activation") {
					t.Fatalf("%v, %s: %d spikes for %d, %d moved, in %v", variant, condition, len(after), len(before), moved, trial)
				}
			}
			if total == 0 {
				t.Errorf("%v, %s: nothing moved", variant, condition)
			}
		}
	}
}

func TestTheBlindControlMovesAsManySpikesIntoWaveTwo(t *testing.T) {
	r := fixture.RunSmall(t)
	blind := fixture.TestTrials(r, "blind")
	for i, trial := range fixture.TestTrials(r, "feedback") {
		if trial.Text("v4.tsunami") != blind[i].Text("v4.tsunami") || trial.Number("v4.tsunami") == 0 {
			t.Errorf("%v against %v", trial, blind[i])
		}
	}
}

func TestAModulationJoinsTheFirstWaveAtOrAfterItsArrival(t *testing.T) {
	for delay, want := range map[string]float64{"0ms": 80, "6ms": 80, "6.001ms": 90, "20ms": 100} {
		r := fixture.RunSmall(t, "record=v4.spikes", "links.feedback.delay="+delay)
		fired, first := fixture.Firings(t, r), math.Inf(1)
		before := fired[fixture.TestTrials(r, "feedforward")[0].Text("trial")]
		for neuron, at := range fired[fixture.TestTrials(r, "feedback")[0].Text("trial")] {
			if at < before[neuron] {
				first = min(first, at)
			}
		}
		if first != want {
			t.Errorf("with a delay of %s, the first moved spike is at %v, want %v", delay, first, want)
		}
	}
}

func TestALongerLinkIsRecoveredExactly(t *testing.T) {
	g := fixture.RunSmall(t, "conditions={near: {}, far: {links.v1-v4.delay: 32ms}}").Compare().Groups[3]
	if paired, matched := g.Paired.Ms, g.Matched[0].VersusBaseline; *paired.Interval != [2]float64{7, 7} || *matched.Interval != [2]float64{7, 7} {
		t.Errorf("paired %v, matched %v", *paired.Interval, *matched.Interval)
	}
}

func TestContinuousLatencyIsNotOnTheWaves(t *testing.T) {
	times := map[float64]bool{}
	for _, spike := range fixture.RunSmall(t, "areas.v4.latency=continuous", "conditions={a: {links.feedback.enabled: false}}", "record=v4.spikes").Table("spikes.csv") {
		times[spike.Number("time_ms")] = true
	}
	// d² = 1 gives a response of exp(−0.1), and 100 ms × (1 − r) of delay.
	if !times[70] || !times[79.516258196] || times[80] {
		t.Errorf("spike times: %v", times)
	}
}

func TestMoreGuessesComeFromOtherLabelsAndMoveMore(t *testing.T) {
	r := fixture.RunSmall(t, "conditions={one: {}, three: {areas.it.guesses: 3}}", "record=it.hypothesis")
	if one, three := fixture.TestTrials(r, "one").Mean("v4.moved"), fixture.TestTrials(r, "three").Mean("v4.moved"); three <= one {
		t.Errorf("one guess moves %v, three move %v", one, three)
	}
	first, labels := r.Table("traces.csv").Where("trial", fixture.TestTrials(r, "three")[0].Text("trial")).Where("time_ms", "74"), map[int]bool{}
	for guess := range slices.Chunk(first, 3) {
		labels[int(guess[0].Number("value"))/2] = true
	}
	if len(labels) != 3 {
		t.Errorf("guessed %v", labels)
	}
}

func TestBandwidthBoundsEachWaveAndLosesNothing(t *testing.T) {
	r := fixture.RunSmall(t, "record=v4.spikes", "areas.v4.bandwidth=2", "areas.it.guesses=3", "protocol.test.duration=null",
		"conditions.disputed={areas.v4.rule: disputed}", "conditions.explained={areas.v4.rule: explained}")
	fired, plain := fixture.Firings(t, r), fixture.TestTrials(r, "feedforward")
	for _, condition := range r.Conditions {
		rows := fixture.TestTrials(r, condition)
		for i, trial := range rows {
			waves, want := map[float64]int{}, plain[i].Number("v4.fired")
			for _, at := range fired[trial.Text("trial")] {
				waves[at]++
				if waves[at] > 20 {
					t.Fatalf("%s: over 20 spikes at %v ms", condition, at)
				}
			}
			if condition == "explained" {
				want -= trial.Number("v4.moved")
			}
			if trial.Number("v4.fired") != want || trial.Text("decision") == "" {
				t.Errorf("want %v spikes and a decision in %v", want, trial)
			}
		}
		if (rows.Mean("v4.moved") == 0) != (condition == "feedforward") {
			t.Errorf("%s moved %v", condition, rows.Mean("v4.moved"))
		}
	}
}

func TestAMaskTakesPendingSpikesAndABlankLetsThemFade(t *testing.T) {
	const mask = "protocol.test.with: {name: m, show: masks, onset: 25ms}"
	r := fixture.RunSmall(t, "record=v4.spikes", "links.feedback.enabled=false", "stimuli.masks={draw: {what: masks, count: 3, size: 48}}",
		"conditions={whole: {}, masked: {"+mask+"}, brief: {protocol.test.exposure: 5ms}, fading: {protocol.test.exposure: 5ms, areas.v4.persistence: 20ms}}")
	fired := fixture.Firings(t, r)
	for i, trial := range fixture.TestTrials(r, "whole") {
		whole, in := fired[trial.Text("trial")], func(condition string) map[string]float64 {
			return fired[fixture.TestTrials(r, condition)[i].Text("trial")]
		}
		masked, brief, fading, late, lost := in("masked"), in("brief"), in("fading"), 0, 0
		for neuron, at := range whole {
			if _, kept := fading[neuron]; brief[neuron] != at || kept != (at < 95) || at < 95 && masked[neuron] != at {
				t.Fatalf("neuron %s at %v: brief %v, fading %v, masked %v", neuron, at, brief[neuron], fading[neuron], masked[neuron])
			} else if at > 95 {
				late++
				if masked[neuron] != at {
					lost++
				}
			}
		}
		if lost < late*9/10 || len(masked) <= len(whole) || fixture.TestTrials(r, "fading")[i].Text("decision") == "" {
			t.Fatalf("the mask took %d of %d late spikes, and there were %d for %d", lost, late, len(masked), len(whole))
		}
	}
}

func TestCoolingSilencesForAWindowOnly(t *testing.T) {
	r := fixture.RunSmall(t, "conditions={warm: {}, v4: {areas.v4.off: {from: 0ms}}, loop: {links.feedback.off: {until: 80ms}}, late: {links.feedback.off: {from: 200ms, for: 9ms}}}")
	if s := r.Compare(); s.Groups[3].Answers.Undecided != 24 || s.Groups[3].Paired.Undecided != 24 || s.Groups[7].Paired.Ms.Estimate != 0 {
		t.Errorf("%+v, %+v", s.Groups[3].Answers, s.Groups[7].Paired)
	}
	if loop := fixture.TestTrials(r, "loop"); loop.Mean("v4.tsunami") != 0 || loop.Mean("v4.moved") == 0 {
		t.Errorf("tsunami %v, moved %v", loop.Mean("v4.tsunami"), loop.Mean("v4.moved"))
	}
}

func TestThePapersTsunamiComesOnlyWithACoherentHypothesis(t *testing.T) {
	r := scenariotest.Run(t, "waves-paper", "stimuli.objects.draw={what: objects, count: 36}", "protocol.occluded=null", "protocol.turned=null", "record=null")
	same, novel := r.Table("trials.csv").Where("phase", "same"), r.Table("trials.csv").Where("phase", "novel").Where("condition", "feedback")
	feedback, stopped := same.Where("condition", "feedback"), same.Where("condition", "early-stop")
	if feedback.Mean("v4.tsunami") < 0.3 || feedback.Mean("decision_ms") != 84 || novel.Mean("v4.tsunami") > 0.1 || novel.Mean("correct") != 1 {
		t.Errorf("tsunami %v for the same pictures, decided at %v; %v for novel ones", feedback.Mean("v4.tsunami"), feedback.Mean("decision_ms"), novel.Mean("v4.tsunami"))
	}
	if stopped.Mean("v4.fired") >= feedback.Mean("v4.fired") || stopped.Mean("correct") != 1 {
		t.Errorf("the early stop fires %v for %v", stopped.Mean("v4.fired"), feedback.Mean("v4.fired"))
	}
}
