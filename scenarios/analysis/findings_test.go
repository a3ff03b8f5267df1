package analysis

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/decoding"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/scoring"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func within(estimate, half float64) *Difference {
	return &Difference{Estimate: estimate, Interval: &[2]float64{estimate - half, estimate + half}}
}

func TestAccuracySpeaksFirstOnlyBeyondTwoPoints(t *testing.T) {
	for _, c := range []struct {
		question     Question
		accuracy, ms *Difference
		want         Outcome
	}{
		{WhichLabel, within(0.021, 0.01), within(9, 1), MoreAccurate},
		{WhichLabel, within(-0.021, 0.01), within(-9, 1), LessAccurate},
		{WhichLabel, within(0.02, 0.01), within(9, 1), Slower},
		{WhichLabel, within(-0.02, 0.01), within(-9, 1), Faster},
		{WhichLabel, within(0.1, 0.2), within(-9, 10), NoDifference},
		{Accuracy, within(0.01, 0.001), within(9, 1), MoreAccurate},
		{Accuracy, within(0.01, 0.02), within(9, 1), NoDifference},
	} {
		if got := (&contrast{accuracy: c.accuracy, ms: c.ms}).outcome(c.question); got != c.want {
			t.Errorf("%s, with %+v and %+v: %s", c.question, *c.accuracy.Interval, *c.ms.Interval, got)
		}
	}
}

