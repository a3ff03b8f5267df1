package v4_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas/waves"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// oracle sends a hypothesis after each of V4's first waves. Its view n predicts the neurons that n divides.
type oracle struct {
	areas.Base
	Views      [][]int                      `key:"views"`
	Spikes     engine.In[areas.Spikes]      `port:"spikes"`
	Hypothesis engine.Out[waves.Hypothesis] `port:"hypothesis"`
	Predictor  areas.Learned[multiples]     `state:"views"`

	sent int `state:"trial"`
}

type multiples struct{}

func (multiples) Predict(view, _, _ int, neurons []int32, votes []uint8) {
	for i, neuron := range neurons {
		if int(neuron)%view == 0 {
			votes[i]++
		}
	}
}

func (o *oracle) Act(t *areas.Trial) error {
	if t.Learning || o.sent == len(o.Views) {
		return nil
	}
	var h waves.Hypothesis
	for _, view := range o.Views[o.sent] {
		h.Guesses = append(h.Guesses, waves.Guess{View: view, Views: "oracle.views"})
	}
	o.sent++
	o.Hypothesis.Send(h)
	return nil
}

func init() { areas.Register[oracle]("oracle", "") }

// Waves come at 0, 10, 20 ms and so on, so the first hypothesis acts on the wave at 10 ms.
const guessing = `version: 1
stimuli:
  cup: {draw: {what: objects, count: 1, size: 64}, labels: {first: 1}}
  noisy: {of: cup, noise: 0.1}
areas:
  eye: {kind: retina, size: 64}
  v1: {kind: v1.gabor}
  v4: {kind: v4.features}
  oracle: {kind: oracle, views: [[2, 3]]}
links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: v1.picture}
  v1-v4: {from: v1.orientations, to: v4.orientations}
  up: {from: v4.spikes, to: oracle.spikes, delay: 1ms}
  down: {from: oracle.hypothesis, to: v4.modulation, delay: 1ms}
protocol:
  - {name: study, show: cup, learn: true}
  - {name: test, show: noisy}
record: [v4.spikes]
`

// firing has the time of each neuron's spike in the test, and the measure moved.
func firing(t *testing.T, set ...string) (times map[int]float64, moved int) {
	t.Helper()
	r := scenariotest.Run(t, guessing, set...)
	times = map[int]float64{}
	for _, spike := range r.Table("spikes.csv").Where("trial", "1") {
		times[int(spike.Number("neuron"))] = spike.Number("time_ms")
	}
	return times, int(r.Table("trials.csv")[1].Number("v4.moved"))
}

// changed lists the neurons that fire at another time, or not at all.
func changed(plain, modulated map[int]float64) []int {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(plain)), func(neuron int) bool {
		at, fires := modulated[neuron]
		return fires && at == plain[neuron]
	})
}

// rules has, for the guesses 2 and 3, which neurons each rule acts on, given when they are due.
var rules = map[string]func(neuron int, due float64) bool{
	"predicted": func(neuron int, due float64) bool { return due > 10 && (neuron%2 == 0 || neuron%3 == 0) },
	"disputed":  func(neuron int, due float64) bool { return due > 10 && (neuron%2 == 0) != (neuron%3 == 0) },
	"explained": func(neuron int, due float64) bool { return due > 0 && neuron%6 == 0 },
}

func TestEachRuleActsOnExactlyItsOwnSpikes(t *testing.T) {
	plain, _ := firing(t, "links.down.enabled=false")
	for rule, picks := range rules {
		want := maps.Clone(plain)
		for neuron, due := range plain {
			if picks(neuron, due) && rule == "explained" {
				delete(want, neuron)
			} else if picks(neuron, due) {
				want[neuron] = 10
			}
		}
		got, moved := firing(t, "areas.v4.rule="+rule)
		if !maps.Equal(got, want) || moved != len(changed(plain, want)) || moved < 50 {
			t.Errorf("%s: it changed %d spikes and counted %d, and should change %d", rule, len(changed(plain, got)), moved, len(changed(plain, want)))
		}
	}
}

func TestTheBlindControlTreatsAsManySpikesChosenAtRandom(t *testing.T) {
	plain, _ := firing(t, "links.down.enabled=false")
	for rule, picks := range rules {
		_, want := firing(t, "areas.v4.rule="+rule)
		got, moved := firing(t, "areas.v4.rule="+rule, "areas.v4.modulation=blind")
		treated := changed(plain, got)
		if moved != want || len(treated) != want {
			t.Errorf("%s: the control changed %d spikes and counted %d, and the rule %d", rule, len(treated), moved, want)
		}
		// By chance, it treats the same share of any kind of spike that is within its reach.
		reachable := slices.DeleteFunc(slices.Sorted(maps.Keys(plain)), func(neuron int) bool { return !rules[rule](6, plain[neuron]) && !rules[rule](2, plain[neuron]) })
		share := float64(want) / float64(len(reachable))
		for kind, is := range map[string]func(int) bool{
			"the rule's own":  func(neuron int) bool { return picks(neuron, plain[neuron]) },
			"the upper half":  func(neuron int) bool { return neuron%(30*30) < 30*30/2 },
			"those due early": func(neuron int) bool { return plain[neuron] <= 50 },
		} {
			var all, hit float64
			for _, neuron := range reachable {
				if is(neuron) {
					all++
					hit += map[bool]float64{true: 1}[slices.Contains(treated, neuron)]
				}
			}
			if all < 50 || math.Abs(hit/all-share) > 3*math.Sqrt(share*(1-share)/all) {
				t.Errorf("%s: the control treats %.0f of %.0f among %s, and %.2f of all", rule, hit, all, kind, share)
			}
		}
	}
}

func TestOnlyThePapersControlStopsAtTheFirstHypothesis(t *testing.T) {
	for _, c := range []struct {
		rule, modulation string
		actsAgain        bool
	}{{"predicted", "targeted", true}, {"predicted", "blind", false}, {"disputed", "blind", true}, {"explained", "blind", true}} {
		set := []string{"areas.v4.rule=" + c.rule, "areas.v4.modulation=" + c.modulation}
		_, once := firing(t, set...)
		_, twice := firing(t, append(set, "areas.oracle.views=[[2, 3], [5, 1]]")...)
		if (twice > once) != c.actsAgain {
			t.Errorf("%+v: one hypothesis moves %d spikes, and two move %d", c, once, twice)
		}
	}
}
