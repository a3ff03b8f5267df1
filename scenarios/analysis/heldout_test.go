package analysis

import (
	"fmt"
	"testing"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func TestEachStepOfAccuracyHasTheFastestRuleThatIsNoWorse(t *testing.T) {
	// The trials weigh a half, so the rules are 100, 99.25, 99.25, 90 and 50% right. A step is half a point.
	s := scores{right: []float64{0.5, 0.49625, 0.49625, 0.45, 0.25}, ms: []float64{9, 7, 7, 7, 1}}
	fastest := s.fastestWithinSteps(0.5)
	if got := fmt.Sprint(fastest[0], fastest[1], fastest[2], fastest[20], fastest[99], fastest[100], fastest[accuracySteps]); got != "0 0 1 1 1 4 4" {
		t.Error(got)
	}
}

func shownOf(labels, views int) stratum {
	shown := stratum{}
	for i := range labels * views {
		shown.add(stimulus{fmt.Sprint(i), fmt.Sprint(i % labels)})
	}
	return shown
}

func TestLabelsAreUnitsFromEightOnAndAreCutIntoPartsForTheFolds(t *testing.T) {
	describe := func(most int, strata ...stratum) string {
		u := newUnits(most, strata...)
		return fmt.Sprint(u.scope, ": ", len(u.Units), len(newParts(u, strata).all))
	}
	for got, want := range map[string]string{
		describe(100, shownOf(8, 6)): "other labels: 8 32", describe(100, shownOf(7, 2)): fmt.Sprint(OtherStimuli, ": 14 14"),
		describe(100, shownOf(4, 2), shownOf(4, 3)): "other labels: 8 20", describe(20, shownOf(30, 1), shownOf(30, 1)): "other labels: 20 60",
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if OtherLabels.narrower(OtherStimuli) != OtherStimuli || OtherStimuli.narrower(OtherLabels) != OtherStimuli || OtherLabels.narrower(OtherLabels) != OtherLabels {
		t.Error("a difference speaks of more than one of its sides does")
	}
}

func TestDecisionsAreFoundByTheirPairInAnyOrder(t *testing.T) {
	var d decisionsByPair
	for _, pair := range []int{12, 10, 15} {
		d.add(&results.Trial{Pair: pair, DecidedAt: engine.Time(pair)})
	}
	var got []int64
	for pair := 9; pair <= 16; pair++ {
		got = append(got, int64(d.of(pair).at))
	}
	if fmt.Sprint(got, len(d.decisions)) != "[0 10 0 12 0 0 15 0] 6" {
		t.Error(got, len(d.decisions))
	}
}
