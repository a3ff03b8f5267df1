package decision_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

const diffusion = `version: 1
stimuli:
  cue: {bits: ["1"]}
areas:
  choice:
    kind: decision
    labels: ["1", "0"]
    drift: [1, 0]
    leak: 0
    inhibition: 0
    noise: 1
    bound: 0.6
    half_life: 0ms
    deadline: 3s
    motor: 200ms
    report: 3s
answer: choice
protocol:
  - {name: test, show: cue, repeats: 4000}
`

// The lead drifts at v with the variance 2σ², between ±b.
func TestADriftDiffusionMatchesTheClosedForms(t *testing.T) {
	for _, c := range []struct{ v, sigma, b float64 }{{1, 1, 0.6}, {3, 0.7, 0.3}, {0.2, 1, 0.25}} {
		trials := scenariotest.Run(t, diffusion, "areas.choice.deadline=1200ms", fmt.Sprintf("areas.choice.drift=[%v, 0]", c.v),
			fmt.Sprint("areas.choice.noise=", c.sigma), fmt.Sprint("areas.choice.bound=", c.b)).Table("trials.csv")
		k, n := c.v*c.b/(2*c.sigma*c.sigma), float64(len(trials))
		errors := 1 / (1 + math.Exp(2*k))
		fixture.Within(t, "the error rate", 1-trials.Mean("correct"), errors, 3*math.Sqrt(errors*(1-errors)/n))
		mean, sd := stat.MeanStdDev(fixture.Column(trials, "decision_ms"), nil)
		const halfAStep = 0.5
		fixture.Within(t, "the mean time", mean, 200+halfAStep+1000*c.b/c.v*math.Tanh(k), 3*sd/math.Sqrt(n))
	}
}

func only(t *testing.T, set ...string) scenariotest.Row {
	t.Helper()
	set = append([]string{"areas.choice.noise=0", "areas.choice.step=0.1ms", "protocol.test.repeats=1"}, set...)
	return scenariotest.Run(t, diffusion, set...).Table("trials.csv")[0]
}

func TestWithoutNoiseTheTimeFollowsFromTheKeys(t *testing.T) {
	for name, c := range map[string]struct {
		set []string
		ms  float64
	}{
		"a fixed bound":    {nil, 600},
		"a later onset":    {[]string{"protocol.test.onset=2s"}, 2600},
		"a wait":           {[]string{"areas.choice.wait=900ms"}, 900},
		"a deadline":       {[]string{"areas.choice.deadline=250.5ms"}, 250.5},
		"a falling bound":  {[]string{"areas.choice.half_life=300ms"}, 300},                          // 0.3 = 0.6/2
		"a leak":           {[]string{"areas.choice.leak=1"}, 1000 * math.Log(2.5)},                  // 1 − e^(−t) = 0.6
		"inhibition":       {[]string{"areas.choice.inhibition=2"}, 1000 * (math.Sqrt(3.4) - 1) / 2}, // t + t² = 0.6
		"a bound on level": {[]string{"areas.choice.drift=[2, 1.9]", "areas.choice.bound_on=level"}, 300},
	} {
		trial := only(t, c.set...)
		fixture.Within(t, name, trial.Number("decision_ms")-200, c.ms, 0.2)
		if forced := trial.Text("choice.forced"); trial.Text("decision") != "1" || (forced == "1") != (name == "a deadline") {
			t.Errorf("%s gives %q, with forced %s", name, trial.Text("decision"), forced)
		}
	}
}

func TestItGuessesEvenlyWithNothingToGoBy(t *testing.T) {
	trials := scenariotest.Run(t, diffusion, "areas.choice.noise=0", "areas.choice.drift=null", "areas.choice.deadline=3ms").Table("trials.csv")
	fixture.Within(t, "the share of right guesses", trials.Mean("correct"), 0.5, 0.025)
}

func TestItSaysNovelOnlyIfAsked(t *testing.T) {
	if got := only(t, "areas.choice.novel_below=5"); got.Text("decision") != "novel" || got.Number("decision_ms") != 3200 {
		t.Errorf("a weak leader gives %q at %s ms", got.Text("decision"), got.Text("decision_ms"))
	}
	got := only(t, "areas.choice.novel_below=1.5")
	fixture.Within(t, "the time of a leader that grows strong enough", got.Number("decision_ms"), 1700, 0.2)
}

