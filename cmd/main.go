// Package cmd is Ventral's command line, with the built-in areas. A program that imports its own areas and calls
// Main is a full Ventral that knows them too.
package cmd

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	_ "github.com/ventral-sim/ventral/areas/builtin" // The kinds register themselves.
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios"
)

// Main runs the command in os.Args and exits: with 0 for success, 2 for bad input, and 1 for anything else.
func Main() { os.Exit(execute()) }

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal ends the program at once.

	go func() {
		if err := scenarios.GuardMemory(context.Background()); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(2) // Saving would take yet more memory, and a results folder survives any end.
		}
	}()

	root, understood := newRoot(), false
	root.PersistentPreRun = func(*cobra.Command, []string) { understood = true }
	command, err := root.ExecuteContextC(ctx)
	_, badInput := errors.AsType[*scenarios.InputError](err)
	switch {
	case err == nil:
		return 0
	case !understood:
		fmt.Fprintf(os.Stderr, "ventral: %s\nUsage: %s\nSee %s --help.\n", words.Inert(err.Error()), command.UseLine(), command.CommandPath())
		return 2
	case badInput:
		fmt.Fprintln(wrappedLog{}, err)
		return 2
	}
	fmt.Fprintln(os.Stderr, "ventral:", words.Inert(err.Error()))
	return 1
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "ventral",
		Short:         "Ventral simulates the ventral visual stream, spike by spike, and tells whether feedback helped.",
		Example:       "  ventral compare feedback-cost\n  ventral compare feedback-cost --stimuli my-pictures\n  ventral compare feedback-timing",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newRun(), newCompare(), newCheck(), newReport(), newDecode(), newScore(), newExplain(), newExport(), newSubmit(), newTeach(), newMerge(), newNew(), newList(), newShow(), newAreas(), newSchema())
	root.SetGlobalNormalizationFunc(currentFlagName)
	return root
}

func inputError(format string, args ...any) error {
	return &scenarios.InputError{Message: fmt.Sprintf(format, args...)}
}

// released is set by the linker in a release's programs.
var released string

// version is that of this module, whether it is the program or a dependency of it.
func version() string {
	if released != "" {
		return released
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == modulePath && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "development"
}