func TestAVerdictSaysWhatItRestsOn(t *testing.T) {
	side := func(accuracy float64) standing { return standing{accuracy: accuracy, best: accuracy + 0.1} }
	faster, level := within(-9, 1), within(0, 0.01)
	for want, v := range map[string]pendingVerdict{
		"a is faster than b by 9.0 ms (8.0 to 10.0), at 52.0% against 50.0%; it beats the blind control.": {
			baseline: &contrast{own: side(0.52), other: side(0.5), ms: faster, accuracy: level}, control: &contrast{ms: level, accuracy: within(0.2, 0.1)},
		},
		"a is faster than b by 9.0 ms (8.0 to 10.0), but their accuracies cannot be matched: 52.1% against 50.0%; it does not beat the blind control.": {
			baseline: &contrast{own: side(0.521), other: side(0.5), ms: faster, accuracy: level}, control: &contrast{ms: level, accuracy: level},
		},
		"a is less accurate than b by 20.0 points (10.0 to 30.0), with 40.0% against 60.0% at best.": {
			baseline: &contrast{own: side(0.3), other: side(0.5), ms: faster, accuracy: within(-0.2, 0.1)}, control: &contrast{ms: faster, accuracy: level},
		},
		"a shows no reliable difference from b (+0.0 ms, -2.0 to +2.0), at 50.0% against 50.0%.": {
			baseline: &contrast{own: side(0.5), other: side(0.5), ms: within(-0.01, 2), accuracy: level},
		},
	} {
		v.Condition, v.baselineName = "a", "b"
		v.question = WhichLabel
		if got := v.verdict().Text; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func steady(curve heldOutCurve, origin engine.Time) *performance {
	shown := stratum{}
	for i := range 10 {
		shown.add(stimulus{name: fmt.Sprint(i)})
	}
	return &performance{slices.Repeat([]heldOutCurve{curve}, 30), origin, newUnits(100, shown)}
}

func TestTwoConditionsAreTimedTwoPointsBelowTheLowerBest(t *testing.T) {
	keen, dull := steady(heldOutCurve{{0, 0.4}, {100, 0.9}}, 30*engine.Millisecond), steady(heldOutCurve{{20, 0.3}, {120, 0.8}}, 10*engine.Millisecond)
	c := keen.match(dull)
	got := fmt.Sprintf("%.4g", []float64{c.own.ms, c.other.ms, c.ms.Estimate, c.own.accuracy, c.accuracy.Estimate, c.reached, dull.match(keen).reached})
	if got != "[106 126 -20 0.78 0.1 1 0]" {
		t.Error(got)
	}
	if almost := steady(heldOutCurve{{0, 0.4}, {100, 0.89}}, 0); almost.match(keen).reached != 1 || !keen.exceeds(0.85) || keen.exceeds(0.9) || keen.exceeds(0.95) {
		t.Error("a best accuracy is misjudged")
	}
}

func TestAStaircasesThresholdIsTheMeanOfTheValuesAtWhichItTurned(t *testing.T) {
	values := []float64{64, 32, 16, 32, 8, 16, 4, 4, 8, 2, 8, 16, 8}
	describe := func(declared results.Staircase, values []float64) Staircase {
		s := &staircaseTally{Staircase: declared}
		for _, value := range values {
			s.add(&results.Trial{Details: []string{fmt.Sprint(value)}})
		}
		return s.describe()
	}
	// It turns at 16, 32, 8 and 16, which are left out, and then at 4, 8, 2 and 16.
	open := results.Staircase{Min: 1, Max: 100}
	if s := describe(open, values); s.Reversals != 8 || *s.Threshold != 7.5 || *describe(open, values[:11]).Threshold != 5 || *describe(open, values[:10]).Threshold != 6 {
		t.Errorf("%+v", s)
	}
	if s := describe(results.Staircase{Min: 1, Max: 100, Geometric: true}, values); math.Abs(*s.Threshold-math.Sqrt(32)) > 1e-9 {
		t.Error(*s.Threshold)
	}
	if describe(open, values[:9]).Threshold != nil || !describe(results.Staircase{Min: 2, Max: 100}, values).AtLimit || !describe(results.Staircase{Min: 1, Max: 16}, values).AtLimit {
		t.Error("it has a threshold from five reversals, or at a limit")
	}
}

func spread(estimate, half float64) statistics.Resampled {
	return statistics.Resampled{Estimate: estimate, Replicates: []float64{estimate - half, estimate + half}, Size: statistics.Size{Effective: 1e9, Strata: 1}}
}

func worded(f *Figure) string {
	if f == nil || f.Estimate == nil {
		return "none"
	}
	return Notation{"%.4g", 1, ""}.Of(*f.Estimate, f.Interval)
}

func twoConditions() (folder *results.Folder, first, second trials.Where) {
	folder = new(results.Folder)
	folder.Conditions = []string{"first", "second"}
	return folder, trials.Where{Phase: "test", Condition: "first"}, trials.Where{Phase: "test", Condition: "second"}
}

func TestAScoresDifferenceIsTheConditionMinusTheBaseline(t *testing.T) {
	folder, first, second := twoConditions()
	elsewhere := trials.Where{Phase: "other", Condition: "second"}
	s := newScoring(folder, ScoreOptions{}, &scoring.Result{Bin: 10 * engine.Millisecond, Scores: []scoring.Score{
		{Where: first, Measure: "a", Model: spread(-0.9, 0.3)},
		{Where: first, Measure: "b", Model: spread(0.25, 0), OverTime: []statistics.Resampled{spread(0.5, 0)}},
		{Where: second, Measure: "a", Model: spread(0.9, 0.5)},
		{Where: second, Measure: "b", Model: spread(0.75, 0.125), OverTime: []statistics.Resampled{spread(0.125, 0)}},
		{Where: elsewhere, Measure: "b", Model: spread(0.75, 0)},
	}}).Scores
	got := []string{worded(&s[0].Figure), worded(s[0].Difference), worded(&s[2].Figure), worded(s[2].Difference), worded(s[3].Difference), worded(s[3].OverTime[0].Difference), worded(s[4].Difference)}
	want := []string{"-0.9 (-1 to -0.6)", "none", "0.9 (0.4 to 1)", "1.8 (1.6 to 2)", "0.5 (0.375 to 0.625)", "-0.375 (-0.375 to -0.375)", "none"}
	if !slices.Equal(got, want) || s[3].OverTime[0].Ms != 10 {
		t.Errorf("%q", got)
	}
}

func TestADecodingsTimesAreTheEndsOfItsBins(t *testing.T) {
	folder, first, second := twoConditions()
	d := &decoder{bins: 9, courses: []groupCourse{
		{&trials.Group{Where: first}, decoding.Course{Onset: spread(5, 0), Peak: spread(0.5, 0), PeakTime: spread(math.NaN(), 0)}},
		{&trials.Group{Where: second}, decoding.Course{Onset: spread(2, 2.2), Peak: spread(0.75, 0.5), PeakTime: spread(8, 2.2), Pictures: []string{"a", "b"}, Solved: []float64{3, math.Inf(1)}}},
	}}
	result := d.result(folder, 10*engine.Millisecond)
	c := result.Curves[1]
	got := []string{worded(&c.Onset), worded(&c.Peak), worded(&c.PeakTime), worded(c.OnsetDifference), worded(c.PeakDifference), worded(c.PeakTimeDifference)}
	want := []string{"20 (10 to 40)", "0.75 (0.25 to 1)", "80 (60 to 90)", "-30 (-50 to -10)", "0.25 (-0.25 to 0.75)", "none"}
	if !slices.Equal(got, want) || result.Times[8] != 90 || *c.Solutions[0].Ms != 30 || c.Solutions[1].Ms != nil {
		t.Errorf("%q, %v", got, result.Times)
	}
}

func TestOptionsThatCannotBeMeantAreNamed(t *testing.T) {
	folder := new(results.Folder)
	for want, options := range map[string][]DecodeOptions{
		"<nil>": {{}, {Folds: 2, Criterion: 1}, {Folds: 1000}}, "folds": {{Folds: 1}, {Folds: 1001}}, "crite": {{Criterion: 0.5}, {Criterion: 1.1}, {Criterion: math.NaN()}},
	} {
		for _, o := range options {
			if got := fmt.Sprint(o.complete(folder)); got[:5] != want {
				t.Errorf("%+v: %s", o, got)
			}
		}
	}
	for want, o := range map[string]ScoreOptions{
		"behav": {}, "<nil>": {RDM: "x", Signal: "s", Window: 1}, "signa": {Behaviour: "x", Signal: "s"}, "windo": {Behaviour: "x", Window: 1},
		"withi": {RDM: "x", Within: []string{"a"}}, "colum": {RDM: "x", Columns: map[string]string{}},
	} {
		if got := fmt.Sprint(o.check()); got[:5] != want {
			t.Errorf("%+v: %s", o, got)
		}
	}
}
