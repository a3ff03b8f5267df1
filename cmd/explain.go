package cmd

import (
	"fmt"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func newExplain() *cobra.Command {
	var (
		trial, neuron int
		area, after   string
	)
	command := &cobra.Command{
		Use:     "explain RESULTS --trial N [--area A --neuron I]",
		Short:   "Run a trial again, and print the chain of causes behind its decision or one of its spikes",
		Example: "  ventral explain first --trial 500\n  ventral explain first --trial 500 --area v4 --neuron 1234",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			from, err := engine.ParseTime(after)
			switch given := command.Flags().Changed; {
			case !given("trial") || given("area") != given("neuron"):
				return inputError("give --trial N, a number from trials.csv; and for a spike, both --area and --neuron")
			case err != nil:
				return inputError("--after: %v", err)
			}
			t, err := simulateAgain(command, args[0], trial)
			if err != nil {
				return err
			}
			causes, err := t.ExplainDecision()
			if area != "" {
				causes, err = t.ExplainSpike(area, neuron, from)
			}
			if err != nil {
				return inputError("%v", err)
			}
			return explanationPage(t, causes).writeTo(command)
		},
	}
	command.Flags().IntVar(&trial, "trial", 0, "the trial's number in trials.csv")
	command.Flags().StringVar(&area, "area", "", "explain a spike of this area")
	command.Flags().IntVar(&neuron, "neuron", 0, "the neuron's number in spikes.csv")
	command.Flags().StringVar(&after, "after", "0ms", "explain the neuron's first spike at or after this `TIME`")
	return command
}

func simulateAgain(command *cobra.Command, path string, trial int) (*replay.Trial, error) {
	folder, err := results.Open(path)
	if err != nil {
		return nil, err
	}
	plan, err := experiment.Reopen(folder, runtime.GOMAXPROCS(0))
	if err != nil {
		return nil, err
	}
	if folder.Processor != results.Processor() || folder.Version != version() {
		new(outputFlags).logger().Warn(fmt.Sprintf("%s was made by version %s on %s, so the trial may differ a little here", path, folder.Version, folder.Processor))
	}
	t, err := replay.Run(command.Context(), plan, trial, replay.Options{Keep: replay.Consequential})
	if err != nil {
		return nil, err
	}
	disagreements, err := replay.Disagreements(folder, []results.Trial{t.Trial})
	logWarnings(disagreements)
	return t, err
}

func explanationPage(t *replay.Trial, causes []replay.Cause) *page {
	p, clock, width := new(page), 0, 0
	for _, c := range causes {
		clock = max(clock, len(c.At.String()))
	}
	where := append([]string{t.Condition}, t.Point...)
	p.prose(0, 2, strings.TrimSuffix(fmt.Sprintf("Trial %d: %s, phase %s, %s", t.Number, strings.Join(where, ", "), t.Phase, t.Stimulus), ", ")+". The latest cause comes first.")
	p.line("")
	heads := make([]string, len(causes))
	for i, c := range causes {
		if c.Area != "" {
			heads[i] = fmt.Sprintf("%*s  %s", clock, c.At, c.Area)
		}
		width = max(width, len(heads[i]))
	}
	for i, c := range causes {
		for k, phrase := range strings.Split(c.Text, "; ") {
			indent := ""
			if k > 0 {
				heads[i], indent = "", "  "
			}
			p.wrap(fmt.Sprintf("  %-*s  %s", width, heads[i], indent), width+8, phrase)
		}
	}
	return p
}
