//go:build long

package it_test

import (
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
)

func TestLongTheStreamNamesFacesOnPhotographs(t *testing.T) {
	r := onPhotographs(t, "ventral-stream", "orl")
	for _, condition := range []string{"feedforward", "whole", "no-feedback", "no-priors", "no-v1-gain", "no-v4-gain"} {
		trials, best := fixture.TestTrials(r, condition), 0.0
		for _, trial := range trials {
			if trial.Text("best") == trial.Text("label") {
				best += 1 / float64(len(trials))
			}
		}
		if correct := trials.Mean("correct"); correct < 0.8 || best < 0.8 {
			t.Errorf("%s: %.3f of the decisions are right, and %.3f of the leading labels", condition, correct, best)
		}
	}
}