const pools = `version: 1
stimuli:
  cue: {bits: ["1"]}
areas:
  both: {kind: population.replay, size: 4, times: [[], [10ms], [10ms, 20ms, 30ms], [20ms, 40ms]]}
  busy: {kind: population.poisson, size: 50, rate: 60Hz}
  idle: {kind: population.poisson, size: 200, rate: 20Hz}
  choice: {kind: decision, labels: ["0", "1"], motor: 0ms}
answer: choice
protocol:
  - {name: test, show: cue, duration: 400ms, repeats: 20}
`

func TestPoolsOfSpikesCanBeTheAnswer(t *testing.T) {
	// A spike adds 0.1 in a pool of two, so label 1 leads by 0.2 at 20 ms, and by 0.3 at 30 ms.
	split := scenariotest.Run(t, pools, "links.in={from: both.spikes, to: choice.spikes}",
		`areas.choice={kind: decision, labels: ["0", "1"], motor: 0ms, leak: 0, inhibition: 0, noise: 0, half_life: 0ms, bound: 0.25}`).Table("trials.csv")
	if split.Mean("correct") != 1 || split.Mean("decision_ms") != 30 {
		t.Errorf("%v are right, at %v ms", split.Mean("correct"), split.Mean("decision_ms"))
	}
	for busy, want := range map[string]float64{"1": 1, "0": 0} {
		idle := map[string]string{"1": "0", "0": "1"}[busy]
		trials := scenariotest.Run(t, pools, "links.a={from: busy.spikes, to: choice.pool_"+busy+"}", "links.b={from: idle.spikes, to: choice.pool_"+idle+"}").Table("trials.csv")
		if trials.Mean("correct") != want {
			t.Errorf("with the higher rate for %s, %v are right", busy, trials.Mean("correct"))
		}
	}
}

func TestItTakesThePapersITAndChoosesAmongListedLabels(t *testing.T) {
	set := fixture.FewObjects("8", "conditions=null", "protocol.test.duration=null", "answer=choice", "areas.choice={kind: decision}",
		"links.choose={from: it.support, to: choice.support, delay: 5ms}")
	trials := scenariotest.Run(t, "feedback-timing", set...).Table("trials.csv").Where("phase", "test")
	if forced := fixture.Count(trials, "decision", "cup", "duck", "key", "teapot"); trials.Mean("correct") < 0.75 || forced != len(trials) {
		t.Errorf("%v are right, and %d of %d are labels", trials.Mean("correct"), forced, len(trials))
	}
	trials = scenariotest.Run(t, "feedback-timing", append(set, "areas.choice.labels=[key, cup]")...).Table("trials.csv").Where("phase", "test")
	if chosen := fixture.Count(trials, "decision", "key", "cup"); chosen != len(trials) || trials.Where("label", "cup").Mean("correct") < 0.75 || trials.Mean("choice.known") != 0.5 {
		t.Errorf("%d of %d trials chose a listed label, and %v were known", chosen, len(trials), trials.Mean("choice.known"))
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for set, want := range map[string]string{
		"areas.choice.drift=[1]":         "1 numbers for 2 labels",
		"areas.choice.labels=[a, a]":     "listed twice",
		"areas.choice.labels=[a, novel]": "reserved",
		"areas.choice.wait=3s":           "not after the wait",
		"areas.choice.leak=5000":         "in one step",
	} {
		_, err := scenarios.Parse([]byte(diffusion), scenarios.Options{Set: []string{set}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", set, err)
		}
	}
}

func TestAListedLabelThatTheSupportLacksIsRefused(t *testing.T) {
	s, err := scenarios.Load("recurrent-timing", scenarios.Options{Set: fixture.FewObjects("5", "areas.decision.labels=[cup, dukc]")})
	if err == nil {
		_, err = experiment.Run(context.Background(), s)
	}
	if err == nil || !strings.Contains(err.Error(), `nothing of "dukc"`) {
		t.Errorf("it gives %v", err)
	}
}
