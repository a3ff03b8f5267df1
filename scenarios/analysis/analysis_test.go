package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const ms = engine.Millisecond

// design is a made-up experiment. Fill gives each trial its answer.
type design struct {
	conditions               []string
	points, stimuli, repeats int
	fill                     func(t *results.Trial, condition, stimulus int)
}

// study is a design with what most tests leave alone.
type study struct {
	design
	observers []results.Observer
	synopsis  *results.Synopsis
}

func (d design) folder(t *testing.T) *results.Folder { return study{design: d}.folder(t) }

func (d design) compare(t *testing.T) *analysis.Summary { return study{design: d}.compare(t) }

func (d study) folder(t *testing.T) *results.Folder {
	t.Helper()
	layout := results.Layout{Conditions: d.conditions, Swept: []string{"x"}, Measures: []string{"it.known"}, Evidence: true}
	writer, err := results.Create(t.TempDir(), results.Manifest{Layout: layout, Observers: d.observers, Synopsis: d.synopsis}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var block results.Block
	pairs := d.stimuli * d.repeats
	for i := range d.points * len(d.conditions) * pairs {
		condition := i / pairs % len(d.conditions)
		trial := results.Trial{
			Number: i, Pair: i % pairs, Condition: d.conditions[condition], Point: []string{fmt.Sprint(i / pairs / len(d.conditions))},
			Phase: "test", Stimulus: fmt.Sprint("s", i%d.stimuli), Label: "right", Scored: true, Measures: make([]areas.Measure, 1),
		}
		d.fill(&trial, condition, i%d.stimuli)
		block.Add(&layout, &trial)
	}
	if err := writer.Append(&block); err != nil {
		t.Fatal(err)
	}
	folder, err := writer.Finish()
	if err != nil {
		t.Fatal(err)
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return folder
}

func (d study) compare(t *testing.T) *analysis.Summary {
	t.Helper()
	summary, err := analysis.Compare(d.folder(t), 2)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

// race accumulates noisy support for the right label and a rival, in five steps.
func race(t *results.Trial, random *rand.Rand, drift float64, start, step engine.Time) {
	right, wrong := 0.0, 0.0
	for k := range 5 {
		right = right + drift + random.NormFloat64()
		wrong += random.NormFloat64()
		e := areas.Evidence{Label: t.Label, Strength: max(right, wrong), Margin: math.Abs(right - wrong), Spikes: 10 * (k + 1), Final: k == 4}
		if wrong > right {
			e.Label = "wrong"
		}
		at := start + engine.Time(k)*step
		t.Evidence = append(t.Evidence, results.Evidence{At: at, Evidence: e})
		t.Best = e.Label
		if t.Decision == "" && (e.Margin > 2.5 || e.Final) {
			t.Decision = e.Label
			t.DecidedAt = at
			t.Correct = e.Label == t.Label
		}
	}
}

func ofPair(t *results.Trial) *rand.Rand { return engine.Seed(t.Pair).Rand() }

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

func TestIdenticalConditionsDifferByExactlyZeroAndADelayByExactlyItself(t *testing.T) {
	s := design{[]string{"base", "same", "late"}, 1, 150, 2, func(t *results.Trial, condition, _ int) {
		race(t, ofPair(t), 1, 70*ms+engine.Time(condition/2)*7*ms, 10*ms)
	}}.compare(t)
	for i, want := range []float64{0, 7} {
		g := s.Groups[i+1]
		for _, d := range []*analysis.Difference{g.Paired.Ms, g.Matched[0].VersusBaseline} {
			if d.Estimate != want || *d.Interval != [2]float64{want, want} {
				t.Errorf("%s differs by %v %v, want exactly %v", g.Condition, d.Estimate, *d.Interval, want)
			}
		}
	}
	if s.Verdicts[0].Outcome != analysis.NoDifference || !strings.HasPrefix(s.Verdicts[1].Text, "late is slower than base by 7.0 ms (7.0 to 7.0), at ") {
		t.Errorf("verdicts: %+v", s.Verdicts)
	}
}

func TestALowerThresholdAloneIsNotFaster(t *testing.T) {
	s := design{[]string{"base", "hasty"}, 1, 200, 1, func(t *results.Trial, condition, _ int) {
		race(t, ofPair(t), 1, 70*ms, 10*ms)
		if condition == 1 {
			t.Decision = t.Evidence[0].Label
			t.DecidedAt = 70 * ms
			t.Correct = t.Evidence[0].Label == t.Label
		}
	}}.compare(t)
	if paired := s.Groups[1].Paired; paired.Ms.Interval[1] >= 0 || paired.Accuracy.Interval[1] >= 0 || s.Verdicts[0].Outcome != analysis.NoDifference {
		t.Errorf("paired %+v %+v; verdict %q", paired.Ms, paired.Accuracy, s.Verdicts[0].Text)
	}
}

func TestVerdictsKnowTheirControlsAndAccuracy(t *testing.T) {
	steps := []engine.Time{10 * ms, 2 * ms, 9 * ms, 2 * ms, 2 * ms, ms}
	s := design{[]string{"base", "fast", "blind", "lucky", "lucky-blind", "guessing"}, 1, 300, 1, func(t *results.Trial, condition, _ int) {
		race(t, ofPair(t), 1-float64(condition/5), 70*ms, steps[condition])
	}}.compare(t)
	var got []string
	for _, v := range s.Verdicts[:5] {
		got = append(got, fmt.Sprint(v.Condition, ":", v.Outcome, ":", v.Control, ":", v.BeatsControl != nil && *v.BeatsControl))
	}
	want := []string{"fast:faster:blind:true", "blind:faster::false", "lucky:faster:lucky-blind:false", "lucky-blind:faster::false", "guessing:less accurate:blind:false"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestRulesAreScoredOnStimuliThatDidNotChooseThem(t *testing.T) {
	// With evidence that is pure noise, the best of 1,500 rules looks good on the trials that chose it.
	var held, curve float64
	const runs = 12
	for seed := range runs {
		random := engine.Seed(seed).Rand()
		m := design{[]string{"base"}, 1, 60, 1, func(t *results.Trial, _, _ int) { race(t, random, 0, 0, ms) }}.compare(t).Groups[0].Matched[0]
		held, curve = held+m.Accuracy/runs, curve+m.Curve[len(m.Curve)-1].Accuracy/runs
	}
	if !near(held, 0.5, 0.04) || curve < 0.56 {
		t.Errorf("held-out accuracy %.3f, best of the curve %.3f", held, curve)
	}
}

func TestUndecidedTrialsAreCountedAndWrong(t *testing.T) {
	s := design{[]string{"base", "mute"}, 1, 40, 1, func(t *results.Trial, condition, stimulus int) {
		if condition == 0 || stimulus >= 10 {
			race(t, ofPair(t), 100, 70*ms+engine.Time(stimulus)*ms, 10*ms)
		}
	}}.compare(t)
	g := s.Groups[1]
	if a := g.Answers; a.Undecided != 10 || a.Decided != 0.75 || a.Accuracy != 0.75 || *a.MedianMs != 94.5 || *a.Spikes != 10 {
		t.Errorf("answers: %+v", a)
	}
	if p := g.Paired; p.Pairs != 40 || p.Undecided != 10 || p.Ms.Estimate != 0 || p.Accuracy.Estimate != -0.25 {
		t.Errorf("paired: %+v", p)
	}
	if g.Matched[0].Silent != 10 || s.Verdicts[0].Outcome != analysis.LessAccurate {
		t.Errorf("silent %d, verdict %q", g.Matched[0].Silent, s.Verdicts[0].Text)
	}
}

func TestOpenSetsGiveHitsFalseAlarmsAndDPrime(t *testing.T) {
	s := design{[]string{"base"}, 1, 148, 1, func(t *results.Trial, _, stimulus int) {
		race(t, ofPair(t), 0, 0, ms)
		t.Measures[0].Set(float64(1 - min(stimulus/99, 1)))
		t.Decision = areas.Novel
		if stimulus < 84 || stimulus >= 141 {
			t.Decision = "right"
		}
	}}.compare(t)
	// z(84.5/100) − z(7.5/50), from SciPy's norm.ppf.
	if d := s.Groups[0].Answers.Detection; d.Known != 99 || d.Novel != 49 || d.Hits != 84.0/99 || d.FalseAlarms != 7.0/49 || !near(d.DPrime, 2.051655, 1e-6) {
		t.Errorf("%+v", d)
	}
	// Two in three are known, but always saying so must score one half.
	if m := s.Groups[0].Matched; len(m) != 3 || m[2].Question != analysis.Known || !near(m[2].Accuracy, 0.5, 0.08) {
		t.Errorf("%+v", m[len(m)-1])
	}
}

// skewed is a made-up difference for each stimulus, which SciPy was given too.
func skewed(t *results.Trial, condition, stimulus int) {
	t.Decision = "right"
	t.DecidedAt = 100*ms - engine.Time(condition*(stimulus*stimulus%37)*(stimulus%5))*ms/4
}

func TestTheIntervalAgreesWithSciPyAndIgnoresRepeats(t *testing.T) {
	// scipy.stats.bootstrap((d,), np.mean, n_resamples=200000, method="percentile"), SciPy 1.10.
	const low, high = -9.941, -8.091
	for _, repeats := range []int{1, 20} {
		d := design{[]string{"a", "b"}, 1, 400, repeats, skewed}.compare(t).Groups[1].Paired.Ms
		if tolerance := 0.03 * (high - low); !near(d.Interval[0], low, tolerance) || !near(d.Interval[1], high, tolerance) {
			t.Errorf("%d repeats: %v, want %v to %v", repeats, *d.Interval, low, high)
		}
	}
}

func TestTooFewStimuliGiveNoIntervalAndSaySo(t *testing.T) {
	s := design{[]string{"a", "b"}, 1, 3, 100, skewed}.compare(t)
	if s.Groups[1].Paired.Ms.Interval != nil || len(s.Verdicts) > 0 || !strings.Contains(s.Notes[0], "8 stimuli") {
		t.Errorf("%+v %q", s.Groups[1].Paired.Ms, s.Notes)
	}
}

func TestWorkersDoNotChangeTheAnalysis(t *testing.T) {
	random := engine.Seed(1).Rand()
	folder := design{[]string{"a", "b"}, 2, 50, 1, func(t *results.Trial, _, _ int) { race(t, random, 1, 0, ms) }}.folder(t)
	one, _ := analysis.Compare(folder, 1)
	if seven, err := analysis.Compare(folder, 7); err != nil || !reflect.DeepEqual(one, seven) {
		t.Errorf("they differ (%v)", err)
	}
}
