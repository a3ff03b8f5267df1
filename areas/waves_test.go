package areas_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/it"
	_ "github.com/ventral-sim/ventral/areas/retina"
	_ "github.com/ventral-sim/ventral/areas/v1"
	_ "github.com/ventral-sim/ventral/areas/v4"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// small is the main job on few small pictures: 24 to study and 24 probes.
func small(set ...string) []string {
	return append([]string{"stimuli.objects.draw={what: objects, count: 4, size: 48}", "areas.eye.size=48", "stimuli.study.views=2"}, set...)
}

func runSmall(t *testing.T, set ...string) scenariotest.Results {
	t.Helper()
	return scenariotest.Run(t, "feedback-timing", small(set...)...)
}

func tests(r scenariotest.Results, condition string) scenariotest.Rows {
	return r.Table("trials.csv").Where("phase", "test").Where("condition", condition)
}

// firings maps each trial to its neurons' spike times, and fails if a neuron fires twice.
func firings(t *testing.T, r scenariotest.Results) map[string]map[string]float64 {
	t.Helper()
	trials := map[string]map[string]float64{}
	for _, spike := range r.Table("spikes.csv") {
		trial, neuron := spike.Text("trial"), spike.Text("neuron")
		if trials[trial] == nil {
			trials[trial] = map[string]float64{}
		}
		if _, twice := trials[trial][neuron]; twice {
			t.Fatalf("neuron %s fired twice in trial %s", neuron, trial)
		}
		trials[trial][neuron] = spike.Number("time_ms")
	}
	return trials
}

func TestFeedbackOnlyMovesSpikesEarlier(t *testing.T) {
	for _, variant := range [][]string{
		{}, {"areas.v4.latency=continuous"}, {"areas.it.guesses=3"}, {"areas.it.guesses=3", "areas.v4.rule=disputed"}, {"links.feedback.delay=17ms"},
		{"areas.v1.polarity=false", "areas.v4={kind: v4.features, metric: numeric, relative: true, beta: 5, limit: 0.1, keep: 0}", "areas.it.match=distance"},
	} {
		r := runSmall(t, append(variant, "record=v4.spikes", "stimuli.probe.noise=0.05")...)
		fired, plain := firings(t, r), tests(r, "feedforward")
		for _, condition := range []string{"feedback", "blind"} {
			total := 0
			for i, trial := range tests(r, condition) {
				before, after, moved := fired[plain[i].Text("trial")], fired[trial.Text("trial")], 0
				for neuron, at := range after {
					if was, ok := before[neuron]; !ok || at > was {
						t.Fatalf("%v, %s: neuron %s fired at %v, and at %v without feedback", variant, condition, neuron, at, was)
					} else if at < was {
						moved++
					}
				}
				if total += moved; len(after) != len(before) || float64(moved) != trial.Number("v4.moved") || trial.Text("it.activation") != plain[i].Text("it.activation") {
					t.Fatalf("%v, %s: %d spikes for %d, %d moved, in %v", variant, condition, len(after), len(before), moved, trial)
				}
			}
			if total == 0 {
				t.Errorf("%v, %s: nothing moved", variant, condition)
			}
		}
	}
}

func TestActivationNeverFallsAndFeedbackNeverLags(t *testing.T) {
	r := runSmall(t, "stimuli.probe.noise=0.05")
	evidence, plain := r.Table("evidence.csv"), tests(r, "feedforward")
	strengthAt := func(trial scenariotest.Row, at float64) (strength float64) {
		for _, e := range evidence.Where("trial", trial.Text("trial")) {
			if e.Number("time_ms") <= at {
				strength = e.Number("strength")
			}
		}
		return strength
	}
	for i, trial := range tests(r, "feedback") {
		for at := 74.0; at < 180; at += 10 {
			if now := strengthAt(trial, at); now < strengthAt(trial, at-10) || now < strengthAt(plain[i], at) {
				t.Fatalf("trial %s at %v ms", trial.Text("trial"), at)
			}
		}
		if trial.Number("decision_ms") > plain[i].Number("decision_ms") || trial.Text("best") != plain[i].Text("best") {
			t.Errorf("%v against %v", trial, plain[i])
		}
	}
}

func TestTheBlindControlMovesAsManySpikesIntoWaveTwo(t *testing.T) {
	r := runSmall(t)
	blind := tests(r, "blind")
	for i, trial := range tests(r, "feedback") {
		if trial.Text("v4.tsunami") != blind[i].Text("v4.tsunami") || trial.Number("v4.tsunami") == 0 {
			t.Errorf("%v against %v", trial, blind[i])
		}
	}
}

