package attention_test

import (
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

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
			kept = fixture.Traced(traces, "memory.dictionary")
		}
		if sent := fixture.Traced(traces, "v1.codewords"); sent != c.sent || kept != c.kept {
			t.Errorf("%v: sent %s and kept %s, not %s and %s", c.set, sent, kept, c.sent, c.kept)
		}
	}
	mean := func(measure string, set ...string) float64 {
		return scenariotest.Run(t, attended, set...).Table("trials.csv").Mean(measure)
	}
	fixture.Within(t, "the SCR with the wrong table", mean("it.scr", "links.table.enabled=false"), 0, 0)
	fixture.Within(t, "the attended entropy", mean("v4.entropy"), 0, 1e-9)
	fixture.Within(t, "the unattended entropy", mean("v4.entropy", "links.quality.enabled=false"), 0.469, 1e-3)
}
