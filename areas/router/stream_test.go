package router_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

var clean = []string{"stimuli.probe.scale=null", "stimuli.probe.rotation=null", "stimuli.probe.shift=0"}

// run runs the condition feedback on six small drawn objects, with 24 probes.
func run(t *testing.T, set ...string) scenariotest.Results {
	t.Helper()
	return scenariotest.Run(t, "recurrent-timing", append([]string{
		"stimuli.objects={draw: {what: objects, count: 8, size: 68}, labels: {share: 0.5}}", "areas.eye.size=68", "stimuli.probe.shift=6",
		"stimuli.masks={draw: {what: masks, count: 4, size: 68}}", "conditions={feedback: {}}",
	}, set...)...)
}

func trialsOf(r scenariotest.Results) scenariotest.Rows { return fixture.TestTrials(r, "feedback") }

func with(set []string, more ...string) []string { return slices.Concat(set, more) }

func TestAccuracyRisesFromChanceWithExposure(t *testing.T) {
	t.Parallel()
	var accuracies []float64
	for _, exposure := range []string{"1us", "2ms", "50ms"} {
		trials := trialsOf(run(t, with(clean, "protocol.test.repeats=4", "protocol.test.exposure="+exposure)...))
		if fixture.Count(trials, "decision", "") > 0 {
			t.Errorf("at %s some trials have no decision", exposure)
		}
		accuracies = append(accuracies, trials.Mean("correct"))
	}
	fixture.Within(t, "accuracy at 1 µs", accuracies[0], 1.0/6, 0.11)
	if accuracies[1] < accuracies[0]+0.1 || accuracies[2] < accuracies[1]+0.1 {
		t.Errorf("accuracy goes %v", accuracies)
	}
}

func TestAnInvisibleTargetIsAtChance(t *testing.T) {
	t.Parallel()
	fixture.Within(t, "accuracy", trialsOf(run(t, with(clean, "stimuli.probe.contrast=0", "protocol.test.repeats=4")...)).Mean("correct"), 1.0/6, 0.11)
}

func TestTheDarkCostsNoWork(t *testing.T) {
	t.Parallel()
	prime := "protocol.test.with=[{name: prime, show: study, exposure: 25ms}]"
	soon, late := trialsOf(run(t, prime, "protocol.test.onset=500ms")), trialsOf(run(t, prime, "protocol.test.onset=10s"))
	if soon.Mean("v1.work") != late.Mean("v1.work") {
		t.Errorf("V1 does %v, and after a longer dark %v", soon.Mean("v1.work"), late.Mean("v1.work"))
	}
}

func TestEachCellFiresOnceACycleAndITCanBeRecorded(t *testing.T) {
	t.Parallel()
	r := run(t, with(clean, "stimuli.probe.labels={first: 1}", "record=[v1.spikes, v4.spikes, it.spikes, it.activity]")...)
	tests := trialsOf(r)
	type firing struct {
		trial, area, neuron string
		cycle               int
	}
	seen, first := map[firing]bool{}, map[string]float64{"v1": 999, "v4": 999, "it": 999}
	for _, spike := range r.Table("spikes.csv") {
		area, ms := spike.Text("area"), spike.Number("time_ms")
		f := firing{spike.Text("trial"), area, spike.Text("neuron"), int(ms+10) / 25}
		if fixture.Count(tests, "trial", f.trial) == 0 {
			continue
		}
		if seen[f] {
			t.Fatalf("%+v fired twice", f)
		}
		seen[f] = true
		first[area] = min(first[area], ms)
	}
	if first["v1"] != 50 || first["v4"] != 70 || first["it"] < 74 || first["it"] > 84 || len(r.Table("traces.csv")) == 0 {
		t.Errorf("the first spikes are at %v, and IT has %d samples", first, len(r.Table("traces.csv")))
	}
}

// A guess leaves IT after 74 ms, so the first edges that it can meet are the second cycle's.
func TestACheckWaitsForLaterEdges(t *testing.T) {
	t.Parallel()
	for delay, want := range map[string]float64{"4ms": 90, "29ms": 115} {
		scores := run(t, "stimuli.probe.labels={first: 1}", "record=[router.scores]", "links.feedback.delay="+delay).Table("traces.csv")
		if got := slices.Min(fixture.Column(scores, "time_ms")); got != want {
			t.Errorf("with a delay of %s, the first check is at %v ms", delay, got)
		}
	}
}

