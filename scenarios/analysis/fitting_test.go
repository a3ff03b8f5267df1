package analysis

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/internal/psychometric"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// observed has 120 pictures of 12 labels, at each of six values, answered by a Weibull with that α.
func observed(condition string, alpha float64, random *rand.Rand) *functionData {
	truth := psychometric.Function{Shape: psychometric.Weibull, Centre: math.Log(alpha), Slope: 2, Guess: 0.5, Lapse: 0.03}
	d := &functionData{Where: Where{Phase: "test", Condition: condition}, counts: map[observation]statistics.Mean{}}
	for _, value := range []float64{0.02, 0.05, 0.08, 0.12, 0.2, 0.5} {
		for i := range 120 {
			shown := stimulus{fmt.Sprint(i), fmt.Sprint(i % 12)}
			d.counts[observation{shown, value}] = statistics.Mean{Sum: statistics.Indicator(random.Float64() < truth.Accuracy(value)), N: 1}
		}
	}
	return d
}

func fitAll(data ...*functionData) *Summary {
	s := &Summary{Baseline: data[0].Condition}
	f := &fitter{Fit: results.Fit{Function: "weibull", At: new(0.8)}, column: results.Column{Name: "contrast"}, all: data}
	f.finish(s, 2)
	return s
}

func TestAccuracyThatIgnoresTheValueGetsNoFunction(t *testing.T) {
	s := fitAll(observed("invisible", 1e6, rand.New(rand.NewPCG(1, 1))))
	if len(s.Functions) > 0 || len(s.Notes) != 1 || !strings.Contains(s.Notes[0], "does not reliably change") {
		t.Errorf("got %+v, with the notes %q", s.Functions, s.Notes)
	}
}

func TestAnAccuracysIntervalWidensWhenLabelsDiffer(t *testing.T) {
	var alike, unlike stimulusMeans
	for i := range 400 {
		shown := stimulus{fmt.Sprint(i), fmt.Sprint(i % 20)}
		alike.add(shown, statistics.Indicator(i < 200))
		unlike.add(shown, statistics.Indicator(i%20 < 10))
	}
	// Wilson's intervals for a half, with t = 2.093: of 400 trials, and of 19.
	for means, want := range map[*stimulusMeans]float64{&alike: 0.448, &unlike: 0.284} {
		if got := means.share().Interval; math.Abs(got[0]-want) > 0.001 || math.Abs(got[1]-(1-want)) > 0.001 {
			t.Errorf("got %v, want it to begin at %g", got, want)
		}
	}
}
