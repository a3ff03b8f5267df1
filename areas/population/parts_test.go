package population_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestAStepCurrentFiresAtTheAnalyticTimes(t *testing.T) {
	rise := 20 * math.Log(2) // To 10 mV, on the way to 20.
	for grid, rise := range map[string]float64{"exact": rise, "0.1ms": math.Ceil(10*rise) / 10} {
		r := scenariotest.Run(t, pair, "areas.cell.grid="+grid, "links.drive.enabled=false", "areas.cell.current={amplitude: 20mV, from: 10ms, until: 60ms}")
		near(t, grid, spikeTimes(r), []float64{10 + rise, 12 + 2*rise, 14 + 3*rise}, 1e-8)
	}
}

func TestJumpsAreLostUntilTheVeryEndOfTheRefractoryPeriod(t *testing.T) {
	for _, grid := range timings {
		for refractory, want := range map[string][]float64{"2ms": {1, 3}, "0ms": {1, 2.9, 3}} {
			r := scenariotest.Run(t, pair, "areas.cell.grid="+grid, "areas.cell.refractory="+refractory, "areas.in.times=[[3ms, 1ms, 2.9ms]]")
			near(t, grid+" "+refractory, spikeTimes(r), want, 0)
		}
	}
}

func TestPoissonSourcesAndBackgroundHaveTheirStatistics(t *testing.T) {
	for _, grid := range timings {
		r := scenariotest.Run(t, `version: 1
areas:
  noise: {kind: population.poisson, size: 1000, rate: 100Hz, from: 20ms, until: 60ms, bin: 20ms}
  cells: {kind: population.lif, size: 2000, tau: 10ms, rest: 0mV, threshold: 1V, background: {rate: 2kHz, weight: 1mV}, sample: 70ms}
protocol: [{name: run, duration: 80ms}]
record: [noise.rate, cells.voltage]`, "areas.cells.grid="+grid)
		near(t, "rates", traced(r, "noise.rate"), []float64{0, 100, 100, 0}, 8)
		var mean, square float64
		for _, v := range traced(r, "cells.voltage")[2000:] {
			mean, square = mean+v/2000, square+v*v/2000
		}
		// By Campbell's theorem, they are rate·weight·tau and rate·weight²·tau/2.
		near(t, grid+" mean", []float64{mean}, []float64{20}, 0.35)
		near(t, grid+" variance", []float64{square - mean*mean}, []float64{10}, 1.2)
	}
}