func TestTheWindowGoesToThePoseOfThePicture(t *testing.T) {
	t.Parallel()
	for _, steering := range []string{"guided", "random"} {
		r := run(t, "stimuli.probe={of: study, rotation: 24deg, scale: 1.2}", "record=[router.window]", "areas.router.steering="+steering)
		found := map[string]bool{}
		for window := range slices.Chunk(r.Table("traces.csv"), 4) {
			if math.Abs(window[0].Number("value")-1.2) < 0.1 && window[1].Number("value") == 24 {
				found[window[0].Text("trial")] = true
			}
		}
		if share := float64(len(found)) / 24; (share > 0.75) != (steering == "guided") {
			t.Errorf("%s steering finds the pose in %.2f of the trials", steering, share)
		}
	}
}

func TestTheControlsDoAsMuchWork(t *testing.T) {
	t.Parallel()
	work := func(steering string) float64 {
		trials := trialsOf(run(t, "areas.router.steering="+steering))
		return trials.Mean("v1.work") + trials.Mean("v4.work") + trials.Mean("it.work") + trials.Mean("router.work")
	}
	guided := work("guided")
	fixture.Within(t, "the bank's work", work("bank"), guided, 0.1*guided)
	fixture.Within(t, "the blind control's work", work("random"), guided, 0.1*guided)
}

func TestTimesVaryBetweenRepeats(t *testing.T) {
	t.Parallel()
	trials := trialsOf(run(t, "stimuli.probe={of: study, first: 1}", "protocol.test.repeats=10"))
	if sd := stat.StdDev(fixture.Column(trials.Where("stimulus", trials[0].Text("stimulus")), "decision_ms"), nil); sd < 0.5 {
		t.Errorf("one picture's times have a σ of %v ms", sd)
	}
}

func TestMemorySpeedsWhatItExpects(t *testing.T) {
	t.Parallel()
	memory := []string{
		"areas.memory={kind: memory, persistence: 0.8}", "links.believed={from: it.posterior, to: memory.posterior, delay: 10ms}",
		"links.expected={from: memory.expected, to: it.expected, delay: 10ms}",
	}
	gain := func(recur string) float64 {
		set := with(clean, "protocol.test.repeats=2", "protocol.test.recur="+recur)
		return trialsOf(run(t, set...)).Mean("decision_ms") - trialsOf(run(t, with(set, memory...)...)).Mean("decision_ms")
	}
	if repeating, switching := gain("1"), gain("0"); repeating < 3 || switching > 0 {
		t.Errorf("priors save %v ms when objects repeat, and %v ms when they never do", repeating, switching)
	}
}

func TestAttentionHelpsAFaintPictureOnlyWhereItIs(t *testing.T) {
	t.Parallel()
	accuracy := func(attention string) float64 {
		return trialsOf(run(t, with(clean, "stimuli.probe.contrast=0.02", "protocol.test.repeats=4", "areas.attention={kind: attention, "+attention+"}",
			"links.gain={from: attention.gain, to: v1.gain, delay: 10ms}")...)).Mean("correct")
	}
	none, there, elsewhere := accuracy("gain: 1"), accuracy("gain: 4, width: 0.3"), accuracy("gain: 4, width: 0.05, locus: 0, elevation: 0")
	if there < none+0.2 || math.Abs(elsewhere-none) > 0.1 {
		t.Errorf("accuracy is %v without attention, %v with it, and %v with it elsewhere", none, there, elsewhere)
	}
}

func TestACycleShorterThanItsWavesStillEnds(t *testing.T) {
	t.Parallel()
	trials := trialsOf(run(t, with(clean, "areas.v4.wave=10ms")...))
	if trials.Mean("router.loops") < 3 || trials.Mean("correct") < 0.6 {
		t.Errorf("it makes %v loops, and %v are right", trials.Mean("router.loops"), trials.Mean("correct"))
	}
}
