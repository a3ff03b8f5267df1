package population_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// leaky is cells with equations, and a source whose spike reaches them at 2 ms.
const leaky = `version: 1
areas:
  in: {kind: population.replay, size: 1, times: [[1ms]]}
  cells:
    kind: population.equations
    size: 4
    constants: {tau: 10ms}
    equations: |
      dv/dt = (I - v) / tau : mV
      I : mV
links:
  drive: {from: in.spikes, to: cells.input, delay: 1ms, synapses: {connect: all-to-all, on_pre: v += 1*mV}}
protocol: [{name: run, duration: 5ms}]
record: [cells.v]`

func valuesAt(r scenariotest.Results, signal, ms string) (values []float64) {
	for _, row := range r.Table("traces.csv").Where("signal", signal).Where("time_ms", ms) {
		values = append(values, row.Number("value"))
	}
	return values
}

func expectValues(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func writeFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func TestExpressionsMeanWhatTheyDoInPython(t *testing.T) {
	for expression, want := range map[string]float64{
		"-2**2": -4, "2**-1": 0.5, "2**3**2": 512, "7 // -2": -4, "-7 % 3": 2, "1 - 2 - 3": -4, "8 / 4 / 2": 1, "int(-2.7)": -2, "ceil(2.1)": 3,
		"not 1 < 0 and 2 > 1 or False": 1, "3 * (t >= 0.9*ms)": 3, "clip(5, 0, 2) + min(1, 2) + max(1, 2)": 5, "sign(-3*mV)": -1, "exprel(0)": 1,
		"20000um**2 / (1*cm**2)": 2e-4, "(100*Mohm * 200pA) / mV": 20, "sqrt(4*ms**2) / ms": 2, "timestep(t, dt)": 9, "arctan2(1*mV, 1*mV) / deg": 45,
		"N + columns + row + column": 2, "tanh(1000) + log10(100) + 2**0.3": 3 + math.Pow(2, 0.3),
	} {
		r := scenariotest.Run(t, leaky, "links=null", "areas.cells.size=1", "record=[cells.x]", fmt.Sprintf("areas.cells.equations='x = %s : 1'", expression))
		expectValues(t, expression, valuesAt(r, "cells.x", "0.9"), want)
	}
}

func TestMistakesAreShownAtTheirPlaceWithACure(t *testing.T) {
	const head = "version: 1\nprotocol: [{name: run, duration: 1ms}]\nareas:\n  a:\n    kind: population.equations\n    size: 2\n    equations: |\n      dv/dt = -v / (5*ms) : mV\n"
	for rest, want := range map[string]string{
		"      dw/dt = -w : mV":                ":9:15: areas.a.equations: dw/dt must be in volt/second, but this is in volt; divide it by a time",
		"      x = v +\n          3*nS : mV":   ":10:11: areas.a.equations: this is in siemens, but + joins it to what is in volt",
		"      τ = exp(v) * ms : ms":           ":9:15: areas.a.equations: exp takes a plain number, but this is in volt; divide it by a quantity in mV",
		"      x = 2 * vv : mV":                ":9:15: areas.a.equations: there is no vv here; define it",
		"      x = y : 1\n      y = 1 + x : 1": ":10:15: areas.a.equations: x is defined by itself (x → y → x)",
		"      x = v^2 : 1":                    ":9:12: areas.a.equations: '^' has no meaning here; write **",
		"      x = (1 + 2 : 1":                 ":9:11: areas.a.equations: this bracket is not closed",
		"      x = 1\n      y : 1":             ":9:7: areas.a.equations: x has no unit",
		"      x : mv":                         `:9:11: areas.a.equations: "mv" is not a unit`,
		"      x : 1 (learnt)":                 `:9:14: areas.a.equations: x cannot have the flag "learnt"; did you mean "learned"`,
		"      x = xi : 1":                     ":9:11: areas.a.equations: there is no xi here; noise belongs in a differential equation",
		"      dx/dt = xi/ms**0.5 : 1\n      dy/dt = xi/ms**0.5 : 1": ":10:7: areas.a.equations: an earlier equation has xi too",
		"      spikes : 1":                                      ":9:7: areas.a.equations: the population has a port named spikes",
		"    threshold: v > -50":                                ":9:20: areas.a.threshold: this is a plain number, but > joins it to what is in volt; multiply it by a unit, such as mV",
		"    threshold: v > 0\n    reset: 'v = 0; u = 1'":       ":10:20: areas.a.reset: u is no variable",
		"    start: {v: 3*nA}":                                  ":9:16: areas.a.start.v: v must be in volt, but this is in amp; it lacks a factor in Mohm",
		"    constants: {a: 2*b, b: a}":                         ":9:28: areas.a.constants.b: a is defined by itself",
		"    background: {rate: 5, on_pre: v += 1*mV}":          ":9:24: areas.a.background.0.rate: it must be in hertz",
		"      dx/dt = x**2 / ms : 1\n    method: exact":        ":9:7: areas.a.equations: dx/dt is not linear",
		"      dx/dt = x**2 / (0.01*ms) : 1\n    start: {x: i}": ":9:7: areas.a.equations: x of cell 1 became infinite at 0.9ms",
		"      dx/dt = log(0.25 - t/ms) / ms : 1":               ":9:7: areas.a.equations: x of cell 0 became NaN at 0.4ms",
		"    threshold: v > 0\nlinks:\n  l: {from: a.spikes, to: a.input, delay: 1ms, synapses: {probability: 1, on_pre: v += 1*nS}}": ":11:88: links.l.synapses.on_pre: a change of v must be in volt",
		"      I : pA\nlinks:\n  l: {from: a.v, to: a.I}":                                                        "links.l: v is in volt, but a.I is in amp; add synapses",
		"      I : pA\nlinks:\n  l: {from: a.v, to: a.I, synapses: {connect: all-to-all, weight: 2}}":            "links.l.synapses.weight: I is in amp, but w × v is in volt; multiply it by a unit, such as nS",
		"      I : mV\nlinks:\n  l: {from: a.v, to: a.I, synapses: {connect: all-to-all, weight: 1 / distance}}": "the synapses of link l: weight: for i = 0 and j = 0 it is +Inf",
	} {
		refused(t, want, head+rest+"\n")
	}
}

func TestExpressionsHaveLimits(t *testing.T) {
	repeated := func(text string, n int) string { return string(slices.Repeat([]byte(text), n)) }
	for expression, want := range map[string]string{
		repeated("(", 51) + "1" + repeated(")", 51): "nested more than 50 deep", repeated("-", 51) + "1": "nested more than 50 deep",
		repeated("1+", 2000) + "1": "over 2000 terms", repeated(" ", 1<<16) + "1": "over 64 KB",
	} {
		refused(t, want, leaky, fmt.Sprintf("areas.cells.start.v='%s'", expression))
	}
}

func TestTheExactMethodTakesEqualTimeConstantsOfEachCell(t *testing.T) {
	for _, flag := range []string{"", "(constant)"} {
		r := scenariotest.Run(t, leaky, "links=null", "areas.cells.size=2", "areas.cells.method=exact", "areas.cells.start={g: 1, own: (i + 1) * 2*ms}",
			`areas.cells.equations="dv/dt = (g - v)/own : 1; dg/dt = -g/own : 1; own : ms `+flag+`"`)
		expectValues(t, "an alpha function", valuesAt(r, "cells.v", "4"), 2*math.Exp(-2), math.Exp(-1))
	}
}

func TestARefractoryPeriodFollowsItsVariable(t *testing.T) {
	r := scenariotest.Run(t, leaky, "links=null", "areas.cells.size=1", "areas.cells.equations='r : ms'", "areas.cells.threshold=True",
		"areas.cells.refractory=r", "areas.cells.reset=r += 1*ms", "record=[cells.spikes]")
	if spikes := r.Table("spikes.csv"); len(spikes) != 3 || spikes[1].Text("time_ms") != "1.1" || spikes[2].Text("time_ms") != "3.1" {
		t.Errorf("the spikes are %v", spikes)
	}
}

func TestWhatNothingUsesIsWarnedOf(t *testing.T) {
	for set, want := range map[string]string{
		"areas.cells.constants.tua=1ms":   `cells: nothing uses the constant tua; did you mean "tau"?`,
		"links.drive.synapses.weight=1mV": "cells: nothing uses the weight of link drive; write it in on_pre, as in v += w", "seed=2": "",
	} {
		scenario, err := scenarios.Load(scenariotest.File(t, leaky), scenarios.Options{Set: []string{set}})
		must(t, err)
		network, err := scenario.Variants()[0].Wire()
		must(t, err)
		if got := strings.Join(network.Doubts(), "\n"); got != want {
			t.Errorf("%s: the warnings are %q", set, got)
		}
	}
}

func TestNoiseHasTheVarianceOfItsEquation(t *testing.T) {
	r := scenariotest.Run(t, leaky, "links=null", "areas.cells.size=4000", "protocol.run.duration=61ms", "areas.cells.sample=60ms", "record=[cells.x, cells.y]",
		`areas.cells.equations="dx/dt = -x/tau + 3*sqrt(2/tau)*xi_a : 1; dy/dt = -y/tau + 3*sqrt(2/tau)*xi_b : 1"`)
	x, y := valuesAt(r, "cells.x", "60"), valuesAt(r, "cells.y", "60")
	// Each bound is four standard errors.
	if mean, deviation := stat.MeanStdDev(x, nil); math.Abs(mean) > 0.19 || math.Abs(deviation-3) > 0.14 {
		t.Errorf("the mean is %v and the deviation %v, not 0 and 3", mean, deviation)
	}
	if r := stat.Correlation(x, y, nil); math.Abs(r) > 0.064 {
		t.Errorf("two noises correlate by %v", r)
	}
}

func TestPoissonRatesFollowTheirFormulas(t *testing.T) {
	const rate = "'(t >= 10*ms) * (1 + i % 2) * 500*Hz'"
	r := scenariotest.Run(t, leaky, "links=null", "protocol.run.duration=30.05ms", "record=[in.spikes, cells.n]", "areas.cells.size=400", "areas.cells.sample=10ms",
		"areas.in={kind: population.poisson, size: 400, rate: "+rate+"}", "areas.cells.equations='n : 1'", "areas.cells.background={rate: "+rate+", on_pre: n += 1}")
	var spikes, events [2]float64
	for _, row := range r.Table("spikes.csv") {
		spikes[int(row.Number("neuron"))%2]++
		if row.Number("time_ms") < 10 {
			t.Fatalf("a cell fired at %s ms", row.Text("time_ms"))
		}
	}
	for cell, n := range valuesAt(r, "cells.n", "30") {
		events[cell%2] += n
	}
	for odd, want := range []float64{2000, 4000} {
		if math.Abs(spikes[odd]-want) > 4*math.Sqrt(want) || math.Abs(events[odd]-want) > 4*math.Sqrt(want) {
			t.Errorf("there are %v spikes and %v events, not %v", spikes[odd], events[odd], want)
		}
	}
}

func TestEventsOfOneStepTakeTurns(t *testing.T) {
	r := scenariotest.Run(t, leaky, "areas.cells.equations='x : 1; n : 1'", "links.drive.synapses.on_pre=twice = 2*x; x = twice + 1", "areas.in={kind: population.replay, size: 3, times: [[1ms], [1ms], [1ms]]}",
		"areas.cells.background={rate: 20kHz, on_pre: n = n + 1 + 0*x}", "record=[cells.x]")
	expectValues(t, "three spikes", valuesAt(r, "cells.x", "2"), 7, 7, 7, 7)
}

func TestValuesArriveAfterTheirDelayAndLapse(t *testing.T) {
	r := scenariotest.Run(t, leaky, "record=[cells.I]", `areas.in={kind: population.equations, size: 2, equations: "x = (i + 1) * volt : volt"}`, "areas.in.off={from: 2ms}",
		"links.drive={from: in.x, to: cells.I, delay: 1ms}", "links.sum={from: in.x, to: cells.I, synapses: {connect: all-to-all, weight: 0.01}}")
	expectValues(t, "the sum alone", valuesAt(r, "cells.I", "1"), 30, 30, 30, 30)
	expectValues(t, "both links", valuesAt(r, "cells.I", "1.1"), 1030, 1030, 2030, 2030)
	expectValues(t, "after the sender is off", valuesAt(r, "cells.I", "3.1"), 0, 0, 0, 0)
}

func TestFilesGiveVariablesInTheirUnits(t *testing.T) {
	cells := writeFile(t, "cells.csv", "cell;I\n3;4,5\n0;1\n1;2\n2;3\n")
	synapses := writeFile(t, "synapses.csv", "pre,post,delay_ms,w\n0,2,1,5\n0,1,0,7\n")
	files := []string{"areas.cells.file=" + cells, `links.drive.synapses={file: ` + synapses + `, equations: "w : mV", on_pre: I += w}`, "record=[cells.I, cells.weights]"}
	r := scenariotest.Run(t, leaky, files...)
	expectValues(t, "the first synapse", valuesAt(r, "cells.I", "2"), 1, 9, 3, 4.5)
	expectValues(t, "both", valuesAt(r, "cells.I", "3"), 1, 9, 8, 4.5)
	expectValues(t, "the weights", valuesAt(r, "cells.weights", "5"), 7, 5)
	refused(t, `the column "i" is no variable`, leaky, "areas.cells.file="+writeFile(t, "cells.csv", "cell,i\n0,1\n"))
	refused(t, "a row for each cell", leaky, "areas.cells.file="+writeFile(t, "cells.csv", "cell,I\n0,1\n"))
}

func TestWhatIsLearnedLastsAndGoesIntoBrains(t *testing.T) {
	learning := []string{
		`areas.cells.equations="v : mV; count : 1 (learned); own : 1 (constant); fresh : 1"`, "areas.cells.start={own: rand(), fresh: rand()}", "areas.cells.size=1",
		`links.drive.synapses={connect: all-to-all, equations: "w : mV (learned)", weight: 1mV, on_pre: "w *= 2; v += w; count += 1"}`,
		"record=[cells.v, cells.count, cells.own, cells.fresh]",
	}
	study := job(leaky, append(learning, "protocol=[{name: study, learn: true, duration: 3ms, repeats: 2}, {name: test, duration: 3ms, repeats: 2}]")...)
	study.Save = filepath.Join(t.TempDir(), "brain")
	r := study.Run(t)
	expectValues(t, "v", valuesAt(r, "cells.v", "2"), 2, 4, 4, 4)
	expectValues(t, "the count", valuesAt(r, "cells.count", "2"), 1, 2, 2, 2)
	if own, fresh := valuesAt(r, "cells.own", "2"), valuesAt(r, "cells.fresh", "2"); len(slices.Compact(own)) != 1 || len(slices.Compact(fresh)) != 4 {
		t.Errorf("over the trials a constant is %v, and a plain parameter %v", own, fresh)
	}
	test := job(leaky, learning...)
	test.Load = study.Save
	expectValues(t, "v from the brain", valuesAt(test.Run(t), "cells.v", "2"), 4)
}

func TestConstantsMayVaryFromTrialToTrial(t *testing.T) {
	list := writeFile(t, "trials.csv", "stimulus,size\n1,2\n1,3\n")
	r := scenariotest.Run(t, leaky, "stimuli.one={bits: ['1']}", "areas.cells.size=1", "areas.cells.constants.jump=$size",
		"links.drive.synapses={connect: all-to-all, weight: 2*jump, on_pre: v += w + jump}", "protocol.run.show=one", "protocol.run.trials={file: "+list+", units: {size: mV}}")
	expectValues(t, "v", valuesAt(r, "cells.v", "2"), 6, 9)
}

func TestBuiltInCellsAreWiredByFormulasToo(t *testing.T) {
	r := scenariotest.Run(t, pair, "areas.in.size=4", "areas.cell.size=4", "areas.cell.threshold=1mV", "record=[cell.spikes, cell.weights]",
		"links.drive.synapses={condition: distance == 1, wrap: true, weight: {formula: (3 + dx) * mV}, delay: {formula: j * ms}}")
	expectValues(t, "the weights", valuesAt(r, "cell.weights", "100"), 2, 4, 4, 2, 4, 2, 2, 4)
	spikes := r.Table("spikes.csv")
	if len(spikes) != 2 || spikes.Where("neuron", "1").Mean("time_ms") != 2 || spikes.Where("neuron", "3").Mean("time_ms") != 4 {
		t.Errorf("the spikes are %v", spikes)
	}
}

func TestAPopulationLearnsToAnswer(t *testing.T) {
	const scenario = `version: 1
stimuli: {words: {bits: ["1100", "0110", "0011"]}}
areas:
  pfc:
    kind: population.equations
    size: 6
    grid: 1ms
    equations: "dr/dt = (drive - r) / (10*ms) : 1; drive : 1"
    choice: {pool: 2, evidence: r, bound: 1}
links:
  seen:
    from: stimulus
    to: pfc.drive
    synapses: {connect: all-to-all, equations: "dw/dt = taught_post * stimulus_pre / (20*ms) : 1 (learned)"}
answer: pfc
protocol:
  - {name: study, show: words, learn: true, duration: 21ms}
  - {name: test, show: words, duration: 50ms}`
	// The right pool rises as 2(1 − exp(−t/10 ms)), which passes 1 in the seventh step.
	tests := scenariotest.Run(t, scenario).Table("trials.csv").Where("phase", "test")
	if tests.Mean("correct") != 1 || tests.Mean("decision_ms") != 7 {
		t.Errorf("%v are right, at %v ms", tests.Mean("correct"), tests.Mean("decision_ms"))
	}
	for _, trial := range scenariotest.Run(t, scenario, "links.seen.enabled=false", "areas.pfc.start.r=2").Table("trials.csv").Where("phase", "test") {
		if trial.Text("decision_ms") != "" {
			t.Errorf("with equal pools it answered at %s ms", trial.Text("decision_ms"))
		}
	}
	refused(t, "3 labels with pools of 2 do not fit among 4 cells", scenario, "areas.pfc.size=4")
}

func TestWorkersChangeNothingInCellsWithEquations(t *testing.T) {
	noisy := job("cobahh", "protocol.run.duration=10ms", "areas.exc.threshold=v > (-40 + 10*randn()) * mV", "record=[exc.spikes]")
	noisy.Workers = 1
	alone := noisy.Run(t)
	noisy.Workers = 3
	if shared := noisy.Run(t); shared.Fingerprint != alone.Fingerprint || len(alone.Table("spikes.csv")) == 0 {
		t.Error("three workers give other results than one, or no cell fired")
	}
}
