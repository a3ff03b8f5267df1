package experiment_test

import (
	"math"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/retina"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestLabelsRecurAsOftenAsAskedAndPairsSurviveAnyOrder(t *testing.T) {
	trials := scenariotest.Run(t, `
version: 1
stimuli: {objects: {draw_bits: {length: 3, count: 8}}}
areas: {eye: {kind: retina}}
protocol: [{name: test, show: objects, repeats: 250, recur: 0.8}]
conditions: {often: {}, again: {areas.eye.size: 5}, never: {protocol.test.recur: 0}}
`).Table("trials.csv")
	shown := map[string]string{}
	for condition, want := range map[string]float64{"often": 0.8, "never": 0} {
		rows, pairs, repeated := trials.Where("condition", condition), map[string]bool{}, 0.0
		for i, row := range rows {
			pair, label := row.Text("pair"), row.Text("label")
			if other, seen := shown[pair]; seen && other != label {
				t.Fatalf("pair %s shows both %s and %s", pair, other, label)
			}
			shown[pair], pairs[pair] = label, true
			if i > 0 && label == rows[i-1].Text("label") {
				repeated++
			}
		}
		if len(pairs) != 2000 || math.Abs(repeated/2000-want) > 0.03 {
			t.Errorf("%s: %d pairs, and %v repetitions", condition, len(pairs), repeated)
		}
	}
	again := trials.Where("condition", "again")
	for i, row := range trials.Where("condition", "often") {
		if row.Text("pair") != again[i].Text("pair") {
			t.Fatalf("the conditions part at trial %d", i)
		}
	}
}
