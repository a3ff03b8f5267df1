package scenarios_test

import (
	"context"
	"fmt"
	"log"

	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// A program can do all that `ventral compare` does, and touch no file.
func Example() {
	scenario := must(scenarios.Parse([]byte(`
version: 1
extends: feedback-timing
stimuli: {objects: {draw: {what: objects, count: 8}}}
conditions:
  feedback: null
  blind: null
  far: {links.feedback.enabled: false, links.v4-it.delay: 11ms}
`), scenarios.Options{}))
	results := must(experiment.Run(context.Background(), scenario))
	verdict := must(analysis.Compare(results, 2)).Verdicts[0]
	fmt.Println(verdict.Condition, "is", verdict.Outcome, "by", verdict.Ms.Estimate, "ms")
	// Output: far is slower by 7 ms
}
