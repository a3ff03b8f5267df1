package wiring_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// stream is a bundled one with three labels, and a population called own whose output is called out.
type stream string

const (
	inTime stream = `version: 1
extends: recurrent-timing
conditions: {feedforward: null, blind: null, bank: null}
protocol: [{name: study, show: study, learn: true, duration: 150ms}, {name: test, show: probe, end: answer}]
`
	inWaves stream = `version: 1
extends: feedback-timing
conditions: {feedforward: null, blind: null}
protocol: [{name: study, show: study, learn: true, duration: 300ms}, {name: test, show: probe, duration: 300ms}]
`
)

func (s stream) job(set ...string) scenariotest.Job {
	j := scenariotest.Job{Scenario: string(s)}
	j.Set = []string{"stimuli.objects={draw: {what: objects, count: 4}, labels: {first: 3}}", "stimuli.study.views=2", "evidence=true"}
	if s == inWaves {
		j.Set = append(j.Set, "areas.v1.latency=15ms", "areas.v4.keep=32")
	}
	j.Set = append(j.Set, set...)
	return j
}

// sending has own send a formula to an input. It reaches every area before the picture does.
func sending(layout, formula, input string, more ...string) []string {
	return append([]string{
		fmt.Sprintf(`areas.own={kind: population.equations, %s, grid: 5ms, equations: "out = %s : 1"}`, layout, formula),
		fmt.Sprintf("links.own={from: own.out, to: %s}", input),
	}, more...)
}

func texts(rows scenariotest.Rows, columns ...string) (all []string) {
	for _, row := range rows {
		for _, column := range columns {
			all = append(all, row.Text(column))
		}
	}
	return all
}

func evidence(r scenariotest.Results) []string {
	return texts(r.Table("evidence.csv"), "trial", "time_ms", "label", "strength", "margin")
}

func TestAGainOfOneChangesNothingAndAnyOtherDoes(t *testing.T) {
	for name, s := range map[string]stream{"in time": inTime, "in waves": inWaves} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			without := evidence(s.job().Run(t))
			features := map[string]string{"v1": "4", "v4": map[stream]string{inTime: "128", inWaves: "32"}[s], "it": "6"}
			for area, maps := range features {
				for _, layout := range []string{"shape: {rows: 7, columns: 5}", "size: " + maps, "shape: {rows: 3, columns: 3, maps: " + maps + "}"} {
					if with := evidence(s.job(sending(layout, "1", area+".gain")...).Run(t)); !slices.Equal(with, without) {
						t.Errorf("ones of %s change %s", layout, area)
					}
					if with := evidence(s.job(sending(layout, "0.7 + i % 3", area+".gain")...).Run(t)); slices.Equal(with, without) {
						t.Errorf("other gains of %s do not change %s", layout, area)
					}
				}
			}
		})
	}
}

// firstCycle has the spikes of the first test trial, before any feedback or second picture.
func firstCycle(t *testing.T, s stream, area string, set []string) scenariotest.Rows {
	set = append(set, "links.feedback.enabled=false", fmt.Sprintf("record=[{signal: %s.spikes, phase: test, first: 1}]", area))
	if s == inTime {
		set = append(set, "areas.eye.span=25ms")
	}
	return s.job(set...).Run(t).Table("spikes.csv")
}

func TestAHigherGainMakesV4FireEarlier(t *testing.T) {
	for _, s := range []stream{inTime, inWaves} {
		var means []float64
		for _, gain := range []string{"0.5", "1", "2"} {
			means = append(means, firstCycle(t, s, "v4", sending("shape: {rows: 2, columns: 2}", gain, "v4.gain", "protocol.test.duration=900ms")).Mean("time_ms"))
		}
		if !(means[0] > means[1] && means[1] > means[2]) {
			t.Errorf("gains of ½, 1 and 2 give mean times of %v", means)
		}
	}
}

const sideOfV1 = 50

func TestAMapOfPlacesIsStretchedOverV1(t *testing.T) {

	spikes := firstCycle(t, inTime, "v1", sending("shape: {rows: 1, columns: 10}", "int(i >= 5)", "v1.gain", "areas.v1.noise=0"))
	if len(spikes) < 50 {
		t.Fatal(len(spikes), "spikes")
	}
	for _, spike := range spikes {
		if x := (float64(int(spike.Number("neuron"))%sideOfV1) + 0.5) / sideOfV1; x < 0.45 {
			t.Fatalf("a cell at %g fires, where the gain is 0", x)
		}
	}
}

func TestAGainsFeaturesAreTheMapsOfV1sSpikes(t *testing.T) {
	for direction := range 8 {
		spikes := firstCycle(t, inTime, "v1", sending("size: 8", fmt.Sprintf("int(i == %d)", direction), "v1.gain", "areas.v1.noise=0"))
		for _, spike := range spikes {
			if got := int(spike.Number("neuron")) / (sideOfV1 * sideOfV1); got != direction {
				t.Fatalf("map %d fires, where only %d has a gain", got, direction)
			}
		}
		if len(spikes) == 0 {
			t.Errorf("map %d is silent", direction)
		}
	}
}

func TestITsGainFavoursALabelOrItsViews(t *testing.T) {
	for _, s := range []stream{inTime, inWaves} {
		for layout, formula := range map[string]string{"size: labels": "int(i == 1)", "size: 6": "int(i == 2 or i == 3)"} {
			trials := s.job(sending(layout, formula, "it.gain")...).Run(t).Table("trials.csv")
			second := trials.Where("phase", "study")[2].Text("label")
			for _, trial := range trials.Where("phase", "test") {
				if trial.Text("best") != second {
					t.Errorf("%s: %s leads, though only %s has a gain", layout, trial.Text("best"), second)
				}
			}
		}
	}
}