// reach returns the summed weight that each cell gets from some senders, which fire at once.
func reach(t *testing.T, from, to, synapses string, senders ...int) []float64 {
	times := slices.Repeat([]string{"[]"}, slices.Max(senders)+1)
	for _, s := range senders {
		times[s] = "[0ms]"
	}
	return traced(scenariotest.Run(t, pair, "areas.in.size=null", "areas.in.shape="+from, "areas.cell.size=null", "areas.cell.shape="+to,
		"areas.in.times=["+strings.Join(times, ",")+"]", "areas.cell.threshold=1000V", "links.drive.synapses="+synapses,
		"protocol.run.duration=1ms", "record=[cell.voltage]"), "cell.voltage")
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

func TestPatternsConnectWhatTheySay(t *testing.T) {
	const three, many = "{columns: 3}", "{columns: 2500}"
	near(t, "one to one", reach(t, three, three, "{connect: one-to-one, weight: 2mV}", 1), []float64{0, 2, 0}, 0)
	near(t, "all to all", reach(t, three, three, "{connect: all-to-all, weight: -2mV}", 0, 2), []float64{-4, -4, -4}, 0)
	near(t, "indegree", reach(t, three, many, "{indegree: 2, weight: 1mV}", 0, 1, 2), slices.Repeat([]float64{2}, 2500), 0)
	near(t, "a large sheet", reach(t, three, "{columns: 17001}", "{indegree: 2, weight: 1mV}", 0, 1, 2), slices.Repeat([]float64{2}, 17001), 0)
	if one := reach(t, three, many, "{indegree: 2, weight: 1mV}", 2); slices.Max(one) != 1 || math.Abs(sum(one)-2500*2/3) > 90 {
		t.Errorf("indegree: one sender reaches %v cells, up to %v times", sum(one), slices.Max(one))
	}
	near(t, "probability", []float64{sum(reach(t, three, many, "{probability: 0.2, weight: {normal: [1mV, 0.1mV]}}", 0, 2))}, []float64{1000}, 110)

	const maps = 500
	spread, want := make([]float64, 9), make([]float64, 9)
	for cell, v := range reach(t, "{rows: 3, columns: 3}", "{rows: 3, columns: 3, maps: 500}", "{gaussian: {sigma: 1, peak: 0.8}, weight: 1mV}", 1) {
		dx, dy := float64(cell%3-1), float64(cell%9/3)
		spread[cell%9] += v / maps
		want[cell%9] = 0.8 * math.Exp(-(dx*dx+dy*dy)/2)
	}
	near(t, "gaussian", spread, want, 0.08)

	for _, pattern := range []string{"connect: all-to-all", "indegree: 2"} {
		r := scenariotest.Run(t, pair, "areas.cell.size=3", "links.drive.synapses={connect: one-to-one, weight: 10mV}", "areas.in.size=3", "areas.cell.refractory=0ms",
			"links.loop={from: cell.spikes, to: cell.input, delay: 1ms, synapses: {"+pattern+", self: false, weight: 1mV}}", "protocol.run.duration=3ms", "record=[cell.voltage]")
		near(t, pattern+" without self", traced(r, "cell.voltage")[6:], []float64{0, 1, 1}, 1e-12)
	}
}

func TestAKernelIsAConvolution(t *testing.T) {
	var weights []string
	for w := range 2 * 2 * 9 {
		weights = append(weights, fmt.Sprint(w+1, "mV"))
	}
	senders, want := []int{0, 7, 13, 19, 20, 26, 39}, make([]float64, 2*2*3)
	for cell := range want {
		for _, s := range senders {
			if y, x := s%20/5+1-2*(cell%6/3), s%5+1-2*(cell%3); 0 <= min(y, x) && max(y, x) < 3 {
				want[cell] += float64(cell/6*18 + s/20*9 + y*3 + x + 1)
			}
		}
	}
	near(t, "sums", reach(t, "{rows: 4, columns: 5, maps: 2}", "{rows: 2, columns: 3, maps: 2}",
		"{kernel: {size: 3, stride: 2, pad: 1, weights: ["+strings.Join(weights, ",")+"]}}", senders...), want, 0)
}

func TestALinkWithoutASynapseCanLearn(t *testing.T) {
	r := scenariotest.Run(t, pair, "links.drive.synapses={probability: 0, weight: {uniform: [20mV, 30mV]}, stdp: {max: 30mV}}", "protocol.run.learn=true")
	near(t, "spikes", spikeTimes(r), nil, 0)
}

func TestExactAndGridCurrentsAgreeOverALongTrial(t *testing.T) {
	var voltages [][]float64
	for _, grid := range timings {
		voltages = append(voltages, traced(scenariotest.Run(t, pair, "areas.cell.grid="+grid, "areas.cell.tau_excite=0.1ms", "areas.cell.tau_inhibit=0.2ms",
			"areas.in.times=[[1ms, 23ms, 45.9ms, 80ms]]", "links.down={from: in.spikes, to: cell.input, synapses: {indegree: 1, weight: -30mV}}", "record=[cell.voltage]"), "cell.voltage"))
	}
	near(t, "v", voltages[1], voltages[0], 1e-12)
	if slices.Min(voltages[0]) > -0.2 {
		t.Errorf("v fell only to %v", slices.Min(voltages[0]))
	}
}

func TestDrawnDelaysCoverTheirRange(t *testing.T) {
	for _, grid := range timings {
		times := spikeTimes(scenariotest.Run(t, pair, "areas.cell.grid="+grid, "areas.cell.size=2100", "links.drive.synapses.weight=11mV", "links.drive.synapses.delay={uniform: [1ms, 3ms]}"))
		near(t, grid, []float64{float64(len(times)), slices.Min(times), sum(times) / 2100, slices.Max(times)}, []float64{2100, 2, 3, 4}, 0.05)
	}
}

func TestTheStrongestRivalWins(t *testing.T) {
	for _, grid := range timings {
		for rivalry, want := range map[string][]float64{
			"{}": {4}, "{among: map}": {1, 4}, "{among: place}": {0, 4, 5, 0}, "{among: place, radius: 1}": {4}, "{among: [map, place]}": {0, 4, 0}, "{hold: 5ms}": {4, 0},
		} {
			file := write(t, "pre,post,weight_mv\n0,0,13\n0,1,14\n0,2,11\n0,3,12\n0,4,15\n0,5,12\n1,0,11")
			r := scenariotest.Run(t, pair, "areas.cell.grid="+grid, "areas.cell.size=null", "areas.cell.shape={columns: 3, maps: 2}", "areas.cell.winner_take_all="+rivalry,
				"areas.in.size=2", "areas.in.times=[[1ms], [2ms, 6ms]]", "links.drive.synapses={file: "+file+"}")
			near(t, grid+rivalry, column(r.Table("spikes.csv"), "neuron"), want, 0)
		}
	}
}

func write(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file.csv")
	must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func TestFilesAreReadAsSpreadsheetsSaveThemAndHashed(t *testing.T) {
	run := func(spikes, synapses string) scenariotest.Results {
		return scenariotest.Run(t, pair, "areas.in.times=null", "areas.in.file="+write(t, spikes), "links.drive.synapses={delay: 1ms, file: "+write(t, synapses)+"}")
	}
	plain := run("neuron,time_ms\n0,1.5\n0,7.25\n", "pre,post,weight_mv\n0,0,10.5\n")
	saved := run("\ufeffTime_ms;note;Neuron\r\n7,25;x;0\r\n\r\n1,5;;0\r\n", "post\tpre\tweight_mV\n0\t0\t10,5")
	near(t, "times", spikeTimes(saved), []float64{2.5, 8.25}, 0)
	for _, key := range []string{"areas.in.file", "links.drive.synapses.file"} {
		if plain.Inputs[key] == "" || plain.Inputs[key] == saved.Inputs[key] || plain.Fingerprint != saved.Fingerprint {
			t.Errorf("%s: %+v and %+v", key, plain.Manifest, saved.Manifest)
		}
	}
	for text, want := range map[string]string{
		"neuron,time_ms\n0,\"1,5\"": "ambiguous", "neuron;time_ms\n0;1.500\n0;2,5": "line 3", "neuron;time_ms\n1.000;2": "not a plain whole number", "neuron,time_ms\n0,nan": "not a finite",
		"trial,neuron,time_ms\n0,0,1\n1,0,2": "several trials", "neuron,time_ms\n1,2": "no neuron 1", "neuron,time_ms\n0,-2": "out of range", "neuron,time\n0,1": "no header", "neuron,time_ms\n0,1\n0,1": "twice",
	} {
		refused(t, want, pair, "areas.in.times=null", "areas.in.file="+write(t, text))
	}
	for text, want := range map[string]string{
		"pre,post\n0,0": "no weight", "pre,post,weight_mv\n0,1,1": "count from 0", "pre,post,weight_mv,delay\n0,0,1,1": "no unit", "pre,post,weight_mv,delay_s\n0,0,1,1": "another unit", "pre,post\n": "lists no synapse",
	} {
		refused(t, want, pair, "links.drive.synapses={file: "+write(t, text)+"}")
	}
}

func TestBadNetworksAreRefused(t *testing.T) {
	for want, set := range map[string][]string{
		"GB of memory":         {"areas.in.size=100000000", "areas.cell.size=100000000"},
		"needs synapses":       {"links.drive.synapses=null"},
		"unknown key \"wieght": {"links.drive.synapses.wieght=1mV"},
		"exactly one of":       {"links.drive.synapses.indegree=1"},
		"only 1 senders":       {"links.drive.synapses={indegree: 2, weight: 1mV}"},
		"the same number":      {"links.drive.synapses.connect=one-to-one", "areas.cell.size=2"},
		"rows: 3, columns: 3":  {"links.drive.synapses={kernel: {size: 1, pad: 1}, weight: 1mV}"},
		"outside min and max":  {"links.drive.synapses.stdp={max: 1mV}"},
		"fire for ever":        {"areas.cell.reset=10mV"},
		"how many cells":       {"areas.cell.size=null", "links.drive=null"},
		"refractory: 2.05ms":   {"areas.cell.grid=0.1ms", "areas.cell.refractory=2.05ms"},
		"diverged":             {"areas.cell={kind: population.adex, size: 1, capacitance: 0.001pF, method: euler, current: {amplitude: -1nA}, tau_w: 1us}"},
	} {
		refused(t, want, pair, set...)
	}
	refused(t, "takes no synapses", stream, "links.light.synapses={indegree: 1}")
	refused(t, "give every phase a duration", stream, "areas.pool.grid=1ms")
}
