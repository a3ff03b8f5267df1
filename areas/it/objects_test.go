package it_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestActivationNeverFallsAndFeedbackNeverLags(t *testing.T) {
	r := fixture.RunSmall(t, "stimuli.probe.noise=0.05")
	evidence, plain := r.Table("evidence.csv"), fixture.TestTrials(r, "feedforward")
	strengthAt := func(trial scenariotest.Row, at float64) (strength float64) {
		for _, e := range evidence.Where("trial", trial.Text("trial")) {
			if e.Number("time_ms") <= at {
				strength = e.Number("strength")
			}
		}
		return strength
	}
	for i, trial := range fixture.TestTrials(r, "feedback") {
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

func TestAPrimeIsNotAnsweredDuringTheWait(t *testing.T) {
	r := fixture.RunSmall(t, "protocol.test.onset=200ms", "protocol.test.duration=1s", "record=v4.spikes", "areas.it.wait=274ms", "areas.it.threshold=0.001",
		"conditions={same: {protocol.test.with: {name: p, show: study, pick: same-label}}, other: {protocol.test.with: {name: p, show: study, pick: other-label}}}")
	fixture.Firings(t, r)
	if same, other := fixture.TestTrials(r, "same"), fixture.TestTrials(r, "other"); same.Mean("decision_ms") != 274 || same.Mean("correct") < 0.9 || other.Mean("correct") > 0.1 {
		t.Errorf("at %v ms, %v right after the same label and %v after another", same.Mean("decision_ms"), same.Mean("correct"), other.Mean("correct"))
	}
}

func TestNovelIsRightOnlyForUnstudiedLabels(t *testing.T) {
	for _, trial := range fixture.TestTrials(fixture.RunSmall(t, "stimuli.study.labels=[cup, key]", "stimuli.probe.contrast=0"), "feedback") {
		known := trial.Text("label") == "cup" || trial.Text("label") == "key"
		if trial.Text("decision") != "novel" || trial.Number("decision_ms") != 74 || (trial.Text("correct") == "1") == known || (trial.Text("it.known") == "1") != known {
			t.Errorf("a blank picture gave %v", trial)
		}
	}
}

func TestTheThresholdIsCalibratedWithoutTheProbes(t *testing.T) {
	r := fixture.RunSmall(t, "conditions={a: {}, b: {stimuli.probe.noise: 0.3}, strict: {areas.it.false_alarms: 0}}")
	if a, b, strict := fixture.TestTrials(r, "a")[0].Number("it.alpha"), fixture.TestTrials(r, "b")[5].Number("it.alpha"), fixture.TestTrials(r, "strict")[0].Number("it.alpha"); a != b || strict <= a || a <= 0 {
		t.Errorf("α is %v, %v and %v", a, b, strict)
	}
}

func TestDevelopmentStoresOnlyWhatIsNovel(t *testing.T) {
	r := scenariotest.Run(t, "development", "stimuli.objects.draw={what: objects, count: 24, size: 60}", "areas.eye.size=60")
	ages, views, firsts := r.Table("traces.csv"), 0.0, math.Inf(1)
	for i, trial := range r.Table("trials.csv").Where("phase", "grow") {
		novel := trial.Text("decision") == "novel"
		views += trial.Number("it.stored")
		if novel != (trial.Text("it.stored") == "1") || views != trial.Number("it.views") {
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
					Set: fixture.Small("stimuli.study.labels="+labels, "stimuli.study.noise=0.02", "areas.it.threshold=0.2", "protocol.study.learn="+mode, "protocol.test=null", "conditions=null"),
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
		_, err := scenariotest.Job{Scenario: "feedback-timing", Options: scenarios.Options{Set: fixture.Small(set)}}.Try(t)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}
