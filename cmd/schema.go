package cmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios"
)

func newSchema() *cobra.Command {
	return &cobra.Command{
		Use: "schema", Short: "Print the JSON Schema of a scenario, with which an editor completes and checks keys",
		Example: "  ventral schema > " + schemaFile, Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			text, err := scenarios.Schema()
			if err == nil {
				_, err = fmt.Fprintf(command.OutOrStdout(), "%s\n", text)
			}
			return err
		},
	}
}
