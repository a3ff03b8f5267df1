package it_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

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
		fixture.Within(t, link+" after the frame", right("after", 0, 60), right("cut", 0, 60), 0)
		fixture.Within(t, link+" before it arrives", right("late", 0, 15), right("cut", 0, 15), 0.02)
		if later := right("late", 35, 60); later < 0.85 {
			t.Errorf("%s: only %v of later bits are right", link, later)
		}
	}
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
		fixture.Within(t, condition+"'s steps", rows.Mean("it.steps"), want[0], 4*0.5/math.Sqrt(float64(dictionaries)))
		fixture.Within(t, condition+"'s accuracy", rows.Mean("correct"), want[1], 4*math.Sqrt((1-want[1])/float64(len(rows)))+0.0005)
	}
}

func TestCommitmentTakesTheReferencesTime(t *testing.T) { checkReactionTimes(t, 2) }
