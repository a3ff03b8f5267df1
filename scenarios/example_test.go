package scenarios_test

import (
	"context"
	"fmt"
	"log"
	"os"

	_ "github.com/ventral-sim/ventral/cmd" // Registers the built-in areas.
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

// A program can do all that `ventral compare` does.
func Example() {
	out := must(os.MkdirTemp("", "results"))
	defer os.RemoveAll(out)

	scenario := must(scenarios.Load("feedback-timing", scenarios.Options{Set: []string{
		"stimuli.objects.draw={what: objects, count: 8}",
		"conditions={near: {}, far: {links.v4-it.delay: 11ms}}",
		"links.feedback.enabled=false",
	}}))
	plan := must(experiment.Prepare(scenario, 2))
	folder := must(plan.Run(context.Background(), experiment.Options{Out: out}))
	for _, verdict := range must(analysis.Compare(folder, 2)).Verdicts {
		if verdict.Question == analysis.WhichLabel {
			fmt.Println(verdict.Condition, "is", verdict.Outcome, "by", verdict.Ms.Estimate, "ms")
		}
	}
	// Output: far is slower by 7 ms
}
