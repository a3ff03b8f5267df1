package scoring

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

func TestMatricesAreSquaresOrTrianglesAloneOrBySubject(t *testing.T) {
	for want, shapes := range map[string][][]int{
		"5 true": {{5, 5}, {2, 5, 5}}, "5 false": {{10}, {3, 10}}, "0 false": {{11}, {2, 2, 5, 5}, {2, 3, 10}},
	} {
		for _, shape := range shapes {
			if got := fmt.Sprint(layoutOf(shape)); got != want {
				t.Errorf("%v is read as %s", shape, got)
			}
		}
	}
}

func TestMatricesThatCannotBeMeantAreRefused(t *testing.T) {
	// square has 1 to 6 in its upper triangle, times a factor.
	square := func(diagonal, upper, lower float64) (values []float64) {
		for i, pair := range []float64{0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0} {
			values = append(values, []float64{pair * lower, diagonal, pair * upper}[1+min(max(i%4-i/4, -1), 1)])
		}
		return values
	}
	for _, c := range []struct {
		values []float64
		want   string
	}{
		{square(0, 1, 1), "false"}, {square(0, 1, 0), "false"}, {square(0, 100, 100.005), "false"}, {square(0, 1, 1.001), "true"},
		{square(6, 1, 1), "similarities"}, {square(7, 1, 1), "similarities"}, {square(0, 0, 1), "equal values"}, {square(0, math.NaN(), 1), "lacks a number"},
	} {
		m, err := newMatrices(table.Array{Shape: []int{4, 4}, Values: c.values}, "x")
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(m.asymmetric)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v: got %s, want %s", c.values, got, c.want)
		}
	}
	if _, err := newMatrices(table.Array{Shape: []int{3}, Values: []float64{1, 2, 3}}, "x"); err == nil {
		t.Error("three pictures are scored")
	}
}

func TestTimesAreTurnedIntoMsAndOutliersDropped(t *testing.T) {
	// The quartiles are 0.4 and 0.6, so the fences are 0.1 and 0.9.
	times := []float64{0, 0.05, 0.15, 0.4, 0.45, 0.5, 0.55, 0.6, 0.85, 0.95}
	for name, scale := range map[string]float64{"rt": 1000, "rt_ms": 1} {
		p := &people{timeName: name}
		for _, time := range times {
			p.answers = append(p.answers, answer{ms: time})
		}
		p.cleanTimes(new(trials.Notes))
		for i, a := range p.answers {
			if isKept := i >= 2 && i <= 8; isKept != (a.ms == times[i]*scale) || !isKept && !math.IsNaN(a.ms) {
				t.Errorf("%s: %g becomes %g", name, times[i], a.ms)
			}
		}
	}
}

func TestPixelsChooseTheNearestResponseOnOffer(t *testing.T) {
	distances := map[string]float64{"a": 4, "b": 1, "c": 8}
	got := []string{fmt.Sprintln(choose(distances, "")), fmt.Sprintln(choose(distances, "c|a")), fmt.Sprintln(choose(distances, "a"))}
	if !slices.Equal(got, []string{"b 0.25\n", "a 0.5\n", " 0\n"}) || distanceBetween([]float64{1, 6}, []float64{4, 2}) != 5 {
		t.Errorf("%q", got)
	}
	phase := &scenarios.Phase{Task: &language.Task{Responses: map[string][]string{"animal": {"cat"}}, Otherwise: new("thing")}}
	if responseTo(phase, "cat") != "animal" || responseTo(phase, "cup") != "thing" || responseTo(new(scenarios.Phase), "cup") != "cup" {
		t.Error("a task's responses are not followed")
	}
}

// A replicate weighs pictures, so that is what its intervals rest on.
func TestAWeightCountsAsSoManyCopiesOfAPicture(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	answered := func(expected int) (a answers) {
		for range 2 + random.IntN(4) {
			response := random.IntN(3)
			a.right.Count(response == expected)
			a.ms.Add(random.Float64())
			if response != expected {
				a.errors = append(a.errors, response)
			}
		}
		return a
	}
	type study struct {
		items
		one, other observer
		weights    []float64
	}
	var weighted, copied study
	add := func(s *study, expected, cell int, one, other answers, weight int) {
		s.all = append(s.all, item{len(s.all), cell})
		s.expected = append(s.expected, expected)
		s.one = append(s.one, one)
		s.other = append(s.other, other)
		s.weights = append(s.weights, float64(weight))
	}
	for picture := range 24 {
		expected, cell, weight := picture%3, picture%2, 1+picture%5
		one, other := answered(expected), answered(expected)
		add(&weighted, expected, cell, one, other, weight)
		for range weight {
			add(&copied, expected, cell, one, other, 1)
		}
	}
	measures := func(s study) []float64 {
		s.cells = make([][]string, 2)
		s.responses = []string{"a", "b", "c"}
		var consistency statistics.Mean
		s.addConsistency(&consistency, accuraciesOf(s.one), accuraciesOf(s.other), s.weights)
		return append(s.correlations(s.one, s.other, s.weights), consistency.Value())
	}
	if got, want := measures(weighted), measures(copied); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestResponsesOfZeroAndOneAreLabelsOnlyWhereTheModelHasJustThose(t *testing.T) {
	for _, c := range []struct {
		responses []string
		want      string
	}{{[]string{"0", "1"}, "taken for the labels"}, {[]string{"0", "1", "2"}, "right and wrong"}, {[]string{"1", "2"}, "right and wrong"}, {[]string{"a", "b"}, "right and wrong"}} {
		m := &matcher{items: &items{responses: c.responses}, people: &people{places: slices.Repeat([]int{-1}, len(roles()))}}
		var notes trials.Notes
		areLabels, err := m.areAnswers([]answer{{response: "0"}, {response: "1"}}, map[string]int{"0": m.findResponse("0"), "1": m.findResponse("1")}, &notes)
		if err != nil || len(notes) != 1 || !strings.Contains(notes[0], c.want) || areLabels != (c.want == "taken for the labels") {
			t.Errorf("%v: %t, %q, %v", c.responses, areLabels, notes, err)
		}
	}
	if cases := (&items{responses: []string{"A", "a"}}); cases.findResponse("A") != 0 || cases.findResponse("a") != 1 {
		t.Error("a response as it is written does not come first")
	}
}
