package wiring_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/areatest"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// relay has a population take its shape from an output, and pass the numbers on in place of a link.
func relay(link, from, to string) []string {
	return []string{
		`areas.own={kind: population.equations, grid: 5ms, sample: 25ms, equations: "in_ : 1\nout = in_ : 1"}`,
		"links." + link + "={from: " + from + ", to: own.in_, delay: 1ms}", "links.own={from: own.out, to: " + to + "}",
	}
}

func TestAPopulationCanStandBetweenTheStagesOfTheStream(t *testing.T) {
	for _, set := range [][]string{relay("optic", "eye.picture", "v1.picture"), relay("v1-v4", "v1.edges", "v4.edges")} {
		set = append(set, "stimuli.probe={of: study}", "links.feedback.enabled=false")
		if right := inTime.job(set...).Run(t).Table("trials.csv").Where("phase", "test").Mean("correct"); right != 1 {
			t.Errorf("%s: %g of the studied pictures are named", set[2], right)
		}
	}
}

func TestNumbersMoveV4sWindow(t *testing.T) {
	with := func(formula string) []string {
		return evidence(inTime.job(sending("size: 4", formula, "v4.window", "links.feedback.enabled=false", "links.window.enabled=false")...).Run(t))
	}
	home := evidence(inTime.job("links.feedback.enabled=false").Run(t))
	if !slices.Equal(with("int(i == 0)"), home) || slices.Equal(with("int(i == 0) + 20 * int(i == 1)"), home) {
		t.Error("the home window must change nothing, and a turned one something")
	}
}

func TestNumbersArePriorsOfTheLabels(t *testing.T) {
	for _, s := range []stream{inTime, inWaves} {
		trials := s.job(sending("size: labels", "1 + 1e30 * int(i == 2)", "it.expected", "areas.it.temperature=0.2")...).Run(t).Table("trials.csv")
		third, tested := trials.Where("phase", "study")[4].Text("label"), trials.Where("phase", "test")
		if len(tested.Where("best", third)) != len(tested) {
			t.Errorf("%s is all but certain, and these lead: %v", third, texts(tested, "best"))
		}
	}
}

func TestAPopulationTakesItsShapeFromItsLinks(t *testing.T) {
	const own = `areas.own={kind: population.equations, grid: 5ms, equations: "in_ : 1\nout = 1 + in_ : 1"}`
	for link, cells := range map[string]int{
		"{from: it.support, to: own.in_}": 3, "{from: own.out, to: it.expected}": 3, "{from: eye.picture, to: own.in_}": 100 * 100,
	} {
		r := inTime.job(own, "links.own="+link, "record=[{signal: own.out, phase: test, first: 1, every: 1s}]").Run(t)
		if got := len(r.Table("traces.csv")); got != cells {
			t.Errorf("%s gives %d cells, not %d", link, got, cells)
		}
	}
}

func TestAShapeThatCannotFitIsRefusedAtLoad(t *testing.T) {
	for _, c := range []struct{ layout, input, sent, taken, cure string }{
		{"size: 5", "it.expected", "5 numbers", "3 numbers, one for each label", "size: labels"},
		{"size: 5", "it.gain", "5 numbers", "3 labels or of its 6 stored views", "that shape"},
		{"size: 3", "v4.window", "3 numbers", "4 numbers", "that shape"},
		{"size: 3", "v1.gain", "3 numbers", "4 orientations or 8 directions", "that shape"},
		{"shape: {maps: 7, rows: 2, columns: 3}", "v4.gain", "7 maps of 3×2", "128 features", "that shape"},
		{"shape: {maps: 2, rows: 100, columns: 100}", "v1.picture", "2 maps of 100×100", "one map of greys", "that shape"},
		{"shape: {rows: 60, columns: 60}", "v1.picture", "a map of 60×60", "a map of 100×100", "that shape"},
		{"shape: {rows: 50, columns: 50}", "v4.edges", "a map of 50×50", "two maps", "that shape"},
	} {
		j := inTime.job(sending(c.layout, "1", c.input)...)
		_, err := scenarios.Load(scenariotest.File(t, j.Scenario), j.Options)
		if _, isInput := errors.AsType[*scenarios.InputError](err); !isInput {
			t.Errorf("%s into %s: %v", c.layout, c.input, err)
			continue
		}
		for _, want := range []string{"links.own", c.sent, c.taken, c.cure} {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%v\nlacks %q", err, want)
			}
		}
	}
}

