package cmd

import (
	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios/experiment"
)

// newTeach is the first job of submit.
func newTeach() *cobra.Command {
	var flags loadFlags
	options, shards := experiment.Options{Version: version(), Log: (&outputFlags{verbose: true}).logger()}, 1
	command := &cobra.Command{
		Use: "teach SCENARIO --shards N --learning-cache DIR", Hidden: true, Short: "Do the learning that shards share",
		Example: "  ventral teach noise-timing --shards 50 --learning-cache learning",
		RunE: func(command *cobra.Command, args []string) error {
			if err := flags.settle(command); err != nil {
				return err
			}
			_, plan, err := flags.prepare(args[0])
			if err != nil {
				return err
			}
			return plan.Teach(command.Context(), shards, options)
		},
	}
	flags.addTo(command)
	command.Flags().IntVar(&shards, "shards", 1, "how many jobs share the trials")
	command.Flags().StringVar(&options.LearningCache, "learning-cache", "learning", "keep the learning in `DIR`")
	return command
}
