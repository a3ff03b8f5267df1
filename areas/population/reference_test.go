package population_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/population"
	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func column(rows scenariotest.Rows, name string) (values []float64) {
	for _, row := range rows {
		values = append(values, row.Number(name))
	}
	return values
}

func spikeTimes(r scenariotest.Results) []float64 { return column(r.Table("spikes.csv"), "time_ms") }

func traced(r scenariotest.Results, signal string) []float64 {
	return column(r.Table("traces.csv").Where("signal", signal), "value")
}

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestEverySpikeMatchesNEST(t *testing.T) {
	for _, name := range []string{"jump", "current"} {
		var got, want [60][]float64
		for _, row := range scenariotest.Run(t, "testdata/lif-"+name+".yaml").Table("spikes.csv") {
			got[int(row.Number("neuron"))] = append(got[int(row.Number("neuron"))], row.Number("time_ms"))
		}
		file, err := os.ReadFile("testdata/" + name + "/expected-spikes.csv")
		must(t, err)
		must(t, table.Read(file, []string{"neuron", "time_ms"}, func(row table.Row) error {
			neuron, _ := row.Index("neuron")
			at, err := row.Number("time_ms")
			want[neuron] = append(want[neuron], at)
			return err
		}))
		for neuron := range want {
			near(t, fmt.Sprint(name, " neuron ", neuron), got[neuron], want[neuron], 1e-8)
		}
	}
}

type brian2 struct {
	Spikes map[string][]float64
	STDP   map[string]struct {
		Trains    [][]int
		Strengths []float64
	}
}

func readBrian2(t *testing.T) (b brian2) {
	file, err := os.ReadFile("testdata/brian2.json")
	must(t, err)
	must(t, json.Unmarshal(file, &b))
	return b
}

func TestIzhikevichAndAdExMatchBrian2(t *testing.T) {
	for kind, current := range map[string]string{"izhikevich": "10", "adex": "1nA"} {
		for _, method := range []string{"rk4", "euler"} {
			want := readBrian2(t).Spikes[kind+" "+method]
			for i := range want {
				want[i] += 0.1 // Brian2 labels a spike with the start of its step.
			}
			r := scenariotest.Run(t, fmt.Sprintf(`version: 1
areas: {cell: {kind: population.%s, size: 1, method: %s, current: {amplitude: %s, from: 20ms, until: 420ms}}}
protocol: [{name: run, duration: 500ms}]
record: [cell.spikes]`, kind, method, current))
			near(t, kind+" "+method, spikeTimes(r), want, 1e-9)
			if len(want) < 5 {
				t.Errorf("%s %s: only %d spikes are expected", kind, method, len(want))
			}
		}
	}
}

// taught is a cell that fires exactly when its teacher does, with plastic synapses from other replayed cells.
const taught = `version: 1
areas:
  senders: {kind: population.replay, size: 1, times: [[10ms]]}
  teacher: {kind: population.replay, size: 1, times: [[20ms]]}
  cell: {kind: population.lif, size: 1, tau: 0.1ms, refractory: 0.5ms}
links:
  plastic:
    from: senders.spikes
    to: cell.input
    delay: 1ms
    synapses: {connect: all-to-all, weight: 1mV, delay: 2ms, stdp: {max: 2mV, a_plus: 0.1, a_minus: 0.06, tau_plus: 15ms, tau_minus: 25ms}}
  teach: {from: teacher.spikes, to: cell.input, synapses: {connect: one-to-one, weight: 50mV}}
protocol: [{name: run, duration: 500ms, learn: true}]
record: [cell.weights]`

func timesOf(trains ...[]int) string {
	text := strings.NewReplacer("] [", "ms], [", " ", "ms, ", "]]", "ms]]")
	return text.Replace(fmt.Sprint(trains))
}

func TestSTDPMatchesBrian2(t *testing.T) {
	for _, rule := range []string{"additive", "multiplicative"} {
		b := readBrian2(t).STDP[rule]
		var want []float64
		for _, x := range b.Strengths {
			want = append(want, 2*x)
		}
		for _, grid := range []string{"exact", "0.1ms"} {
			r := scenariotest.Run(t, taught, "areas.cell.grid="+grid, "links.plastic.synapses.stdp.rule="+rule, "areas.senders.size=4",
				"areas.senders.times="+timesOf(b.Trains[:4]...), "areas.teacher.times="+timesOf(b.Trains[4]))
			near(t, rule+" "+grid, traced(r, "cell.weights"), append(want, 50), 1e-12)
		}
	}
}
