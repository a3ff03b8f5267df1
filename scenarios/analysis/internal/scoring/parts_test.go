package scoring

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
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
