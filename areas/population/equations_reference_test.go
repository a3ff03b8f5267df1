package population_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// observed has each spike as 1 and each sample's value, by signal, index and time.
func observed(r scenariotest.Results, wanted [][]string) map[string]float64 {
	all := map[string]float64{}
	if strings.HasSuffix(wanted[0][0], ".spikes") {
		for _, row := range r.Table("spikes.csv") {
			all[fmt.Sprintf("%s.spikes,%s,%s", row.Text("area"), row.Text("neuron"), row.Text("time_ms"))] = 1
		}
	}
	if !strings.HasSuffix(wanted[len(wanted)-1][0], ".spikes") {
		for _, row := range r.Table("traces.csv") {
			all[fmt.Sprintf("%s,%s,%s", row.Text("signal"), row.Text("index"), row.Text("time_ms"))] = row.Number("value")
		}
	}
	return all
}

// Every spike must be at Brian2's time, and every value within a millionth of its signal's range.
func TestEquationsAgreeWithBrian2AndSciPy(t *testing.T) {
	for _, name := range strings.Fields("conductances hodgkin-huxley plasticity sums short-term-plasticity ring-tuning predictive-coding smooth") {
		t.Run(name, func(t *testing.T) {
			text, err := os.ReadFile("testdata/equations/" + name + ".csv")
			must(t, err)
			rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
			must(t, err)
			wanted, lowest, highest := map[string]float64{}, map[string]float64{}, map[string]float64{}
			for _, row := range rows[1:] {
				value, err := strconv.ParseFloat(row[3], 64)
				must(t, err)
				wanted[strings.Join(row[:3], ",")] = value
				lowest[row[0]] = min(lowest[row[0]], value)
				highest[row[0]] = max(highest[row[0]], value)
			}
			got := observed(scenariotest.Run(t, "testdata/equations/"+name+".yaml"), rows[1:])
			for _, row := range rows[1:] {
				key := strings.Join(row[:3], ",")
				if value, found := got[key]; !found || math.Abs(value-wanted[key]) > 1e-6*(highest[row[0]]-lowest[row[0]]) {
					t.Fatalf("%s is %v (found: %v), not %v", key, value, found, wanted[key])
				}
			}
			for key := range got {
				if _, expected := wanted[key]; !expected && strings.Contains(key, ".spikes") {
					t.Fatalf("there is a spike too many: %s", key)
				}
			}
		})
	}
}

func TestRecurrenceSharpensTheRingAtEveryContrast(t *testing.T) {
	r := scenariotest.Run(t, "ring-tuning")
	var widths []int
	for _, trial := range r.Table("trials.csv") {
		rates, active := r.Table("traces.csv").Where("trial", trial.Text("trial")).Where("time_ms", "250"), 0
		for _, rate := range rates {
			if rate.Number("value") > rates[90].Number("value")/2 {
				active++
			}
		}
		if trial.Text("condition") == "recurrent" {
			widths = append(widths, active)
		} else if active != 180 {
			t.Errorf("without recurrence only %d cells reach half the peak", active)
		}
	}
	if len(widths) != 3 || widths[0] != widths[1] || widths[0] != widths[2] || widths[0] > 60 {
		t.Errorf("the widths at half height are %v degrees", widths)
	}
}