func TestAModulationJoinsTheFirstWaveAtOrAfterItsArrival(t *testing.T) {
	for delay, want := range map[string]float64{"0ms": 80, "6ms": 80, "6.001ms": 90, "20ms": 100} {
		r := runSmall(t, "record=v4.spikes", "links.feedback.delay="+delay)
		fired, first := firings(t, r), math.Inf(1)
		before := fired[tests(r, "feedforward")[0].Text("trial")]
		for neuron, at := range fired[tests(r, "feedback")[0].Text("trial")] {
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
	g := runSmall(t, "conditions={near: {}, far: {links.v1-v4.delay: 32ms}}").Compare().Groups[3]
	if paired, matched := g.Paired.Ms, g.Matched[0].VersusBaseline; *paired.Interval != [2]float64{7, 7} || *matched.Interval != [2]float64{7, 7} {
		t.Errorf("paired %v, matched %v", *paired.Interval, *matched.Interval)
	}
}

func TestContinuousLatencyIsNotOnTheWaves(t *testing.T) {
	times := map[float64]bool{}
	for _, spike := range runSmall(t, "areas.v4.latency=continuous", "conditions={a: {links.feedback.enabled: false}}", "record=v4.spikes").Table("spikes.csv") {
		times[spike.Number("time_ms")] = true
	}
	// d² = 1 gives a response of exp(−0.1), and 100 ms × (1 − r) of delay.
	if !times[70] || !times[79.516258196] || times[80] {
		t.Errorf("spike times: %v", times)
	}
}

func TestMoreGuessesComeFromOtherLabelsAndMoveMore(t *testing.T) {
	r := runSmall(t, "conditions={one: {}, three: {areas.it.guesses: 3}}", "record=it.hypothesis")
	if one, three := tests(r, "one").Mean("v4.moved"), tests(r, "three").Mean("v4.moved"); three <= one {
		t.Errorf("one guess moves %v, three move %v", one, three)
	}
	first, labels := r.Table("traces.csv").Where("trial", tests(r, "three")[0].Text("trial")).Where("time_ms", "74"), map[int]bool{}
	for guess := range slices.Chunk(first, 3) {
		labels[int(guess[0].Number("value"))/2] = true
	}
	if len(labels) != 3 {
		t.Errorf("guessed %v", labels)
	}
}

func TestBandwidthBoundsEachWaveAndLosesNothing(t *testing.T) {
	r := runSmall(t, "record=v4.spikes", "areas.v4.bandwidth=2", "areas.it.guesses=3", "protocol.test.duration=null",
		"conditions.disputed={areas.v4.rule: disputed}", "conditions.explained={areas.v4.rule: explained}")
	fired, plain := firings(t, r), tests(r, "feedforward")
	for _, condition := range r.Conditions {
		rows := tests(r, condition)
		for i, trial := range rows {
			waves, want := map[float64]int{}, plain[i].Number("v4.fired")
			for _, at := range fired[trial.Text("trial")] {
				if waves[at]++; waves[at] > 20 {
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
	r := runSmall(t, "record=v4.spikes", "links.feedback.enabled=false", "stimuli.masks={draw: {what: masks, count: 3, size: 48}}",
		"conditions={whole: {}, masked: {"+mask+"}, brief: {protocol.test.exposure: 5ms}, fading: {protocol.test.exposure: 5ms, areas.v4.persistence: 20ms}}")
	fired := firings(t, r)
	for i, trial := range tests(r, "whole") {
		whole, in := fired[trial.Text("trial")], func(condition string) map[string]float64 { return fired[tests(r, condition)[i].Text("trial")] }
		masked, brief, fading, late, lost := in("masked"), in("brief"), in("fading"), 0, 0
		for neuron, at := range whole {
			if _, kept := fading[neuron]; brief[neuron] != at || kept != (at < 95) || at < 95 && masked[neuron] != at {
				t.Fatalf("neuron %s at %v: brief %v, fading %v, masked %v", neuron, at, brief[neuron], fading[neuron], masked[neuron])
			} else if at > 95 {
				if late++; masked[neuron] != at {
					lost++
				}
			}
		}
		if lost < late*9/10 || len(masked) <= len(whole) || tests(r, "fading")[i].Text("decision") == "" {
			t.Fatalf("the mask took %d of %d late spikes, and there were %d for %d", lost, late, len(masked), len(whole))
		}
	}
}

func TestAPrimeIsNotAnsweredDuringTheWait(t *testing.T) {
	r := runSmall(t, "protocol.test.onset=200ms", "protocol.test.duration=1s", "record=v4.spikes", "areas.it.wait=274ms", "areas.it.threshold=0.001",
		"conditions={same: {protocol.test.with: {name: p, show: study, pick: same-label}}, other: {protocol.test.with: {name: p, show: study, pick: other-label}}}")
	firings(t, r)
	if same, other := tests(r, "same"), tests(r, "other"); same.Mean("decision_ms") != 274 || same.Mean("correct") < 0.9 || other.Mean("correct") > 0.1 {
		t.Errorf("at %v ms, %v right after the same label and %v after another", same.Mean("decision_ms"), same.Mean("correct"), other.Mean("correct"))
	}
}

func TestCoolingSilencesForAWindowOnly(t *testing.T) {
	r := runSmall(t, "conditions={warm: {}, v4: {areas.v4.off: {from: 0ms}}, loop: {links.feedback.off: {until: 80ms}}, late: {links.feedback.off: {from: 200ms, for: 9ms}}}")
	if s := r.Compare(); s.Groups[3].Answers.Undecided != 24 || s.Groups[3].Paired.Undecided != 24 || s.Groups[7].Paired.Ms.Estimate != 0 {
		t.Errorf("%+v, %+v", s.Groups[3].Answers, s.Groups[7].Paired)
	}
	if loop := tests(r, "loop"); loop.Mean("v4.tsunami") != 0 || loop.Mean("v4.moved") == 0 {
		t.Errorf("tsunami %v, moved %v", loop.Mean("v4.tsunami"), loop.Mean("v4.moved"))
	}
}

func TestNovelIsRightOnlyForUnstudiedLabels(t *testing.T) {
	for _, trial := range tests(runSmall(t, "stimuli.study.labels=[cup, key]", "stimuli.probe.contrast=0"), "feedback") {
		known := trial.Text("label") == "cup" || trial.Text("label") == "key"
		if trial.Text("decision") != "novel" || trial.Number("decision_ms") != 74 || (trial.Text("correct") == "1") == known || (trial.Text("it.known") == "1") != known {
			t.Errorf("a blank picture gave %v", trial)
		}
	}
}

func TestTheThresholdIsCalibratedWithoutTheProbes(t *testing.T) {
	r := runSmall(t, "conditions={a: {}, b: {stimuli.probe.noise: 0.3}, strict: {areas.it.false_alarms: 0}}")
	if a, b, strict := tests(r, "a")[0].Number("it.alpha"), tests(r, "b")[5].Number("it.alpha"), tests(r, "strict")[0].Number("it.alpha"); a != b || strict <= a || a <= 0 {
		t.Errorf("α is %v, %v and %v", a, b, strict)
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

func TestDevelopmentStoresOnlyWhatIsNovel(t *testing.T) {
	r := scenariotest.Run(t, "development", "stimuli.objects.draw={what: objects, count: 24, size: 60}", "areas.eye.size=60")
	ages, views, firsts := r.Table("traces.csv"), 0.0, math.Inf(1)
	for i, trial := range r.Table("trials.csv").Where("phase", "grow") {
		novel := trial.Text("decision") == "novel"
		if views += trial.Number("it.stored"); novel != (trial.Text("it.stored") == "1") || views != trial.Number("it.views") {
			t.Fatalf("%v", trial)
		}
		own, oldest := ages.Where("trial", trial.Text("trial")), 0.0
		for _, age := range own {
			if age.Number("value") == float64(i+1) {
				oldest++
			}
		}
		if kept := trial.Number("v4.features"); float64(len(own)) != kept || kept >= trial.Number("v4.features_grown") ||
			oldest != trial.Number("v4.first_features") || oldest > firsts || i > 0 && trial.Number("v4.first_features_grown") != firsts {
			t.Fatalf("%d ages, %v of the first picture, in %v", len(own), oldest, trial)
		}
		firsts = oldest
	}
	if views < 12 || views > 130 {
		t.Errorf("%v of 144 views were stored", views)
	}
}

// Remapping in one sweep at the end of a phase must equal remapping after every picture.
func TestLearningInSittingsEqualsLearningInOne(t *testing.T) {
	for _, model := range []string{"feedback-timing", "waves-baseline"} {
		for _, mode := range []string{"true", "unlabelled"} {
			folder := t.TempDir()
			sit := func(load, save, labels string) []byte {
				job := scenariotest.Job{Scenario: model, Save: filepath.Join(folder, save), Options: scenarios.Options{
					Set: small("stimuli.study.labels="+labels, "stimuli.study.noise=0.02", "areas.it.threshold=0.2", "protocol.study.learn="+mode, "protocol.test=null", "conditions=null"),
				}}
				if load != "" {
					job.Load = filepath.Join(folder, load)
				}
				job.Run(t)
				saved, err := os.ReadFile(job.Save)
				if err != nil {
					t.Fatal(err)
				}
				return saved
			}
			labels, last := strings.Fields("bottle chair cup duck hammer key"), sit("", "parts", "bottle")
			for _, label := range labels[1:] {
				last = sit("parts", "parts", label)
			}
			if whole := sit("", "whole", "["+strings.Join(labels, ",")+"]"); !bytes.Equal(whole, last) {
				t.Errorf("%s, learn: %s: the brains differ", model, mode)
			}
		}
	}
}

func TestWiringThatCannotLearnIsRefused(t *testing.T) {
	for set, want := range map[string]string{
		"links.upkeep.enabled=false":                 "areas.it: a learning trial brought it 0 disposals",
		"protocol.study.duration=73ms":               "areas.v4: a learning trial ended before its last wave",
		"stimuli.study.labels=cup":                   "areas.it.threshold: auto needs stored views of two labels",
		"areas.eye.size=2":                           "areas.v4: a 3×3 patch does not fit",
		"areas.v4.metric=numeric":                    "set polarity: false in V1",
		"areas.v1.size=8":                            "write 7 or 9",
		"record={signal: v4.responses, at: [99, 0]}": "is outside v4.responses, which has 22 columns",
	} {
		_, err := scenariotest.Job{Scenario: "feedback-timing", Options: scenarios.Options{Set: small(set)}}.Try(t)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}
