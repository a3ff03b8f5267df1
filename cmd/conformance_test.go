package cmd

import (
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/areatest"
)

const plasticCells = `version: 1
params: {kind: population.lif}
areas:
  noise: {kind: population.poisson, size: 20, rate: 200Hz}
  cue: {kind: population.replay, size: 2, times: [[1ms, 5ms], [3ms]]}
  cells: {kind: $kind, size: 5}
links:
  cue: {from: cue.spikes, to: cells.input, delay: 1ms, synapses: {connect: all-to-all, weight: 30mV}}
  drive: {from: noise.spikes, to: cells.input, delay: 1ms, synapses: {probability: 0.5, weight: 3mV, stdp: {max: 6mV}}}
protocol:
  - {name: learn, learn: true, duration: 20ms, repeats: 2}
  - {name: test, duration: 20ms, repeats: 2}
`

const searchingEye = `version: 1
stimuli:
  objects: {draw: {what: objects, count: 2, size: 64}, labels: {first: 2}}
  noisy: {of: objects, noise: 0.05, shift: 10}
areas:
  eye: {kind: retina, size: 64}
  search: {kind: attention.search, scene: 64, fovea: 32, most: 3}
  v1: {kind: v1.gabor}
  v4: {kind: v4.features}
  it: {kind: it.objects, threshold: 0.9}
links:
  light: {from: stimulus, to: eye.light}
  salience: {from: eye.picture, to: search.salience, delay: 20ms}
  saccade: {from: search.fixation, to: [eye.fixation, v4.saccade, it.saccade], delay: 1ms}
  optic: {from: eye.fovea, to: v1.picture, delay: 35ms}
  v1-v4: {from: v1.orientations, to: v4.orientations, delay: 20ms}
  v4-it: {from: v4.spikes, to: it.spikes, delay: 20ms}
  upkeep: {from: v4.disposals, to: it.disposals, delay: 20ms}
  seen: {from: it.evidence, to: search.seen, delay: 10ms}
  verdict: {from: it.decision, to: search.verdict, delay: 10ms}
  steering: {from: it.hypothesis, to: search.hypothesis, delay: 10ms}
protocol:
  - {name: study, show: objects, learn: true}
  - {name: test, show: noisy}
`

const classifiedPixels = `version: 1
stimuli:
  objects: {draw: {what: objects, count: 2, size: 16}, labels: {first: 2}, noise: 0.05}
areas:
  code: {kind: population.latency, step: 4ms}
  it: {kind: it.classifier}
links:
  light: {from: stimulus, to: code.map}
  code-it: {from: code.spikes, to: it.spikes, delay: 4ms}
protocol:
  - {name: study, show: objects, learn: true}
  - {name: test, show: objects}
`

const cellsWithEquations = `version: 1
stimuli:
  objects: {draw: {what: objects, count: 2, size: 16}, labels: {first: 2}, noise: 0.05}
areas:
  eye: {kind: retina, size: 16}
  v1: {kind: v1.gabor}
  cells:
    kind: population.equations
    shape: {rows: 3, columns: 3, maps: 2}
    grid: 1ms
    equations: |
      dv/dt = (g + seen + lateral - v) / (5*ms) + 0.1*xi/sqrt(ms) : 1 (unless refractory)
      dg/dt = -g / (5*ms) : 1
      bias : 1 (learned)
      seen : 1
      lateral : 1
    threshold: v > 1 + bias
    reset: v = 0; bias += 0.01
    refractory: 2ms
    background: {rate: 100Hz, on_pre: g += rand()}
    choice: {evidence: v, bound: 0.8, pool: 9}
links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: v1.picture, delay: 2ms}
  map: {from: v1.orientations, to: cells.seen, delay: 1ms, synapses: {condition: distance < 1, weight: 0.1}}
  lateral: {from: cells.v, to: cells.lateral, delay: 3ms, synapses: {connect: all-to-all, weight: -0.01}}
  kernel:
    from: v1.spikes
    to: cells.input
    synapses:
      kernel: {size: 4, stride: 2}
      delay: 4*rand()*ms
      weight: 0.3*rand()
      equations: "w : 1 (learned, shared); dtrace/dt = -trace / (9*ms) : 1 (event-driven)"
      on_pre: g += w; trace += 1
      on_post: w += 0.01*trace
protocol:
  - {name: study, show: objects, learn: true, duration: 15ms}
  - {name: test, show: objects, duration: 15ms}
`

// conformanceCases has, for each kind, a scenario and then values to set in it.
func conformanceCases() map[string][]string {
	stream := []string{"feedback-timing", "conditions=null", "areas.eye.size=32", "stimuli.objects={draw: {what: objects, count: 3, size: 32}, labels: {first: 2}}", "stimuli.study.views=2", "stimuli.probe.noise=0.02"}
	// With latencies, spikes wait inside V1, and with gain each at its own time.
	attended := append([]string{"ventral-stream", "areas.it.threshold=0.1"}, stream[1:]...)
	sheets := []string{"orientation-tuning", "sweep=null", "params.angle=[0deg, 90deg]", "protocol.test.duration=35ms"}
	scan := []string{"contour-scan", "areas.gaze.budget=0.02", "stimuli.pictures={draw: {what: objects, count: 1, size: 243}, labels: {first: 2}}"}
	example := []string{"ctor-example"}
	reaction := []string{"ctor-reaction-time", "conditions=null", "stimuli.objects.draw_bits={length: 12, count: 3}", "protocol.test.repeats=2"}
	cycling := append([]string{"recurrent-timing", "areas.eye.span=75ms", "areas.decision.deadline=170ms", "areas.it.fires_at=0.05"}, stream[1:]...)
	coloured := append(slices.Clone(cycling), "params.colour=true", "params.readout=true", "protocol.test.task={foils: 1}")
	return map[string][]string{
		"retina.cycles": coloured, "v1.cycles": coloured, "v4.cycles": coloured, "it.cycles": coloured, "router": cycling, "decision": cycling,
		"it.classifier": {classifiedPixels},
		"retina":        {searchingEye}, "v1.gabor": attended, "v4.features": stream, "it.objects": stream,
		"v1.domain": sheets, "v1.hypercolumn": sheets, "v1.sns": scan, "attention.gaze": scan, "attention.search": {searchingEye},
		"v1.encoder": reaction, "v4.channel": reaction, "it.decoder": reaction, "memory": reaction,
		"it.interleaver": example, "attention": example,
		"population.poisson": {plasticCells}, "population.replay": {plasticCells}, "population.lif": {plasticCells},
		"population.izhikevich": {plasticCells, "params.kind=population.izhikevich"},
		"population.adex":       {plasticCells, "params.kind=population.adex"},
		"population.equations":  {cellsWithEquations},
		"population.latency":    append([]string{"v2-features", "areas.v2.side=6"}, stream[1:]...),
	}
}

func TestEveryBuiltInKindConforms(t *testing.T) {
	cases := conformanceCases()
	for _, kind := range areas.Names() {
		t.Run(kind, func(t *testing.T) {
			if cases[kind] == nil {
				t.Fatal("it has no case; add one to conformanceCases")
			}
			t.Parallel()
			if undeclared := scenarios.DescribeKind(areas.Lookup(kind)).Undeclared; undeclared != nil {
				t.Errorf("its trials cannot be saved, since %q have no tag", undeclared)
			}
			areatest.Check(t, kind, cases[kind][0], cases[kind][1:]...)
		})
	}
}
