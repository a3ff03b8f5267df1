package cmd

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// learners has links that carry spikes while learning, that are silent then, and that start at an output which is
// only worked out if it is heard.
const learners = `version: 1
stimuli:
  objects: {draw: {what: objects, count: 2, size: 24}, labels: {first: 2}}
  study: {of: objects, views: 1}
  probe: {of: objects, except: study, noise: 0.05}
areas:
  eye: {kind: retina, size: 24}
  v1: {kind: v1.gabor}
  v4: {kind: v4.features}
  it: {kind: it.objects, threshold: 0.1}
  memory: {kind: memory}
  late: {kind: population.replay, size: 1, times: [[150ms]]}
  code: {kind: population.latency, step: 5ms}
  cells: {kind: population.lif, size: 2}
links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: v1.picture}
  v1-v4: {from: v1.orientations, to: v4.orientations}
  v4-it: {from: v4.spikes, to: it.spikes, delay: 4ms}
  upkeep: {from: v4.disposals, to: it.disposals, delay: 4ms}
  feedback: {from: it.hypothesis, to: v4.modulation, delay: 4ms}
  believed: {from: it.posterior, to: memory.posterior}
  expected: {from: memory.expected, to: it.expected, delay: 1ms}
  lazy: {from: v4.responses, to: code.map, enabled: false}
  coded: {from: code.spikes, to: cells.input, delay: 1ms, synapses: {connect: all-to-all, weight: 1mV, stdp: {max: 2mV}}}
  cue: {from: late.spikes, to: cells.input, delay: 1ms, synapses: {connect: all-to-all, weight: 1mV, stdp: {max: 40mV}}}
answer: it
evidence: true
protocol:
  - {name: study, show: study, learn: true, duration: 120ms}
  - {name: test, show: probe, duration: 200ms}
record: [cells.weights]
`

var changes = []string{
	"links.cue.synapses.weight: 30mV", "links.cue.enabled: false", "links.cue.delay: 5ms", "links.coded.synapses.weight: 2mV",
	"links.lazy.enabled: true", "links.feedback.enabled: false", "links.feedback.delay: 14ms", "links.v4-it.off: {from: 20ms}",
	"areas.v4.modulation: blind", "areas.v4.keep: 8", "areas.it.shift: 1", "areas.late.times: [[50ms]]", "areas.memory.persistence: 0.1",
	"stimuli.study.noise: 0.1", "stimuli.probe.noise: 0.2", "protocol.study.repeats: 2", "protocol.test.learn: true", "seed: 2",
}

// outcomes lists all that a folder says of each condition's trials, but for their numbers.
func outcomes(t *testing.T, folder *results.Folder) map[string][]string {
	reader, err := folder.Read()
	if err != nil {
		t.Fatal(err)
	}
	all, conditionOf := map[string][]string{}, map[int]string{}
	for trial := reader.Peek(); trial != nil; trial = reader.Peek() {
		conditionOf[trial.Number] = trial.Condition
		trial.Number, trial.Pair = 0, 0
		all[trial.Condition] = append(all[trial.Condition], fmt.Sprint(*trial))
		reader.Skip()
	}
	err = folder.EachSamples(func(trial int, samples []results.Sample) error {
		all[conditionOf[trial]] = append(all[conditionOf[trial]], fmt.Sprint(samples))
		return nil
	})
	if closed := reader.Close(); err != nil || closed != nil {
		t.Fatal(err, closed)
	}
	return all
}

func inShards(t *testing.T, scenario string, shards int) *results.Folder {
	loaded, err := scenarios.Load(scenariotest.File(t, scenario), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := experiment.Prepare(loaded, 1)
	if err != nil {
		t.Fatal(err)
	}
	options := experiment.Options{LearningCache: t.TempDir()}
	if err := plan.Teach(t.Context(), shards, options); err != nil {
		t.Fatal(err)
	}
	var paths []string
	for i := range shards {
		options.Out = t.TempDir()
		options.Shard = &results.Shard{Index: i, Of: shards}
		if _, err := plan.Run(t.Context(), options); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, options.Out)
	}
	opened, err := results.OpenShards(paths)
	if err != nil {
		t.Fatal(err)
	}
	folder, err := opened.Merge(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestAVariantGivesTheSameTrialsAloneBesideOthersAndInAShard(t *testing.T) {
	some := rapid.SliceOfNDistinct(rapid.SampledFrom(changes), 0, 2, rapid.ID)
	for example := range len(changes) {
		// Each change is tried by itself beside the scenario as it stands, and beside random others.
		conditions := [][]string{nil, {changes[example]}, some.Example(example), some.Example(-1 - example)}
		if example%2 == 1 {
			slices.Reverse(conditions)
		}
		scenario := learners + "conditions:\n"
		for i, own := range conditions {
			scenario += fmt.Sprintf("  c%d: {%s}\n", i, strings.Join(own, ", "))
		}
		if example%3 == 0 { // Without memory, trials run in parallel on shared state.
			scenario = strings.NewReplacer("memory: {kind: memory}", "memory: {kind: retina}", "areas.memory.persistence: 0.1", "areas.memory.size: 3",
				"believed: {", "# {", "expected: {", "# {").Replace(scenario)
		}
		together := outcomes(t, scenariotest.Run(t, scenario).Folder)
		if sharded := outcomes(t, inShards(t, scenario, 2+example%3)); !maps.EqualFunc(together, sharded, slices.Equal) {
			t.Errorf("%q differ in shards", conditions)
		}
		for i := range conditions {
			name := fmt.Sprint("c", i)
			job := scenariotest.Job{Scenario: scenario, Options: scenarios.Options{Conditions: []string{name}}}
			if alone := outcomes(t, job.Run(t).Folder)[name]; len(alone) == 0 || !slices.Equal(alone, together[name]) {
				t.Errorf("%s of %q differs alone:\n%q\n%q", name, conditions, alone, together[name])
			}
		}
	}
}
