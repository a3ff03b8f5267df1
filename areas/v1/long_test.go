//go:build long

package v1_test

import (
	"testing"

	_ "github.com/ventral-sim/ventral/areas/it"
	_ "github.com/ventral-sim/ventral/areas/retina"
	_ "github.com/ventral-sim/ventral/areas/v4"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestLongEitherV1FeedsV4InPlaceOfGaborCells(t *testing.T) {
	firstSpike := func(r scenariotest.Results) float64 { return r.Table("spikes.csv")[0].Number("time_ms") }
	run := func(v1 string) scenariotest.Results {
		return scenariotest.Run(t, "feedback-timing", "areas.v1="+v1, "conditions=null", "stimuli.probe.step=3", "record=[{signal: v4.spikes, first: 1}]")
	}
	gabor := firstSpike(run("{kind: v1.gabor}"))
	for v1, later := range map[string]float64{"{kind: v1.sns}": 20, "{kind: v1.hypercolumn, step: 1ms}": 30} {
		r, right := run(v1), 0
		near(t, "the delay of V4's first spike with "+v1, firstSpike(r)-gabor, later, 0)
		trials := r.Table("trials.csv").Where("phase", "test")
		for _, trial := range trials {
			if trial.Text("best") == trial.Text("label") {
				right++
			}
		}
		if 100*right < 70*len(trials) {
			t.Errorf("%s: the right one of 12 labels led in %d of %d trials", v1, right, len(trials))
		}
	}
}
