package v1_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas/contour"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/neurons"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func winner(later []float64) int {
	best, _ := contour.Contours{Values: areas.Values{Shape: areas.Shape{Maps: 6, Rows: 1, Columns: 1}, Values: later}, Angles: neurons.SNSAngles()}.Strongest(0)
	return best
}

func TestSNSMatchesEveryReferenceCase(t *testing.T) {
	var reference struct {
		Cases []struct {
			Name    string
			S       [][]float64
			Initial [][]float64            `json:"Z_t0"`
			Later   map[string][][]float64 `json:"Z_t1"`
			Sums    []float64              `json:"sum9_t1"`
			Winner  *int
		}
	}
	text, _ := os.ReadFile("testdata/sns-cases.json")
	if err := json.Unmarshal(text, &reference); err != nil || len(reference.Cases) != 32 {
		t.Fatal("the reference is damaged:", err)
	}
	for _, c := range reference.Cases {
		pixels, _ := json.Marshal(slices.Concat(c.S...))
		rows := scenariotest.Run(t, "sns-edges", "areas.source={kind: test.source, pixels: "+string(pixels)+"}",
			"conditions=null", "links.light.from=source.picture", "protocol=[{name: test, duration: 21ms}]").Table("traces.csv")
		at := func(signal, ms string) []float64 {
			return column(rows.Where("signal", signal).Where("time_ms", ms), "value")
		}
		initial, later, sums, central := at("sns.outputs", "0"), at("sns.outputs", "20"), at("sns.later", "20"), 0.0
		for i := range 6 * 25 {
			angle, x, y := fmt.Sprint(i/25*30), i%5, i%25/5
			near(t, c.Name+" at t0", initial[i], c.Initial[y][x], 1e-3)
			near(t, c.Name+" at t1 in "+angle, later[i], c.Later[angle][y][x], 1e-3)
			if i < 25 && isCentral(i) {
				central += c.Initial[y][x]
			}
		}
		near(t, c.Name+"'s initial phase", at("sns.initial", "0")[0], central, 1e-3)
		for m, want := range c.Sums {
			near(t, c.Name+"'s later phase", sums[m], want, 1e-3)
		}
		if got := winner(sums); c.Winner == nil && got >= 0 || c.Winner != nil && 30*got != *c.Winner {
			t.Errorf("%s: structure %d won with %v", c.Name, got, sums)
		}
	}
}

func isCentral(cell int) bool { return cell%5 > 0 && cell%5 < 4 && cell/5 > 0 && cell/5 < 4 }

// withThreeCells lists the structures that have at least three active cells in their operation area.
func withThreeCells(outputs []float64) (structures []int) {
	var active [6]int
	for cell, z := range outputs {
		if z > 1e-6 && isCentral(cell%25) {
			active[cell/25]++
			if active[cell/25] == 3 {
				structures = append(structures, cell/25)
			}
		}
	}
	return structures
}

// decode shows anti-aliased edges up to a pixel off centre. It returns the shares named rightly by the paper's rule
// of three active cells, and by the largest sum.
func decode(t *testing.T, set ...string) (byCount, bySum float64) {
	r := scenariotest.Run(t, "sns-edges", append(set, "stimuli.edges.draw.smooth=true", "conditions=null", "params.angle=[0deg, 30deg, 60deg, 90deg, 120deg, 150deg]",
		"sweep={stimuli.edges.draw.offset: {from: -1, to: 1, step: 0.1}}", "record=[sns.later, sns.outputs]")...)
	trials, traces := r.Table("trials.csv"), r.Table("traces.csv").Where("time_ms", "20")
	sums, outputs := column(traces.Where("signal", "sns.later"), "value"), column(traces.Where("signal", "sns.outputs"), "value")
	for i, trial := range trials {
		if three := withThreeCells(outputs[i*150:][:150]); len(three) == 1 && trial.Text("label") == fmt.Sprint("edge", 30*three[0]) {
			byCount++
		}
		if trial.Text("label") == fmt.Sprint("edge", 30*winner(sums[6*i:][:6])) {
			bySum++
		}
	}
	return byCount / float64(len(trials)), bySum / float64(len(trials))
}

func TestSNSDecodesEdges(t *testing.T) {
	byCount, bySum := decode(t)
	_, onOff := decode(t, "areas.sns.cells=on-off")
	_, noisy := decode(t, "areas.sns.cells=on-off", "stimuli.edges.noise=0.1", "protocol.edges.repeats=4")
	t.Logf("three cells %.3f, largest sum %.3f, on and off %.3f, in noise %.3f", byCount, bySum, onOff, noisy)
	// The reference sampled its own edges and noise, so shares agree only to sampling error.
	near(t, "the share by three active cells", byCount, 0.68, 0.04)
	near(t, "the share by the largest sum", bySum, 0.95, 0.02)
	near(t, "the share with on and off cells", onOff, 1, 0)
	near(t, "that share in noise", noisy, 0.97, 0.02)
}

func TestOnlyTheMatchingStructureKeepsThreeCellsForACentredEdge(t *testing.T) {
	r := scenariotest.Run(t, "sns-edges")
	outputs := r.Table("traces.csv").Where("signal", "sns.outputs").Where("time_ms", "20")
	for i, trial := range r.Table("trials.csv") {
		want, angle := "[]", ""
		if i < 6 {
			want = fmt.Sprint([]int{i})
			angle = fmt.Sprint(30 * i)
		}
		if got := withThreeCells(column(outputs.Where("trial", trial.Text("trial")), "value")); fmt.Sprint(got) != want || trial.Text("sns.middle_deg") != angle {
			t.Errorf("%s: structures %v kept three cells, and %q led", trial.Text("condition"), got, trial.Text("sns.middle_deg"))
		}
	}
}

func TestAPictureBeforeT1ReplacesTheLaterPhase(t *testing.T) {
	rows := scenariotest.Run(t, "sns-edges", "protocol=[{name: edges, show: edges, exposure: 19ms}]").Table("traces.csv")
	if rows.Where("signal", "sns.initial").Where("time_ms", "0").Mean("value") == 0 {
		t.Error("there was no initial phase")
	}
	for _, row := range rows.Where("signal", "sns.later") {
		if row.Number("time_ms") != 39 || row.Number("value") != 0 {
			t.Fatalf("a later phase of %g came at %g ms", row.Number("value"), row.Number("time_ms"))
		}
	}
}

func TestDivergingStructuresStopTheRun(t *testing.T) {
	_, err := scenariotest.Job{Scenario: "sns-edges", Options: scenarios.Options{Set: []string{"areas.sns.span=1000", "areas.sns.steps=50"}}}.Try(t)
	if err == nil || !strings.Contains(err.Error(), "areas.sns.steps: the structures diverged by 4s") {
		t.Errorf("got %v", err)
	}
}
