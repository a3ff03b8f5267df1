package analysis_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// smallRun has three objects, and a second condition whose pictures reach V1 20 ms later.
func smallRun() *results.Folder {
	scenario := must(scenarios.Parse([]byte(`
version: 1
extends: recurrent-timing
stimuli:
  objects: {draw: {what: objects, count: 12, size: 40}, labels: {first: 3}}
  probe: {shift: 2, scale: null, rotation: null}
areas: {eye: {size: 40, span: 25ms}, v4: {keep: 32}}
conditions:
  feedback: null
  blind: null
  bank: null
  late: {links.feedback.enabled: false, links.optic.delay: 45ms}
record: [{signal: it.support, phase: test, bin: 10ms}]
`), scenarios.Options{}))
	return must(experiment.Run(context.Background(), scenario))
}

func ExampleCompare() {
	verdict := must(analysis.Compare(smallRun(), 2)).Verdicts[0]
	fmt.Println(verdict.Condition, "is", verdict.Outcome, "than", verdict.Baseline)
	// Output: late is slower than feedforward
}

func ExampleDecode() {
	late := must(analysis.Decode(smallRun(), analysis.DecodeOptions{Signal: "it.support"})).Curves[1]
	fmt.Println("the label is there", *late.OnsetDifference.Estimate, "ms later")
	// Output: the label is there 20 ms later
}

func ExampleScore() {
	folder := must(os.MkdirTemp("", "example"))
	defer os.RemoveAll(folder)
	table := filepath.Join(folder, "people.csv")
	must(0, os.WriteFile(table, []byte(`path,response,rt_ms
cup/01,cup,512
cup/02,chair,701
cup/04,cup,560
chair/01,chair,498
chair/02,chair,533
bottle/01,cup,804
bottle/02,bottle,610
bottle/04,bottle,587
`), 0o666))
	scoring := must(analysis.Score(smallRun(), analysis.ScoreOptions{Behaviour: table}))
	fmt.Println(scoring.Pictures, "pictures, of which people name", *scoring.People[0].Accuracy)
	for _, score := range scoring.Scores[:4] {
		fmt.Println(score.Condition, score.Measure)
	}
	// Output:
	// 8 pictures, of which people name 0.75
	// feedforward accuracy_r
	// feedforward rt_r
	// feedforward confusions_r
	// feedforward error_consistency
}
