package population_test

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/retina"
	_ "github.com/ventral-sim/ventral/areas/v1"
	_ "github.com/ventral-sim/ventral/areas/v4"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// stream has V4 drive a population, and another that can modulate V4.
const stream = `version: 1
stimuli: {objects: {draw: {what: objects, size: 30}, views: 1}}
areas:
  eye: {kind: retina, size: 30}
  v1: {kind: v1.gabor}
  v4: {kind: v4.features, keep: 12}
  pool: {kind: population.lif, shape: {rows: 11, columns: 11, maps: 2}, winner_take_all: {among: map}}
  cue: {kind: population.replay, size: 1, times: [[1ms]]}
links:
  light: {from: stimulus, to: eye.light}
  picture: {from: eye.picture, to: v1.picture}
  map: {from: v1.orientations, to: v4.orientations}
  up: {from: v4.spikes, to: pool.input, synapses: {kernel: {size: 3}, weight: {uniform: [4mV, 6mV]}, stdp: {rule: order, max: 10mV, a_plus: 0.2}}}
  cue: {from: cue.spikes, to: v4.facilitation, enabled: false}
protocol: [{name: learn, show: objects, learn: true}, {name: test, show: objects}]
record: [v4.spikes, pool.spikes, {signal: pool.weights, first: 1}]`

func TestV4DrivesAPopulationWhoseWeightsGoIntoTheBrain(t *testing.T) {
	learning := job(stream)
	learning.Save = filepath.Join(t.TempDir(), "saved.brain")
	learned := learning.Run(t)
	if fired := learned.Table("trials.csv").Where("phase", "test").Mean("pool.fired"); fired < 2 {
		t.Errorf("the population fired %v spikes a trial", fired)
	}
	lastWeights := func(r scenariotest.Results) []float64 {
		first := r.Table("trials.csv").Where("phase", "test")[0].Text("trial")
		return column(r.Table("traces.csv").Where("trial", first), "value")
	}
	loading := job(stream, "protocol=[{name: test, show: objects}]")
	loading.Load = learning.Save
	want := lastWeights(learned)
	near(t, "loaded", lastWeights(loading.Run(t)), want, 0)
	if len(want) != 12*9*2 || slices.Max(want) <= 6 {
		t.Errorf("%d weights, up to %v", len(want), slices.Max(want))
	}
}

func TestABrainIsRefusedOnOtherSynapses(t *testing.T) {
	saving := job(busy, "areas.net.size=50", "links.drive.synapses.stdp={max: 1mV}", "protocol.b.learn=true")
	saving.Save = filepath.Join(t.TempDir(), "saved.brain")
	saving.Run(t)
	refused(t, "learned on other synapses", busy, append(saving.Set, "brain="+saving.Save, "seed=2")...)
}

func TestAKernelsMapLearnsOnceFromItsStrongestCell(t *testing.T) {
	// Cell 1 hears senders 1 and 2 in its top row, and cell 0 only sender 1.
	r := scenariotest.Run(t, pair, "areas.in={kind: population.replay, shape: {rows: 2, columns: 3}, times: [[], [1ms], [1ms], [], [], [9ms]]}", "areas.cell.size=2",
		"links.drive.synapses={kernel: {size: 2}, weight: 10mV, stdp: {rule: order, max: 20mV, a_plus: 0.4, a_minus: 0.2}}", "protocol.run.learn=true", "record=[cell.weights]")
	near(t, "weights", traced(r, "cell.weights"), []float64{12, 12, 9, 9}, 1e-12)
}

func TestAPopulationModulatesV4(t *testing.T) {
	// Only the left of two cue cells fires, so V4's right six columns keep their times.
	latest := func(set ...string) (left, right float64) {
		r := scenariotest.Run(t, stream, append(set, "areas.cue.size=2")...)
		for _, row := range r.Table("spikes.csv").Where("area", "v4").Where("trial", r.Table("trials.csv").Where("phase", "test")[0].Text("trial")) {
			if int(row.Number("neuron"))%13 < 7 {
				left = max(left, row.Number("time_ms"))
			} else {
				right = max(right, row.Number("time_ms"))
			}
		}
		return left, right
	}
	left, right := latest()
	if cuedLeft, cuedRight := latest("links.cue.enabled=true"); min(left, right) <= 10 || cuedLeft != 10 || cuedRight <= 10 {
		t.Errorf("the last spikes came at %v and %v, and with the cue at %v and %v", left, right, cuedLeft, cuedRight)
	}
}

func TestLatencyTakesBitsFromTheStimulus(t *testing.T) {
	r := scenariotest.Run(t, `version: 1
stimuli: {words: {bits: "0101"}}
areas: {code: {kind: population.latency, earliest: 2ms}}
links: {show: {from: stimulus, to: code.map}}
protocol: [{name: test, show: words}]
record: [code.spikes]`)
	if got := spikesOf(r.Table("spikes.csv")); !slices.Equal(got, []string{"1 at 2", "3 at 2"}) {
		t.Errorf("got %v", got)
	}
}

func TestLatencyTurnsMapsIntoFirstSpikes(t *testing.T) {
	r := scenariotest.Run(t, stream, "areas.grey={kind: population.latency, earliest: 2ms, latest: 12ms, low: 0.25}", "areas.edges={kind: population.latency, earliest: 3ms}",
		"links.grey={from: eye.picture, to: grey.map}", "links.edges={from: v1.orientations, to: edges.map}",
		"record=[grey.spikes, edges.spikes, {signal: eye.picture, first: 1}, {signal: v1.orientations, first: 1}]")
	spikes, traces := r.Table("spikes.csv").Where("trial", "0"), r.Table("traces.csv").Where("trial", "0")
	got, want := make([]float64, 900), make([]float64, 900)
	for _, row := range spikes.Where("area", "grey") {
		got[int(row.Number("neuron"))] = row.Number("time_ms")
	}
	for pixel, grey := range column(traces.Where("signal", "eye.picture"), "value") {
		if grey > 0.25 {
			want[pixel] = 2 + 10*(1-grey)/0.75
		}
	}
	near(t, "greys", got, want, 1e-6)
	codes := make([]float64, 15*15)
	for _, neuron := range column(spikes.Where("area", "edges").Where("time_ms", "3"), "neuron") {
		codes[int(neuron)%len(codes)] = 1 + math.Floor(neuron/float64(len(codes)))
	}
	near(t, "codes", codes, column(traces.Where("signal", "v1.orientations"), "value"), 0)
}
