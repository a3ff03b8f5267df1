package analysis_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func verdictOn(t *testing.T, s *analysis.Summary, question analysis.Question) analysis.Verdict {
	t.Helper()
	i := slices.IndexFunc(s.Verdicts, func(v analysis.Verdict) bool { return v.Question == question })
	if i < 0 {
		t.Fatalf("no verdict on %s among %+v; notes %q", question, s.Verdicts, s.Notes)
	}
	return s.Verdicts[i]
}

// report gives a trial one more piece of evidence, 10 ms after the last.
func report(t *results.Trial, right bool, margin float64) {
	e := areas.Evidence{Label: "wrong", Strength: 1, Margin: margin}
	if right {
		e.Label = t.Label
	}
	t.Evidence = append(t.Evidence, results.Evidence{At: engine.Time(len(t.Evidence)+1) * 10 * ms, Evidence: e})
	t.Best = e.Label
}

func TestSwappingTwoConditionsMirrorsEveryVerdict(t *testing.T) {
	mirror := map[analysis.Outcome]analysis.Outcome{
		analysis.Faster: analysis.Slower, analysis.Slower: analysis.Faster, analysis.NoDifference: analysis.NoDifference,
		analysis.MoreAccurate: analysis.LessAccurate, analysis.LessAccurate: analysis.MoreAccurate,
	}
	mirrored := func(a, b *analysis.Difference) bool {
		return near(a.Estimate, -b.Estimate, 1e-9) && near(a.Interval[0], -b.Interval[1], 1e-6) && near(a.Interval[1], -b.Interval[0], 1e-6)
	}
	type model struct {
		drift float64
		start engine.Time
	}
	models := rapid.Custom(func(t *rapid.T) model {
		return model{rapid.SampledFrom([]float64{-100, 0.2, 0.6, 1.5}).Draw(t, "drift"), rapid.SampledFrom([]engine.Time{0, 40 * ms}).Draw(t, "start")}
	})
	seen := map[analysis.Outcome]bool{}
	for example := range 10 {
		of := map[string]model{"a": {0.6, 20 * ms}, "b": models.Example(example), "bystander": models.Example(example + 100)}
		compare := func(conditions ...string) *analysis.Summary {
			return design{conditions, 1, 60, 1, func(t *results.Trial, _, stimulus int) {
				t.Label = fmt.Sprint("object", stimulus%(2+example))
				m := of[t.Condition]
				race(t, engine.Seed(stimulus).For(t.Condition).Rand(), m.drift, m.start, 10*ms)
			}}.compare(t)
		}
		forth, back := compare("a", "b"), compare("b", "a", "bystander")
		for _, question := range []analysis.Question{analysis.WhichLabel, analysis.Accuracy} {
			v, w := verdictOn(t, forth, question), verdictOn(t, back, question)
			seen[v.Outcome] = true
			if mirror[v.Outcome] != w.Outcome || !mirrored(v.Ms, w.Ms) || !mirrored(v.AccuracyDifference, w.AccuracyDifference) ||
				v.Accuracy != w.BaselineAccuracy || v.BaselineAccuracy != w.Accuracy {
				t.Errorf("%+v:\n%s\n%s", of["b"], v.Text, w.Text)
			}
		}
	}
	if len(seen) < 4 {
		t.Errorf("the examples gave only %v", seen)
	}
}

func TestAThresholdMayChangeOverTheTrial(t *testing.T) {
	// Half the stimuli are sure at once, with a margin of 5. In the others, the margin is 4 at first and misleads.
	// It is right a step later, when it has grown in one condition and shrunk in the other. One threshold cannot then
	// both let the second step answer and hold the first back, and nothing else tells the two apart.
	s := design{[]string{"growing", "shrinking"}, 1, 200, 1, func(t *results.Trial, condition, stimulus int) {
		easy, slow := stimulus%2 == 0, stimulus%10 == 1
		later := []float64{6, 2}[condition]
		switch {
		case easy:
			report(t, true, 5)
			report(t, true, later)
		case slow:
			report(t, false, 4)
			report(t, false, 1)
		default:
			report(t, false, 4)
			report(t, true, later)
		}
		report(t, true, later)
	}}.compare(t)
	if v := verdictOn(t, s, analysis.WhichLabel); v.Outcome != analysis.NoDifference || math.Abs(v.Ms.Estimate) > 0.2 || !near(s.Groups[1].Matched[0].Ms, 15.8, 0.3) {
		t.Errorf("%s It takes %.1f ms, and the best rule 16.", v.Text, s.Groups[1].Matched[0].Ms)
	}
}

// masked is right at first in nine trials of ten. Then a mask spoils more of them in the baseline.
func masked(t *results.Trial, condition, stimulus int) {
	report(t, stimulus%10 != 0, 1)
	report(t, stimulus%10 != 0 && stimulus%10 < []int{5, 9}[condition], 1)
}

