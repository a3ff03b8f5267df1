package memory_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestMemoryGivesTheRecomputedFigure10(t *testing.T) {
	trials := scenariotest.Run(t, "ctor-memory", "record=null").Table("trials.csv")
	fixture.Within(t, "MLE's BCR", trials.Where("condition", "mle").Mean("it.bcr"), 0.675, 4*0.004)
	fixture.Within(t, "MAP's BCR", trials.Where("condition", "map").Mean("it.bcr"), 0.989, 4*0.0013)
	fixture.Within(t, "MAP's SCR", trials.Where("condition", "map").Mean("it.scr"), 0.838, 4*0.012)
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
	fixture.Within(t, "the worst error", worstError(taught, [4]float64{0.65, 0.2, 0.1, 0.05}), 0, 0.015)
	loaded := scenariotest.Run(t, listening, clearer, "protocol=[{name: test, show: object}]", fixture.InYAML("brain", brain))
	if got, want := fixture.Traced(loaded.Table("traces.csv"), "memory.channel"), fixture.Traced(taught.Table("traces.csv").Where("trial", "167"), "memory.channel"); got != want {
		t.Errorf("loaded %s, not %s", got, want)
	}
	fixture.Within(t, "the entries", loaded.Table("trials.csv").Mean("memory.entries"), 167, 0)
}
