package areas_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestMemoryGivesTheRecomputedFigure10(t *testing.T) {
	trials := scenariotest.Run(t, "ctor-memory", "record=null").Table("trials.csv")
	within(t, "MLE's BCR", trials.Where("condition", "mle").Mean("it.bcr"), 0.675, 4*0.004)
	within(t, "MAP's BCR", trials.Where("condition", "map").Mean("it.bcr"), 0.989, 4*0.0013)
	within(t, "MAP's SCR", trials.Where("condition", "map").Mean("it.scr"), 0.838, 4*0.012)
}

func TestALatePriorAffectsOnlyLaterCodewords(t *testing.T) {
	for _, link := range []string{"priors", "trace"} {
		trials := scenariotest.Run(t, "ctor-memory", "record=null", "protocol.test.repeats=200",
			fmt.Sprintf("conditions={cut: {}, late: {links.%[1]s.enabled: true, links.%[1]s.delay: 70ms}, after: {links.%[1]s.enabled: true, links.%[1]s.delay: 100ms}}", link)).Table("trials.csv")
		right := func(condition string, from, to int) (share float64) {
			for _, row := range trials.Where("condition", condition) {
				for k := from; k < to; k++ {
					if row.Text("best")[k] == row.Text("label")[k] {
						share += 1 / float64(200*(to-from))
					}
				}
			}
			return share
		}
		within(t, link+" after the frame", right("after", 0, 60), right("cut", 0, 60), 0)
		within(t, link+" before it arrives", right("late", 0, 15), right("cut", 0, 15), 0.02)
		if later := right("late", 35, 60); later < 0.85 {
			t.Errorf("%s: only %v of later bits are right", link, later)
		}
	}
}

// attended sends every projection of Fig. 1, in a stream without noise.
const attended = `
version: 1
stimuli: {objects: {bits: ["1100", "1101", "1110"]}}
areas:
  v1: {kind: v1.encoder, rate_code: {high: 40Hz, low: 0Hz, poisson: false}}
  v4: {kind: v4.channel, table: &table [[0.9, 0.1], [0.1, 0.9]]}
  it: {kind: it.decoder, channel: [[0.1, 0.9], [0.9, 0.1]]}
  parser: {kind: it.interleaver}
  memory: {kind: memory}
  attention: {kind: attention, gain: 2, channel: *table, quality: 50, features: [[1, 3], [2, 4]], distinct: 1}
links:
  light: {from: stimulus, to: v1.bits, delay: 5ms}
  tangled: {from: v1.codewords, to: v4.codewords}
  received: {from: v4.symbols, to: it.symbols}
  untangled: {from: it.percept, to: parser.percept}
  parsed: {from: parser.parsed, to: memory.percept}
  declared: {from: it.category, to: attention.category, delay: 10ms}
  gain: {from: attention.gain, to: v1.gain}
  counting: {from: attention.counting, to: v1.counting}
  quality: {from: attention.quality, to: v4.quality}
  table: {from: attention.channel, to: it.channel}
  ranking: {from: attention.ranking, to: parser.ranking}
  compression: {from: attention.compression, to: memory.compression}
  gate: {from: attention.gate, to: memory.gate}
answer: it
protocol: [{name: study, show: objects, learn: unlabelled}, {name: test, show: objects}]
record: [v1.codewords, memory.dictionary]
`

func TestEachProjectionOfAttentionActsAndCanBeCut(t *testing.T) {
	for _, c := range []struct {
		set        []string
		sent, kept string
	}{
		{nil, "111010110011", "11001110"},
		{[]string{"links.gain.enabled=false"}, "000000000000", "0000"},
		{[]string{"links.gain.delay=7ms", "areas.attention.retain=0"}, "000000110011", ""},
		{[]string{"areas.attention.width=0.1", "areas.attention.retain=0"}, "010010010010", ""},
		{[]string{"links.gain.enabled=false", "areas.attention.window=100ms"}, "111010110011", "11001110"},
		{[]string{"areas.attention.thresholds=[1, 9, 9]", "areas.attention.retain=0"}, "100000100000", ""},
		{[]string{"links.ranking.enabled=false"}, "111010110011", "110011011110"},
		{[]string{"links.compression.enabled=false"}, "111010110011", "110011011110"},
		{[]string{"areas.attention.retain=1"}, "111010110011", "10001010"},
		{[]string{"areas.attention.retain=1", "links.gate.enabled=false"}, "111010110011", "11001110"},
		{[]string{"areas.attention.when={category: 3, retain: 0}"}, "111010110011", "1100"},
		{[]string{"areas.attention.when={category: 3, retain: 0}", "links.declared.enabled=false"}, "111010110011", "11001110"},
	} {
		traces, kept := scenariotest.Run(t, attended, c.set...).Table("traces.csv").Where("trial", "3"), ""
		if slices.ContainsFunc(traces, func(r scenariotest.Row) bool { return r.Text("signal") == "memory.dictionary" }) {
			kept = traced(traces, "memory.dictionary")
		}
		if sent := traced(traces, "v1.codewords"); sent != c.sent || kept != c.kept {
			t.Errorf("%v: sent %s and kept %s, not %s and %s", c.set, sent, kept, c.sent, c.kept)
		}
	}
	mean := func(measure string, set ...string) float64 {
		return scenariotest.Run(t, attended, set...).Table("trials.csv").Mean(measure)
	}
	within(t, "the SCR with the wrong table", mean("it.scr", "links.table.enabled=false"), 0, 0)
	within(t, "the attended entropy", mean("v4.entropy"), 0, 1e-9)
	within(t, "the unattended entropy", mean("v4.entropy", "links.quality.enabled=false"), 0.469, 1e-3)
}

