package experiment_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func rowsOf(t *testing.T, folder *results.Folder, signal string) map[int]results.Activity {
	t.Helper()
	rows := map[int]results.Activity{}
	must(0, folder.VisitActivity(must(folder.Array(signal))(t), func(trial int, row results.Activity) error {
		row.Values = slices.Clone(row.Values)
		rows[trial] = row
		return nil
	}))(t)
	return rows
}

func TestBinsHoldTheSpikesOfEachRegion(t *testing.T) {
	r := design("stimuli.probe.labels=[cup]", "record=[{signal: v1.spikes, phase: test}, {signal: v1.spikes, phase: test, bin: 30ms, regions: 3}]").Run(t)
	rows, spikes := rowsOf(t, r.Folder, "v1.spikes"), 0
	const side = 50 // Of V1's sheet.
	must(0, r.VisitSpikes(func(trial int, s results.Spike) error {
		m, y, x := int(s.Neuron)/(side*side), int(s.Neuron)/side%side, int(s.Neuron)%side
		rows[trial].Values[((m*3+y*3/side)*3+x*3/side)*rows[trial].Bins+int(s.At.Milliseconds())/30]--
		spikes++
		return nil
	}))(t)
	for trial, row := range rows {
		if row.Units != 8*3*3 || slices.Min(row.Values) != 0 || slices.Max(row.Values) != 0 {
			t.Errorf("trial %d has %d units, and differs from its spikes", trial, row.Units)
		}
	}
	if len(rows) != 2 || spikes < 1000 {
		t.Errorf("%d rows, and %d spikes", len(rows), spikes)
	}
}

func TestBinsHoldTheMeanOfAValueOverTheirTime(t *testing.T) {
	r := scenariotest.Run(t, `
version: 1
stimuli: {cue: {bits: ["1"]}}
areas: {choice: {kind: decision, labels: ["1", "0"], drift: [1000, 0], noise: 0, leak: 0, inhibition: 0, bound: 1e6, half_life: 0ms, deadline: 25ms, motor: 0ms}}
protocol: [{name: short, show: cue, duration: 30ms}, {name: long, show: cue, duration: 60ms}]
record: [choice.levels, {signal: choice.levels, bin: 15ms}]
`)
	// A level that is reported equals its time in ms.
	var times []float64
	for _, row := range r.Table("traces.csv").Where("trial", "0").Where("index", "0") {
		times = append(times, row.Number("time_ms"))
	}
	want := make([]float64, 4)
	for ms := range 60 {
		if reported, _ := slices.BinarySearch(times, float64(ms)+0.5); reported > 0 {
			want[ms/15] += times[reported-1] / 15
		}
	}
	for trial, row := range rowsOf(t, r.Folder, "choice.levels") {
		if !slices.EqualFunc(row.Values[:row.Bins], want, func(a float32, b float64) bool { return math.Abs(float64(a)-b) < 1e-4 }) || row.Values[3] != 25 {
			t.Errorf("trial %d has %v, not %v", trial, row.Values, want)
		}
	}
}

func TestArraysSurviveStopsAndAreTheSameInMemory(t *testing.T) {
	j := design("conditions.other={areas.v4.keep: 32}", "record=[{signal: v4.spikes, bin: 50ms, regions: 8}, {signal: it.activity, bin: 5ms, phase: test}]")
	want, plan := j.Run(t).Fingerprint, planOf(t, j)
	if must(plan.Run(t.Context(), experiment.Options{}))(t).Fingerprint != want {
		t.Error("it differs in memory")
	}
	if got, stops := resumedOften(t, plan); got != want || stops == 0 {
		t.Errorf("it differs after %d stops", stops)
	}
}

// resumedOften stops a run as soon as it can, several times, and gives its fingerprint.
func resumedOften(t *testing.T, plan *experiment.Plan) (fingerprint string, stops int) {
	options := experiment.Options{Out: t.TempDir(), Resume: true}
	for ; ; stops++ {
		ctx, stop := context.WithCancel(t.Context())
		calls := 0
		options.Progress = func(int) {
			calls++ // The first call is for the trials that were done already.
			if calls > 1 && stops < 8 {
				stop()
			}
		}
		folder, err := plan.Run(ctx, options)
		stop()
		if !errors.Is(err, context.Canceled) {
			return must(folder, err)(t).Fingerprint, stops
		}
	}
}

func TestTheReadoutNamesNewObjectsBetterAndIsNotSharedWithAConditionWithoutIt(t *testing.T) {
	j := scenariotest.Job{Scenario: "categories"}
	j.Stimuli = []string{scenariotest.Data(t, "eth80") + "/pictures.csv"}
	j.Set = []string{"folds.count=2", "conditions={plain: {}, read: {params.readout: true}}", "links.feedback.enabled=false"}
	rows := tested(j.Run(t))
	if plain, read := rows.Where("condition", "plain").Mean("correct"), rows.Where("condition", "read").Mean("correct"); read < plain+0.05 || read < 0.85 {
		t.Errorf("%g are right with it, and %g without", read, plain)
	}
}
