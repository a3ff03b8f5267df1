package population_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// This file and checkpoint_test.go have a test for each fault that users of other simulators have met.

var timings = []string{"exact", "0.1ms"}

// busy is a recurrent network, large enough to run in parts, with spikes always in flight.
const busy = `version: 1
params: {grid: exact}
areas:
  noise: {kind: population.poisson, size: 50, rate: 100Hz}
  net: {kind: population.lif, size: 2100, grid: $grid, start: {uniform: [-65mV, -50mV]}, background: {rate: 1kHz, weight: 0.7mV}}
links:
  drive: {from: noise.spikes, to: net.input, delay: 3ms, synapses: {probability: 0.05, weight: {uniform: [0mV, 1mV]}, delay: {uniform: [0ms, 4ms]}}}
  loop: {from: net.spikes, to: net.input, delay: 1.5ms, synapses: {indegree: 10, weight: -0.5mV}}
protocol: [{name: b, duration: 30ms}]
record: [net.spikes]`

// pair is one replayed cell that drives one integrate-and-fire cell.
const pair = `version: 1
areas:
  in: {kind: population.replay, size: 1, times: [[1ms]]}
  cell: {kind: population.lif, size: 1, rest: 0mV, reset: 0mV, threshold: 10mV}
links:
  drive: {from: in.spikes, to: cell.input, synapses: {connect: all-to-all, weight: 10mV}}
protocol: [{name: run, duration: 100ms}]
record: [cell.spikes]`

func job(scenario string, set ...string) scenariotest.Job {
	return scenariotest.Job{Scenario: scenario, Options: scenarios.Options{Set: set}}
}

func refused(t *testing.T, want, scenario string, set ...string) {
	t.Helper()
	_, err := job(scenario, set...).Try(t)
	if _, bad := errors.AsType[*scenarios.InputError](err); !bad || !strings.Contains(err.Error(), want) {
		t.Errorf("%v: got %v, want bad input with %q", set, err, want)
	}
}

func spikesOf(rows scenariotest.Rows) (spikes []string) {
	for _, row := range rows {
		spikes = append(spikes, row.Text("neuron")+" at "+row.Text("time_ms"))
	}
	return spikes
}

func TestAnyNumberOfWorkersGivesOneFingerprint(t *testing.T) {
	for _, grid := range timings {
		var prints []string
		for _, workers := range []int{1, 2, 8} {
			j := job(busy, "params.grid="+grid)
			j.Workers = workers
			r := j.Run(t)
			prints = append(prints, r.Fingerprint)
			if r.Table("trials.csv").Mean("net.fired") < 500 || prints[0] != r.Fingerprint {
				t.Errorf("%s: fingerprints %v, with %v spikes", grid, prints, r.Table("trials.csv").Mean("net.fired"))
			}
		}
	}
}

func TestATrialAfterAnotherEqualsItAlone(t *testing.T) {
	for _, grid := range timings {
		alone := scenariotest.Run(t, busy, "params.grid="+grid)
		after := scenariotest.Run(t, busy, "params.grid="+grid, "protocol=[{name: a, duration: 10ms}, {name: b, duration: 30ms}]")
		if !slices.Equal(spikesOf(alone.Table("spikes.csv")), spikesOf(after.Table("spikes.csv").Where("trial", "1"))) {
			t.Errorf("%s: the earlier trial left a trace", grid)
		}
	}
}

func TestRecordingChangesNoSpike(t *testing.T) {
	for _, grid := range timings {
		bare := scenariotest.Run(t, busy, "params.grid="+grid)
		watched := scenariotest.Run(t, busy, "params.grid="+grid, "areas.net.sample=0.7ms", "record=[net.spikes, net.rate, {signal: net.voltage, at: 3}]")
		if !slices.Equal(spikesOf(bare.Table("spikes.csv")), spikesOf(watched.Table("spikes.csv"))) {
			t.Errorf("%s: the spikes differ", grid)
		}
	}
}

func TestOutputShiftsExactlyWithInput(t *testing.T) {
	run := func(shift engine.Time) (times []engine.Time) {
		var input []string
		for i := range engine.Time(200) {
			input = append(input, (shift + i*777_777_777 + 1).String())
		}
		r := scenariotest.Run(t, pair, "areas.in.times=[["+strings.Join(input, ", ")+"]]", "protocol.run.duration=2h",
			"areas.cell.tau_excite=5ms", "areas.cell.tau_inhibit=10ms", "areas.cell.refractory=2.1ms")
		for _, row := range r.Table("spikes.csv") {
			at, err := engine.ParseTime(row.Text("time_ms") + "ms")
			must(t, err)
			times = append(times, at-shift)
		}
		return times
	}
	if early, late := run(0), run(3600*engine.Second); len(early) < 20 || !slices.Equal(early, late) {
		t.Errorf("at once %v, and an hour later %v", early, late)
	}
}

