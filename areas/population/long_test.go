//go:build long

package population_test

import (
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
