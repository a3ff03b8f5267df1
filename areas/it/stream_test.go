package it_test

import (
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestAPicturesFeaturesAreUntangled(t *testing.T) {
	trials := scenariotest.Run(t, "ctor-pictures", fixture.FewObjects("12", "sweep={params.noise: [0.1, 1]}", "areas.eye.size=64")...).Table("trials.csv").Where("phase", "test")
	clean, noisy := trials.Where("params.noise", "0.1"), trials.Where("params.noise", "1")
	if clean.Mean("it.bcr") != 1 || noisy.Mean("it.bcr") > 0.8 || clean.Mean("correct") < 0.75 {
		t.Errorf("bits right: %v, and %v in noise; pictures named: %v", clean.Mean("it.bcr"), noisy.Mean("it.bcr"), clean.Mean("correct"))
	}
}