func TestDelaysAreNeverRounded(t *testing.T) {
	for want, set := range map[float64][]string{
		1: nil, 2.25: {"links.drive.delay=1.25ms"}, 2.5: {"links.drive.delay=1.25ms", "links.drive.synapses.delay=0.25ms", "areas.cell.grid=0.1ms"},
	} {
		near(t, fmt.Sprint(set), spikeTimes(scenariotest.Run(t, pair, set...)), []float64{want}, 0)
	}
	refused(t, "1.25ms is off the grid", pair, "links.drive.synapses.delay=1.25ms", "areas.cell.grid=0.1ms")
	refused(t, "takes no time", pair, "links.loop={from: cell.spikes, to: cell.input, synapses: {indegree: 1, weight: 1mV, delay: {uniform: [0ms, 1ms]}}}")
}

func TestTheOrderOfSimultaneousInputsIsIgnored(t *testing.T) {
	for _, grid := range timings {
		for _, name := range []string{"a", "z"} { // Before and after the link drive.
			for weight, want := range map[string][]float64{"-5mV": nil, "-2mV": {1}} {
				r := scenariotest.Run(t, pair, "areas.cell.grid="+grid, "links.drive.synapses.weight=12mV",
					"links."+name+"={from: in.spikes, to: cell.input, synapses: {indegree: 1, weight: "+weight+"}}")
				near(t, grid+name+weight, spikeTimes(r), want, 0)
			}
		}
	}
}

func TestAGrazingInputFiresAtTheAnalyticTime(t *testing.T) {
	// With tau = 2·tau_excite, v = w(u − u²) for u = exp(−t/tau), whose peak is w/4.
	for _, w := range []float64{40.000001, 39.999999} {
		var want []float64
		if w > 40 {
			want = append(want, 1-20*math.Log((1+math.Sqrt(1-40/w))/2))
		}
		r := scenariotest.Run(t, pair, "areas.cell.tau_excite=10ms", "areas.cell.tau_inhibit=3ms", fmt.Sprintf("links.drive.synapses.weight=%vmV", w))
		near(t, fmt.Sprint(w), spikeTimes(r), want, 1e-8)
	}
}

func TestEqualTimeConstantsAreFiniteAndContinuous(t *testing.T) {
	var want []float64
	for ms := range 100 {
		s := max(0, float64(ms-1)) / 20
		want = append(want, 10*s*math.Exp(-s))
	}
	for _, grid := range timings {
		for _, tau := range []string{"20ms", "20.000000001ms", "19.999999999ms"} {
			r := scenariotest.Run(t, pair, "areas.cell.grid="+grid, "areas.cell.tau_excite="+tau, "areas.cell.tau_inhibit="+tau, "record=[cell.voltage]")
			near(t, grid+" "+tau, traced(r, "cell.voltage"), want, 1e-9)
		}
	}
}

func TestOnePairMatchesTheClosedFormFromItsArrival(t *testing.T) {
	// The sender's spike is fired at 10 ms and arrives at 13.
	up, down := 0.1*math.Exp(-7./15), -0.06*math.Exp(-2./25)
	for rule, want := range map[string][3]float64{"additive": {up, 0.1, down}, "multiplicative": {up / 2, 0.05, down / 2}, "order": {0.025, 0.025, -0.015}} {
		for i, post := range []string{"20ms", "13ms", "11ms"} {
			r := scenariotest.Run(t, taught, "links.plastic.synapses.stdp.rule="+rule, "areas.teacher.times=[["+post+"]]")
			near(t, rule+" "+post, traced(r, "cell.weights"), []float64{1 + 2*want[i], 50}, 1e-14)
		}
	}
}

func TestTwoProjectionsAreWiredDifferently(t *testing.T) {
	r := scenariotest.Run(t, `version: 1
areas: {in: {kind: population.replay, size: 1, times: [[1ms]]}, a: &cells {kind: population.lif, size: 100}, b: *cells}
links:
  first: &link {from: in.spikes, to: [a.input, b.input], synapses: {probability: 0.5, weight: 20mV}}
  second: {<<: *link, delay: 5ms}
protocol: [{name: run, duration: 10ms}]
record: [a.spikes, b.spikes]`)
	seen := map[string]bool{}
	for _, area := range []string{"a", "b"} {
		for _, at := range []string{"1", "6"} {
			seen[fmt.Sprint(column(r.Table("spikes.csv").Where("area", area).Where("time_ms", at), "neuron"))] = true
		}
	}
	if len(seen) != 4 {
		t.Errorf("only %d of the 4 wirings differ", len(seen))
	}
}

func TestUnitsRoundTripAndWrongOnesAreRefused(t *testing.T) {
	plain := scenariotest.Run(t, busy, "areas.net.size=50")
	other := scenariotest.Run(t, busy, "areas.net.size=50", "areas.net.threshold=-0.05V", "areas.net.background.rate=1000Hz", "areas.net.tau=0.02s")
	if again := scenariotest.Run(t, other.Scenario()); plain.Fingerprint != other.Fingerprint || plain.Fingerprint != again.Fingerprint {
		t.Errorf("fingerprints %s, %s and %s", plain.Fingerprint, other.Fingerprint, again.Fingerprint)
	}
	refused(t, "has no unit", busy, "areas.net.threshold=-50")
	refused(t, "not the unit of a voltage", busy, "links.loop.synapses.weight=1nA")
	refused(t, "not the unit of a frequency", busy, "areas.noise.rate=10ms")
}