func TestAccuracyHasAVerdictOfItsOwnAtTheEndOrAtANamedTime(t *testing.T) {
	d := design{[]string{"base", "shielded"}, 1, 100, 1, masked}
	s := d.compare(t)
	const want = "shielded is more accurate than base by 40.0 points ("
	if v := verdictOn(t, s, analysis.Accuracy); !strings.HasPrefix(v.Text, want) || !strings.HasSuffix(v.Text, "with 80.0% against 40.0% at the end.") {
		t.Error(v.Text)
	}
	if v := verdictOn(t, s, analysis.WhichLabel); v.Outcome != analysis.NoDifference {
		t.Errorf("an observer may answer before the mask, but: %s", v.Text)
	}

	observed := func(o results.Observer) *analysis.Summary {
		o.Phase, o.Point = "test", []string{"0"}
		base, shielded := o, o
		base.Condition, shielded.Condition = "base", "shielded"
		return study{design: d, observers: []results.Observer{base, shielded}}.compare(t)
	}
	v := verdictOn(t, observed(results.Observer{AccuracyAt: new(15 * ms)}), analysis.Accuracy)
	if v.Outcome != analysis.NoDifference || !strings.HasSuffix(v.Text, "with 90.0% against 90.0% at 15ms.") {
		t.Error(v.Text)
	}
	s = observed(results.Observer{Earliest: 25 * ms})
	if v := verdictOn(t, s, analysis.WhichLabel); v.Outcome != analysis.MoreAccurate || s.Groups[0].Matched[0].Ms != 25 {
		t.Errorf("an observer who must wait for the mask answers at %v ms: %s", s.Groups[0].Matched[0].Ms, v.Text)
	}
}

func TestIntervalsSpeakOfOtherLabelsWhereThereAreEnough(t *testing.T) {
	// Of twenty objects, half are 3 ms slower and half 5 ms faster. Their 30 views each tell nothing more.
	compare := func(label func(stimulus int) int) *analysis.Summary {
		return design{[]string{"a", "b"}, 1, 600, 1, func(t *results.Trial, condition, stimulus int) {
			t.Label = fmt.Sprint("object", label(stimulus))
			race(t, ofPair(t), 100, 70*ms+engine.Time(condition*(3-8*(stimulus%2)))*ms, 10*ms)
		}}.compare(t)
	}
	s := compare(func(stimulus int) int { return stimulus % 20 })
	// Student's interval over twenty means: 2.093 × 4.104/√20.
	d := s.Groups[1].Paired.Ms
	if !near(d.Interval[1]-d.Estimate, 1.921, 0.1) || d.SpeaksOf != analysis.OtherLabels || !strings.Contains(s.Intervals, "speak of other objects like these") {
		t.Errorf("%+v %v: %s", d, *d.Interval, s.Intervals)
	}
	if v := s.Verdicts[0]; v.Outcome != analysis.NoDifference || v.Ms.SpeaksOf != analysis.OtherLabels {
		t.Error(v.Text)
	}
	for name, label := range map[string]func(int) int{
		"six labels":                          func(stimulus int) int { return stimulus % 6 },
		"twenty, of which one has nearly all": func(stimulus int) int { return min(stimulus, 19) },
	} {
		s := compare(label)
		if d := s.Groups[1].Paired.Ms; d.Interval[1] > -0.5 || d.SpeaksOf != analysis.OtherStimuli || !strings.Contains(s.Intervals, "do not speak of other objects") {
			t.Errorf("%s: %+v %v: %s", name, d, *d.Interval, s.Intervals)
		}
	}
}

// openSet has so many known stimuli and so many novel ones, each shown five times.
func openSet(known, novel int, decide func(stimulus int) string) design {
	return design{[]string{"a", "b"}, 1, known + novel, 5, func(t *results.Trial, _, stimulus int) {
		race(t, ofPair(t), 1, 0, ms)
		t.Decision = decide(stimulus)
		t.Measures[0].Set(0)
		if stimulus < known {
			t.Measures[0].Set(1)
		}
	}}
}

func TestStimuliAreCountedForEachQuestion(t *testing.T) {
	for _, c := range []struct {
		known, novel int
		asked        []analysis.Question
		note         string
	}{
		{7, 40, nil, "it takes 8 stimuli or more whose labels were studied, and b has 7"},
		{40, 7, []analysis.Question{analysis.WhichLabel, analysis.Accuracy}, "it takes 8 stimuli or more that are novel, and b has 7"},
		{8, 8, analysis.Questions(), ""},
	} {
		s := openSet(c.known, c.novel, func(int) string { return areas.Novel }).compare(t)
		var asked []analysis.Question
		for _, v := range s.Verdicts {
			asked = append(asked, v.Question)
		}
		if !slices.Equal(asked, c.asked) || !strings.Contains(strings.Join(s.Notes, "\n"), c.note) {
			t.Errorf("%d known and %d novel: verdicts on %q, notes %q", c.known, c.novel, asked, s.Notes)
		}
	}
}

func TestDPrimeIsNeverMadeByItsCorrection(t *testing.T) {
	for name, decide := range map[string]func(int) string{
		"no hits and no false alarms": func(int) string { return areas.Novel },
		"only hits and false alarms":  func(int) string { return "right" },
		"no hits and a false alarm":   func(stimulus int) string { return map[bool]string{true: "right", false: areas.Novel}[stimulus == 50] },
	} {
		s, err := analysis.Summarise(openSet(2, 100, decide).folder(t))
		if err != nil {
			t.Fatal(err)
		}
		if d := s.Groups[0].Answers.Detection; d.DPrime != 0 {
			t.Errorf("%s: %+v", name, d)
		}
	}
}

func TestTheTimesOfGuessesAreCalledSo(t *testing.T) {
	for drift, guesses := range map[float64]bool{0: true, 1: false} {
		s := design{[]string{"a", "b"}, 1, 100, 1, func(t *results.Trial, condition, stimulus int) {
			labels := []string{"right", "wrong"}
			race(t, ofPair(t), drift*float64(1-2*(stimulus%2)), engine.Time(condition)*7*ms, ms)
			t.Label = labels[stimulus%2]
		}}.compare(t)
		if strings.Contains(strings.Join(s.Notes, "\n"), "better than guessing") != guesses {
			t.Errorf("drift %v: notes %q", drift, s.Notes)
		}
	}
}
