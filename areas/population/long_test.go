//go:build long

package population_test

import (
	"math"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestLongStandardNetworksFireAtTheirRates(t *testing.T) {
	for name, limits := range map[string][2]float64{"brunel": {31, 33}, "cuba": {5, 6.5}} {
		for _, grid := range timings {
			trials := scenariotest.Run(t, name, "params.grid="+grid).Table("trials.csv")
			for _, area := range []string{"exc", "inh"} {
				if rate := trials.Mean(area + ".rate_hz"); rate < limits[0] || rate > limits[1] {
					t.Errorf("%s, %s: %s fires at %v Hz", name, grid, area, rate)
				}
			}
		}
	}
}

func TestLongRunawayCellsAreStopped(t *testing.T) {
	refused(t, "ran away", pair, "links.drive.enabled=false", "areas.cell.tau=1us", "areas.cell.refractory=0ms", "areas.cell.current={amplitude: 1000V}")
}

// The limits allow for the wiring's chance around what Brian2 gives: 21.4 Hz, 38.0 Hz, and from 158 Hz to 11.1.
func TestLongNetworksWithEquationsFireAsInBrian2(t *testing.T) {
	for name, limits := range map[string][2]float64{"coba": {18, 25}, "cobahh": {35, 42}} {
		if rate := scenariotest.Run(t, name).Table("trials.csv").Mean("exc.rate_hz"); rate < limits[0] || rate > limits[1] {
			t.Errorf("%s fires at %v Hz", name, rate)
		}
	}
	rates := scenariotest.Run(t, "vogels").Table("traces.csv")
	if first, last := rates[0].Number("value"), rates[20:].Mean("value"); math.Abs(first-158) > 5 || math.Abs(last-11.1) > 1 {
		t.Errorf("vogels goes from %v Hz to %v", first, last)
	}
}

// Wang (2002, figure 5) has no errors at a coherence of 51.2%, and reaction times that about double from there to 3.2%.
// Brian2 gives 2.2 Hz at rest.
func TestLongWeakerMotionSlowsWangsNetwork(t *testing.T) {
	strong := scenariotest.Run(t, "wang-decision", "protocol.test.repeats=4", "protocol.test.duration=1.5s")
	weak := scenariotest.Run(t, "wang-decision", "protocol.test.repeats=4", "params.coherence=0.032", "protocol.test.duration=3s").Table("trials.csv")
	trials, rest := strong.Table("trials.csv"), strong.Table("traces.csv").Where("time_ms", "490").Mean("value")
	if ratio := (weak.Mean("decision_ms") - 500) / (trials.Mean("decision_ms") - 500); trials.Mean("correct") != 1 || ratio < 1.5 || ratio > 3 || math.Abs(rest-2.2) > 0.8 {
		t.Errorf("%v are right, weak motion takes %v times as long, and the rate at rest is %v Hz", trials.Mean("correct"), ratio, rest)
	}
}