const listening = `
version: 1
extends: ctor-rates
sweep: null
conditions: null
stimuli: {object: {draw_bits: {pattern: null, count: 167}}}
areas:
  memory: {kind: memory, channel: [[0.31, 0.27, 0.23, 0.19], [0.19, 0.23, 0.27, 0.31]]}
  it: {channel: null}
links:
  untangled: {from: it.percept, to: memory.percept, delay: 10ms}
  table: {from: memory.channel, to: it.channel, delay: 10ms}
protocol: [{name: study, show: object, learn: unlabelled}, {name: test, show: object}]
record: [{signal: memory.channel, first: 1}]
`

// worstError is that of the table learned from 30,060 symbols.
func worstError(r scenariotest.Results, row [4]float64) (worst float64) {
	for i, learned := range r.Table("traces.csv").Where("trial", "167") {
		worst = max(worst, math.Abs(learned.Number("value")-row[min(i, 7-i)]))
	}
	return worst
}

func TestWhatMemoryLearnsGoesIntoABrain(t *testing.T) {
	const clearer = "params.channel=[[0.65, 0.2, 0.1, 0.05], [0.05, 0.1, 0.2, 0.65]]"
	brain := filepath.Join(t.TempDir(), "a.brain")
	taught := scenariotest.Job{Scenario: listening, Options: scenarios.Options{Set: []string{clearer}}, Save: brain}.Run(t)
	within(t, "the worst error", worstError(taught, [4]float64{0.65, 0.2, 0.1, 0.05}), 0, 0.015)
	loaded := scenariotest.Run(t, listening, clearer, "protocol=[{name: test, show: object}]", inYAML("brain", brain))
	if got, want := traced(loaded.Table("traces.csv"), "memory.channel"), traced(taught.Table("traces.csv").Where("trial", "167"), "memory.channel"); got != want {
		t.Errorf("loaded %s, not %s", got, want)
	}
	within(t, "the entries", loaded.Table("trials.csv").Mean("memory.entries"), 167, 0)
}

// checkReactionTimes averages over dictionaries, whose means differ with a deviation of half a step.
func checkReactionTimes(t *testing.T, dictionaries int) {
	trials := scenariotest.Run(t, fmt.Sprintf(`
version: 1
extends: ctor-reaction-time
params: {draw: 1}
seed: $draw
stimuli: {objects: {draw_bits: {seed: $draw}}}
sweep: {params.draw: {from: 1, to: %d, step: 1}}
evidence: false
`, dictionaries), "protocol.test.repeats=40").Table("trials.csv").Where("phase", "test")
	for condition, want := range map[string][2]float64{
		"feedforward": {17.5, 0.994}, "memory": {11.3, 0.995}, "memory-misled": {17.8, 0.975}, "attention": {7.0, 0.997}, "both": {5.9, 0.998},
	} {
		rows := trials.Where("condition", condition)
		t.Log(condition, rows.Mean("it.steps"), rows.Mean("correct"))
		within(t, condition+"'s steps", rows.Mean("it.steps"), want[0], 4*0.5/math.Sqrt(float64(dictionaries)))
		within(t, condition+"'s accuracy", rows.Mean("correct"), want[1], 4*math.Sqrt((1-want[1])/float64(len(rows)))+0.0005)
	}
}

func TestCommitmentTakesTheReferencesTime(t *testing.T) { checkReactionTimes(t, 2) }
