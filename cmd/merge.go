package cmd

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios/results"
)

func newMerge() *cobra.Command {
	var (
		output    outputFlags
		out       string
		overwrite bool
		workers   int
	)
	command := &cobra.Command{
		Use:     "merge DIR… --out DIR",
		Short:   "Join the shards of an experiment into the results of one machine, and compare its conditions",
		Example: "  ventral merge part-0 part-1 part-2 --out whole",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, paths []string) error {
			shards, err := results.OpenShards(paths)
			switch {
			case err != nil:
				return err
			case out == "" || shards.Holds(out):
				return inputError("merge needs a folder of its own; give --out DIR, which is none of the shards")
			case overwrite:
				if err := results.Remove(out); err != nil {
					return err
				}
			}
			folder, err := shards.Merge(out)
			if err != nil {
				return err
			}
			return output.conclude(command, folder, nil, len(folder.Conditions) > 1, min(workers, mostWorkers))
		},
	}
	command.Flags().StringVar(&out, "out", "", "write the merged results to `DIR`")
	command.Flags().BoolVar(&overwrite, "overwrite", false, "replace earlier results in --out")
	command.Flags().IntVar(&workers, "workers", runtime.GOMAXPROCS(0), "cores for the analysis")
	output.addTo(command)
	return command
}
