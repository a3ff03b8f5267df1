package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/internal/synopsis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// racer is a made-up condition.
type racer struct {
	synopsis.Condition
	drift float64
	start engine.Time
	// scale multiplies its strengths, unless it is 0.
	scale float64
}

func named(name string) synopsis.Condition { return synopsis.Condition{Name: name} }

func rival(name string) synopsis.Condition { return synopsis.Condition{Name: name, Rival: true} }

// raced gives each racer noise of its own.
func raced(seed engine.Seed, stimuli int, racers ...racer) study {
	s := study{synopsis: new(results.Synopsis), design: design{points: 1, stimuli: stimuli, repeats: 1}}
	for _, r := range racers {
		s.conditions = append(s.conditions, r.Name)
		s.synopsis.Conditions = append(s.synopsis.Conditions, r.Condition)
	}
	s.fill = func(t *results.Trial, condition, stimulus int) {
		r := racers[condition]
		race(t, seed.Nth(stimulus).For(r.Name).Rand(), r.drift, r.start, 10*ms)
		for i := 0; i < len(t.Evidence) && r.scale != 0; i++ {
			t.Evidence[i].Strength *= r.scale
		}
	}
	return s
}

func beside(t *testing.T, s *analysis.Summary, condition, baseline string) analysis.Verdict {
	t.Helper()
	i := slices.IndexFunc(s.Verdicts, func(v analysis.Verdict) bool {
		return v.Condition == condition && v.Baseline == baseline && v.Question == analysis.WhichLabel
	})
	if i < 0 {
		t.Fatalf("no verdict on %s beside %s", condition, baseline)
	}
	return s.Verdicts[i]
}

func TestEveryOtherConditionIsSetBesideARival(t *testing.T) {
	base, feedback := racer{Condition: named("base"), drift: 0.2}, racer{Condition: named("feedback"), drift: 1, start: 60 * ms}
	blind, larger := racer{Condition: named("blind"), drift: 0.2}, racer{Condition: rival("larger"), drift: 1}
	s := raced(1, 200, base, feedback, blind, larger).compare(t)
	if v := beside(t, s, "feedback", "base"); v.Outcome != analysis.MoreAccurate || !strings.Contains(v.Text, "it beats the blind control") {
		t.Error(v.Text)
	}
	if v := beside(t, s, "larger", "base"); v.Control != "" {
		t.Errorf("a rival has a blind control: %s", v.Text)
	}
	for _, condition := range []string{"base", "blind"} {
		if v := beside(t, s, condition, "larger"); v.Outcome != analysis.LessAccurate {
			t.Error(v.Text)
		}
	}
	// The verdict is the one that the rival would get as the baseline.
	got, want := beside(t, s, "feedback", "larger"), beside(t, raced(1, 200, larger, feedback).compare(t), "feedback", "larger")
	if got.Text != want.Text || got.Outcome != analysis.Slower || !near(got.Ms.Estimate, 60, 10) || !got.Matched {
		t.Errorf("%s\n%s", got.Text, want.Text)
	}
	if alone := raced(1, 200, larger, feedback).compare(t); len(alone.Verdicts) != 2 {
		t.Errorf("a baseline that is a rival too has %d verdicts", len(alone.Verdicts))
	}
}

// Feedback does nothing here, its control does harm, and the rival is as good as it is.
func TestUselessFeedbackIsSeldomSaidToBeatAnything(t *testing.T) {
	const runs, mostClaims = 40, 4
	var saidToBeat, differsFromRival, beatsControl int
	for run := range runs {
		s := raced(engine.Seed(run), 60, racer{Condition: named("base"), drift: 0.8}, racer{Condition: named("feedback"), drift: 0.8},
			racer{Condition: named("blind"), drift: -0.3}, racer{Condition: rival("larger"), drift: 0.8}).compare(t)
		v := beside(t, s, "feedback", "base")
		if strings.Contains(v.Text+v.Brief(), "beats the blind") {
			saidToBeat++
		}
		if *v.BeatsControl {
			beatsControl++
		}
		if beside(t, s, "feedback", "larger").Outcome != analysis.NoDifference {
			differsFromRival++
		}
	}
	if saidToBeat > mostClaims || differsFromRival > mostClaims || beatsControl < runs-2 {
		t.Errorf("of %d runs, %d say that it beats the control, %d that it differs from the rival, and %d have beats_control", runs, saidToBeat, differsFromRival, beatsControl)
	}
}

func TestOnlyTimesOfOtherModelsAtOneBoundAndAnotherScaleAreMarked(t *testing.T) {
	for _, c := range []struct {
		model, bound string
		scale        float64
		marked       bool
	}{{"other", "", 5, true}, {"other", "", 0.2, true}, {"other", "", 1, false}, {"other", "own", 5, false}, {"", "", 5, false}} {
		for seed := range engine.Seed(5) {
			other := racer{Condition: synopsis.Condition{Name: "other", Model: c.model, Bound: c.bound}, drift: 0.8, scale: c.scale}
			s := raced(seed, 30, racer{Condition: named("base"), drift: 0.8}, other).compare(t)
			if got := fmt.Sprint(s.Groups[0].Answers.SharedBound, s.Groups[1].Answers.SharedBound, s.Groups[1].Paired.SharedBound); got != fmt.Sprint(c.marked, c.marked, c.marked) {
				t.Errorf("%+v: %s", c, got)
			}
		}
	}
}

func TestAccuraciesThatCannotBeMatchedAreNotCalledSo(t *testing.T) {
	s := design{[]string{"base", "primed"}, 1, 20, 1, func(t *results.Trial, condition, stimulus int) {
		report(t, condition == 1, 1)
		report(t, condition == 1 || stimulus%10 > 0, 1)
	}}.compare(t)
	if v := beside(t, s, "primed", "base"); v.Outcome != analysis.Faster || v.Matched || !strings.Contains(v.Brief(), "cannot be matched: 100.0% against 8") {
		t.Error(v.Brief())
	}
}

func TestAnIntervalOfAccuracyStaysWithinAHundredPoints(t *testing.T) {
	s := design{[]string{"base", "other"}, 1, 9, 1, func(t *results.Trial, condition, stimulus int) {
		t.Correct = condition == 1 && stimulus > 0
		report(t, t.Correct, 1)
	}}.compare(t)
	for _, d := range []*analysis.Difference{s.Verdicts[0].AccuracyDifference, s.Verdicts[1].AccuracyDifference, s.Groups[1].Paired.Accuracy} {
		if d.Interval[1] != 1 || d.Interval[0] > d.Estimate {
			t.Errorf("%v (%v)", d.Estimate, *d.Interval)
		}
	}
}
