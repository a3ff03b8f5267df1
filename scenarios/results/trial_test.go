package results_test

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

var formula = regexp.MustCompile(`(?m)(^|,)"?[=+@-]+[a-z]`)

func TestTrialsReadBackExactlyAndHoldNoFormula(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "r")
	rapid.Check(t, func(t *rapid.T) {
		text := func() string { return rapid.StringMatching(`['=+@-]{0,2}(cmd|1|é "x";y|, \n|)`).Draw(t, "text") }
		number := func() float64 { return rapid.Float64().Draw(t, "number") }
		time := engine.Time(rapid.Int64Min(0).Draw(t, "time"))
		want := results.Trial{
			Number: 4, Pair: 2, Condition: text(), Point: []string{text()}, Phase: text(), Stimulus: text(), Label: text(), Decision: text() + "x",
			DecidedAt: time, Scored: true, Correct: true, Best: text(), Measures: make([]areas.Measure, 2),
			Evidence: []results.Evidence{{At: time, Evidence: areas.Evidence{Label: text(), Strength: number(), Margin: number(), Spikes: 3, Final: true}}},
		}
		want.Measures[1].Set(number())
		layout := results.Layout{Conditions: []string{"a"}, Swept: []string{"=p"}, Measures: []string{"m", "n"}, Evidence: true}
		must := func(err error) {
			if err != nil {
				t.Fatal(err)
			}
		}
		must(results.Remove(folder))
		writer, err := results.Create(folder, results.Manifest{Layout: layout}, nil)
		must(err)
		var block results.Block
		block.Add(&layout, &want)
		must(writer.Append(&block))
		_, err = writer.Finish()
		must(err)
		must(writer.Close())

		opened, err := results.Open(folder)
		must(err)
		reader, err := opened.Read()
		must(err)
		if got := reader.Peek(); !reflect.DeepEqual(got, &want) {
			t.Fatalf("got  %+v\nwant %+v", got, want)
		}
		must(reader.Close())
		if written, _ := os.ReadFile(filepath.Join(folder, "trials.csv")); formula.Match(written) {
			t.Fatalf("%s", written)
		}
	})
}
