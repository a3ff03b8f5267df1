package findings

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func verdict(condition, point string, question analysis.Question, outcome analysis.Outcome, ms float64) analysis.Verdict {
	return analysis.Verdict{
		Where: analysis.Where{Phase: "test", Point: []string{point}, Condition: condition}, Baseline: "plain", Matched: true, Question: question, Outcome: outcome,
		Ms: &analysis.Difference{Estimate: ms}, AccuracyDifference: &analysis.Difference{Estimate: -0.06}, Text: condition + " is " + string(outcome),
	}
}

func mainText(detail Detail, verdicts ...analysis.Verdict) string {
	return fmt.Sprint(Main(&analysis.Summary{Baseline: "plain", Swept: []string{"noise"}, Verdicts: verdicts}, new(results.Folder), detail))
}

func TestTheMainVerdictsHideNoReliableResult(t *testing.T) {
	faster := verdict("feedback", "0", analysis.WhichLabel, analysis.Faster, -5)
	if text := mainText(Whole, faster, verdict("feedback", "0", analysis.Accuracy, analysis.LessAccurate, 0)); !strings.Contains(text, "less accurate") {
		t.Errorf("a loss of accuracy is hidden: %s", text)
	}
	if text := mainText(Whole, faster, verdict("feedback", "0", analysis.Accuracy, analysis.NoDifference, 0)); strings.Contains(text, "on accuracy") {
		t.Errorf("a verdict that adds nothing is shown: %s", text)
	}
	if text := mainText(Whole, verdict("blind", "0", analysis.WhichLabel, analysis.Slower, 5)); !strings.Contains(text, "blind is slower") {
		t.Errorf("a condition that is no other's control is hidden: %s", text)
	}
}

func TestASweepsVerdictsShareASentence(t *testing.T) {
	var sweep []analysis.Verdict
	for i, outcome := range []analysis.Outcome{analysis.Faster, analysis.Faster, analysis.NoDifference, analysis.LessAccurate} {
		sweep = append(sweep, verdict("feedback", fmt.Sprint(i), analysis.WhichLabel, outcome, float64(2*i-5)))
		sweep[i].BeatsControl = new(i == 1)
	}
	const want = "feedback beside plain: faster by 3.0 to 5.0 ms at noise 0, 1; no reliable difference at noise 2; " +
		"less accurate by 6.0 points at noise 3. It beats the blind control at noise 1."
	if text := mainText(Summed, sweep...); !strings.Contains(text, want) {
		t.Error(text)
	}
}