func TestNumbersOutOfRangeStopTheRunAndNameTheirLink(t *testing.T) {
	for _, input := range []string{"v1.gain", "it.expected"} {
		_, err := inTime.job(sending("size: "+map[string]string{"v1.gain": "1", "it.expected": "labels"}[input], "-1", input)...).Try(t)
		if _, isInput := errors.AsType[*scenarios.InputError](err); !isInput || !strings.Contains(err.Error(), "own.out") || !strings.Contains(err.Error(), "-1") {
			t.Errorf("%s: %v", input, err)
		}
	}
}

const pair = `version: 1
areas:
  counts: {kind: population.equations, shape: {rows: 4, columns: 5}, grid: 1ms, equations: "out = i + 100 * t / ms : 1"}
  copy: {kind: population.equations, grid: 1ms, equations: "in_ : 1"}
  source: {kind: population.replay, size: 20, times: [[1ms, 3ms], [2ms]]}
  echo: {kind: population.lif, refractory: 0ms}
links:
  values: {from: counts.out, to: copy.in_, blind: true}
  spikes: {from: source.spikes, to: echo.input, blind: true, delay: 1ms, synapses: {connect: one-to-one, weight: 100mV}}
protocol: [{name: run, repeats: 20, duration: 5ms}]
record: [{signal: copy.in_, every: 1ms}, {signal: echo.spikes}]
`

func TestABlindLinkKeepsItsSignalInAnOrderForEachTrial(t *testing.T) {
	blind, plain := scenariotest.Run(t, pair), scenariotest.Run(t, pair, "links.values.blind=false", "links.spikes.blind=false")
	at := func(r scenariotest.Results, trial int, ms string) (values []float64) {
		for _, row := range r.Table("traces.csv").Where("trial", fmt.Sprint(trial)).Where("time_ms", ms) {
			values = append(values, row.Number("value"))
		}
		return values
	}
	orders, cells := map[string]bool{}, map[string]bool{}
	for trial := range 20 {
		early, late := at(blind, trial, "2"), at(blind, trial, "4")
		if !slices.Equal(slices.Sorted(slices.Values(early)), at(plain, trial, "2")) {
			t.Fatalf("%v are not the values %v", early, at(plain, trial, "2"))
		}
		for cell := range early {
			if moved := late[cell] - early[cell]; moved < 199.9 || moved > 200.1 {
				t.Fatalf("the order changes within a trial: %v, then %v", early, late)
			}
		}
		orders[fmt.Sprint(early)] = true

		spikes := blind.Table("spikes.csv").Where("trial", fmt.Sprint(trial))
		fired := texts(spikes, "neuron")
		if !slices.Equal(texts(spikes, "time_ms"), []string{"2", "3", "4"}) || fired[0] != fired[2] || fired[0] == fired[1] {
			t.Fatalf("cells %v fire at %v", fired, texts(spikes, "time_ms"))
		}
		cells[fired[0]] = true
	}
	if len(orders) != 20 || len(cells) < 8 {
		t.Errorf("20 trials have %d orders of values, and send a spike to %d cells", len(orders), len(cells))
	}
}

func TestEveryLinkOfMapsOrSpikesCanBeBlindAndThenSaysNothing(t *testing.T) {
	for s, links := range map[stream][]string{inTime: {"light", "optic", "v1-v4", "v4-it", "it-decision"}, inWaves: {"light", "optic", "v1-v4", "v4-it"}} {
		accuracy := func(set ...string) float64 {
			set = append(set, "stimuli.probe={of: study}", "protocol.test.repeats=6", "links.feedback.enabled=false")
			return s.job(set...).Run(t).Table("trials.csv").Where("phase", "test").Mean("correct")
		}
		if seeing := accuracy(); seeing != 1 {
			t.Fatal(seeing)
		}
		for _, link := range links {
			if blind := accuracy("links." + link + ".blind=true"); blind > 0.6 {
				t.Errorf("%g of three labels are right with %s blind", blind, link)
			}
		}
	}
	if _, err := inTime.job("links.feedback.blind=true").Try(t); err == nil || !strings.Contains(err.Error(), "no cells to shuffle") {
		t.Error(err)
	}
}

