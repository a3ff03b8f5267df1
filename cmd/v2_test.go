package cmd

import (
	"slices"
	"strconv"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// kernelsOf returns, for each of V2's maps, which synapses are strong once it has studied some pictures.
func kernelsOf(t *testing.T, pictures, condition string, repeats int) (kernels [8][]int) {
	set := []string{
		"areas.v4=null", "areas.it=null", "answer=null", "links.v1-v4=null", "links.v4-it=null", "links.upkeep=null", "links.v2-v4=null",
		"stimuli.objects=" + pictures, "stimuli.study.views=null", "stimuli.probe={of: objects, labels: {first: 1}, first: 1}", "protocol.study.repeats=" + strconv.Itoa(repeats),
	}
	job := scenariotest.Job{Scenario: "v2-features", Options: scenarios.Options{Set: set, Conditions: []string{condition}}}
	rows := job.Run(t).Table("traces.csv")
	for i, row := range rows[len(rows)-8*200:] {
		if row.Number("value") > 0.5 {
			kernels[i/200] = append(kernels[i/200], i%200)
		}
	}
	return kernels
}

func TestV2LearnsWhatItIsShown(t *testing.T) {
	const objects, places = "{draw: {what: objects, count: 1}}", 25
	learned := kernelsOf(t, objects, "learned", 4)
	for m, kernel := range learned {
		if len(kernel) < 12 || len(kernel) > 2*places || slices.ContainsFunc(learned[:m], func(other []int) bool { return slices.Equal(other, kernel) }) {
			t.Errorf("map %d is not a selective feature of its own: %v", m, kernel)
		}
	}
	if untrained := kernelsOf(t, objects, "untrained", 1); len(untrained[0]) != 200 {
		t.Errorf("without learning, %d synapses are strong, not all", len(untrained[0]))
	}
	// Codes 1 and 5 are vertical, and 3 and 7 horizontal.
	for angle, want := range map[string]int{"0deg": 0, "90deg": 2} {
		taught := 0
		for _, kernel := range kernelsOf(t, "{draw: {what: grating, size: 100, wavelength: 12, angles: "+angle+"}}", "learned", 20) {
			if len(kernel) < 200 {
				taught++
				if slices.ContainsFunc(kernel, func(synapse int) bool { return synapse/places%4 != want }) {
					t.Errorf("a grating at %s taught other orientations: %v", angle, kernel)
				}
			}
		}
		if taught == 0 {
			t.Errorf("a grating at %s taught nothing", angle)
		}
	}
}
