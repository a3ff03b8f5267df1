package population_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/retina"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

const inhibited = `version: 1
areas:
  in: {kind: population.replay, size: 1, times: [[10ms]]}
  cell: {kind: population.izhikevich, size: 1, grid: 1ms, start: -70mV}
links:
  inhibit: {from: in.spikes, to: cell.input, synapses: {connect: all-to-all, weight: -50mV}}
protocol: [{name: run, duration: 60ms}]
`

func TestInhibitionFiresNoCellAtAnyStep(t *testing.T) {
	for _, swept := range []string{
		"sweep.links.inhibit.synapses.weight=[-10mV, -17mV, -25mV, -50mV, -100mV]",
		"sweep.areas.cell.current=[{amplitude: -10}, {amplitude: -30}, {amplitude: -100}, {amplitude: -300}, {amplitude: -3000}]",
	} {
		r := scenariotest.Run(t, inhibited, swept, "sweep.areas.cell.grid=[0.1ms, 0.5ms, 1ms, 2ms, 5ms]", "sweep.areas.cell.method=[rk4, euler]")
		for _, row := range r.Table("trials.csv") {
			if row.Number("cell.fired") != 0 {
				t.Errorf("it fired: %v", row)
			}
		}
	}
}

func TestAnUnstableStepIsCutUntilItIsAccurate(t *testing.T) {
	for _, cell := range []string{
		"{kind: population.izhikevich, size: 1, start: -70mV}",
		"{kind: population.adex, size: 1, capacitance: 10pF}",
	} {
		after := func(grid string) float64 {
			r := scenariotest.Run(t, inhibited, "areas.cell="+cell, "areas.cell.grid="+grid, "links.inhibit.synapses.weight=-300mV", "record=cell.voltage")
			return r.Table("traces.csv").Where("time_ms", "11")[0].Number("value")
		}
		if coarse, fine := after("1ms"), after("1us"); math.Abs(coarse-fine) > 0.01 {
			t.Errorf("%s: 1 ms after the input, v is %v by one step and %v by a thousand", cell, coarse, fine)
		}
	}
}

const coded = `version: 1
areas:
  eye: {kind: retina, size: 3}
  code: {kind: population.latency, step: 2ms, low: 0.1, high: 1.1}
links:
  light: {from: stimulus, to: eye.light}
  map: {from: eye.picture, to: code.map}
protocol: [{name: look, show: p, duration: 30ms}]
record: [code.spikes]
`

func TestTheRoundingOfAGreyMovesNoSpikeToAnotherStep(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.pgm")
	if err := os.WriteFile(path, []byte("P2 3 3 10  9 8 7 6 5 4 3 2 1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, spike := range scenariotest.Run(t, coded, fmt.Sprintf("stimuli={p: {from: %q}}", path)).Table("spikes.csv") {
		got = append(got, spike.Text("time_ms"))
	}
	// The last grey equals low, and so does not fire.
	if fmt.Sprint(got) != "[4 6 8 10 12 14 16 18]" {
		t.Errorf("the cells fired at %v ms", got)
	}
}