func TestABlindSpotlightKeepsItsPeakAndFallsAnywhere(t *testing.T) {
	var xs, orientations []float64
	for seed := range uint64(200) {
		g, random := areas.Gain{Peak: 2, X: 0.5, Y: 0.25, Width: 0.1, Feature: 3}, rand.New(rand.NewPCG(seed, 0))
		g.Shuffle(func(cells int) (places []int32) {
			for _, place := range random.Perm(cells) {
				places = append(places, int32(place))
			}
			return places
		})
		if g.At(g.X, g.Y) != 2 || min(g.X, g.Y) < 0 || max(g.X, g.Y) > 1 {
			t.Fatalf("%+v", g)
		}
		xs = append(xs, g.X)
		orientations = append(orientations, float64(g.Orientation))
	}
	if slices.Min(xs) > 0.05 || slices.Max(xs) < 0.95 || slices.Max(orientations) != 135 {
		t.Error(xs, orientations)
	}
	spotlight := []string{"areas.own={kind: attention, gain: 3, width: 0.2}", "links.own={from: own.gain, to: v1.gain}"}
	if slices.Equal(evidence(inTime.job(spotlight...).Run(t)), evidence(inTime.job(append(spotlight, "links.own.blind=true")...).Run(t))) {
		t.Error("the key changes nothing")
	}
}

func TestAMapOfOrientationsIsSentAsAMapForEachCode(t *testing.T) {
	set := []string{"areas.second={kind: v1.gabor}", "links.twin={from: eye.picture, to: second.picture}", "links.feedback.enabled=false"}
	// The strongest code at each place gets a gain of 1, and so fires as it would without one.
	gained := inWaves.job(append(set, "links.own={from: second.orientations, to: v1.gain}")...).Run(t)
	if !slices.Equal(evidence(gained), evidence(inWaves.job(set...).Run(t))) {
		t.Error("the evidence differs")
	}
}

func TestAPhaseEndsAtItsAnswerWithTheSameDecisions(t *testing.T) {
	set := sending("size: 1", "1", "v1.gain", "record=[{signal: own.out, phase: test}]")
	short, whole := inTime.job(set...).Run(t), inTime.job(append(set, "protocol.test.end=duration", "protocol.test.duration=900ms")...).Run(t)
	trials := short.Table("trials.csv").Where("phase", "test")
	if want := whole.Table("trials.csv").Where("phase", "test"); !slices.Equal(texts(trials, "decision", "decision_ms"), texts(want, "decision", "decision_ms")) {
		t.Error("the decisions differ")
	}
	for _, trial := range trials {
		samples := short.Table("traces.csv").Where("trial", trial.Text("trial"))
		if early := trial.Number("decision_ms") - samples[len(samples)-1].Number("time_ms"); early < 0 || early > 5 {
			t.Errorf("the population's last step is %g ms before the answer", early)
		}
	}
}

func TestCoolingFollowsAJitteredOnsetAndMayVaryItself(t *testing.T) {
	const cooled = `version: 1
stimuli: {dots: {draw: {what: objects, count: 2, size: 20}, labels: {first: 3}}}
areas:
  ones: {kind: population.equations, size: 1, grid: 1ms, equations: "out = 1 : 1"}
  copy: {kind: population.equations, grid: 1ms, equations: "in_ : 1"}
links: {l: {from: ones.out, to: copy.in_}}
protocol: [{name: test, show: dots, duration: 60ms, onset: $onset, vary: {onset: {choice: [10ms, 20ms, 30ms]}}}]
record: [{signal: copy.in_, every: 1ms}]
`
	for _, window := range []string{"links.l.off={after: 5ms, for: 10ms}", "areas.ones.off={after: 5ms, for: 10ms}", "links.l.off={from: $onset, for: 10ms}"} {
		r := scenariotest.Run(t, cooled, window)
		lags, onsets := map[float64]bool{}, map[float64]bool{}
		for _, trial := range r.Table("trials.csv") {
			samples := r.Table("traces.csv").Where("trial", trial.Text("trial"))[3:]
			silent, onset := samples.Where("value", "0"), trial.Number("stimulus.onset_ms")
			if len(silent) != 10 {
				t.Errorf("%s: silent for %d ms", window, len(silent))
			}
			lags[silent[0].Number("time_ms")-onset] = true
			onsets[onset] = true
		}
		if len(lags) != 1 || len(onsets) < 2 {
			t.Errorf("%s: onsets %v are followed by %v", window, onsets, lags)
		}
	}
}

// The kit stops, saves and resumes trials, with numbers on their way through links that convert and shuffle them.
func TestLinksOfNumbersKeepTheContract(t *testing.T) {
	set := sending("shape: {rows: 3, columns: 3}", "0.4 + i * t / (200*ms)", "[v1.gain, v4.gain, it.gain]", "links.own.blind=true", "links.own.delay=12ms")
	for s, kind := range map[stream]string{inTime: "v4.cycles", inWaves: "it.objects"} {
		areatest.Check(t, kind, string(s), s.job(set...).Set...)
	}
}
