package cmd

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
)

const mostWorkers = 1024

// loadFlags are those of every command that reads a scenario.
type loadFlags struct {
	scenarios.Options
	seed, workers int
}

func (f *loadFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.Set, "set", nil, "set or replace a value: `PATH=YAML` (repeatable)")
	flags.StringArrayVar(&f.Stimuli, "stimuli", nil, "take a set's pictures, by default the first set's, from `[SET=]PATH` (repeatable)")
	flags.StringArrayVar(&f.Conditions, "condition", nil, "keep only the condition `NAME` (repeatable); compare keeps the baseline and the rivals too")
	flags.IntVar(&f.seed, "seed", 0, "replace the scenario's seed")
	flags.StringVar(&f.Load, "load", "", "start from the saved brain `FILE`")
	flags.IntVar(&f.workers, "workers", 0, "trials to run at once (default: one for each core); results do not depend on it")
	command.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("name one scenario, not %d; pictures go after --stimuli", len(args))
		}
		return nil
	}
	command.ValidArgsFunction = cobra.FixedCompletions(scenarios.Bundled(), cobra.ShellCompDirectiveDefault)
}

// settle fills in what depends on whether a flag was given.
func (f *loadFlags) settle(command *cobra.Command) error {
	if command.Flags().Changed("seed") {
		f.Seed = &f.seed
	}
	if !command.Flags().Changed("workers") {
		f.workers = runtime.GOMAXPROCS(0)
	} else if f.workers < 1 || f.workers > mostWorkers {
		return inputError("--workers %d: give a number from 1 to %d, or leave the flag out to use every core", f.workers, mostWorkers)
	}
	return nil
}

func (f *loadFlags) prepare(name string) (*scenarios.Scenario, *experiment.Plan, error) {
	scenario, err := scenarios.Load(name, f.Options)
	if err != nil {
		return nil, nil, err
	}
	plan, err := experiment.Prepare(scenario, f.workers)
	return scenario, plan, err
}

func logWarnings(warnings []string) {
	log := new(outputFlags).logger()
	for _, warning := range warnings {
		log.Warn(warning)
	}
}
