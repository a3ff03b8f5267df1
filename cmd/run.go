package cmd

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"golang.org/x/term"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// runFlags are those of run and compare.
type runFlags struct {
	loadFlags
	out, save                       string
	overwrite, json, quiet, verbose bool
	compares                        bool
}

func newRun() *cobra.Command {
	return new(runFlags).addTo(&cobra.Command{
		Use:     "run SCENARIO",
		Short:   "Run a scenario file or a bundled one, write its results folder and print a summary",
		Example: "  ventral run feedback-timing --condition feedback --set 'record=[v4.spikes]' --out spikes",
	})
}

func newCompare() *cobra.Command {
	return (&runFlags{compares: true}).addTo(&cobra.Command{
		Use:     "compare SCENARIO|RESULTS",
		Short:   "Run a scenario and set each condition beside the first; on a results folder, only analyse",
		Example: "  ventral compare feedback-timing --stimuli my-pictures --out first\n  ventral compare first --json",
	})
}

func (f *runFlags) addTo(command *cobra.Command) *cobra.Command {
	f.loadFlags.addTo(command)
	flags := command.Flags()
	flags.StringVar(&f.out, "out", "", "write results to `DIR` (default: results/NAME-1, then -2, …)")
	flags.BoolVar(&f.overwrite, "overwrite", false, "replace earlier results in --out")
	flags.StringVar(&f.save, "save", "", "save what the areas have learned to `FILE`")
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	flags.BoolVar(&f.quiet, "quiet", false, "print no progress, and no summary unless --json")
	flags.BoolVar(&f.verbose, "verbose", false, "log each cell to standard error")
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := f.settle(command); err != nil {
			return err
		}
		if results.IsFolder(args[0]) && (f.compares || !slices.Contains(scenarios.Bundled(), args[0])) {
			return f.analyseAgain(command, args[0])
		}
		return f.run(command, args[0])
	}
	return command
}

func (f *runFlags) analyseAgain(command *cobra.Command, path string) (err error) {
	const again = "%s is a results folder, %s; to run it again, name %[1]s/scenario.yaml"
	if !f.compares {
		return inputError(again, path, "which compare analyses")
	}
	command.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains([]string{"json", "quiet", "verbose", "workers"}, flag.Name) {
			err = inputError(again, path, "so --"+flag.Name+" has no effect")
		}
	})
	if err != nil {
		return err
	}
	folder, err := results.Open(path)
	if err != nil {
		return err
	}
	summary, err := analysis.Compare(folder, f.workers)
	if err != nil {
		return err
	}
	return f.print(command, summary, folder)
}

func (f *runFlags) run(command *cobra.Command, name string) error {
	if f.compares && len(f.Conditions) > 0 {
		all := f.Options
		all.Conditions = nil
		whole, err := scenarios.Load(name, all)
		if err != nil {
			return err
		}
		f.Conditions = append(f.Conditions, whole.Conditions[0])
	}
	scenario, plan, err := f.prepare(name)
	if err != nil {
		return err
	}
	folder, err := f.simulate(command.Context(), scenario, plan)
	if err != nil {
		return err
	}
	var summary *analysis.Summary
	if f.compares {
		summary, err = analysis.Compare(folder, f.workers)
	} else {
		summary, err = analysis.Summarise(folder)
	}
	if err != nil {
		return err
	}
	text, err := summary.JSON()
	if err != nil {
		return err
	}
	return errors.Join(folder.WriteSummary(text), f.print(command, summary, folder))
}

func (f *runFlags) simulate(ctx context.Context, scenario *scenarios.Scenario, plan *experiment.Plan) (folder *results.Folder, err error) {
	if f.save != "" {
		if err := plan.CheckSave(f.save); err != nil {
			return nil, err
		}
	}
	options := experiment.Options{Out: f.out, Version: version(), Save: f.save, Log: f.logger()}
	if f.out == "" {
		options.Out, err = results.NewFolder("results", scenario.Name)
	} else if f.overwrite {
		err = results.Remove(f.out)
	}
	if err != nil {
		return nil, err
	}
	if !f.quiet && !f.verbose && term.IsTerminal(int(os.Stderr.Fd())) {
		bar := progressbar.NewOptions(plan.Trials(), progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("trials"),
			progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		// A bar that cannot be drawn is no reason to stop.
		options.Progress = func(trials int) { _ = bar.Add(trials) }
		defer func() { _ = bar.Clear() }()
	}
	if folder, err = plan.Run(ctx, options); errors.Is(err, context.Canceled) {
		err = fmt.Errorf("stopped; %s holds the trials done so far, and is marked incomplete", options.Out)
	}
	return folder, err
}

func (f *runFlags) logger() *zap.Logger {
	level := zap.WarnLevel
	if f.verbose {
		level = zap.InfoLevel
	}
	format := zapcore.EncoderConfig{LevelKey: "level", MessageKey: "message", EncodeLevel: zapcore.LowercaseLevelEncoder, ConsoleSeparator: ": "}
	return zap.New(zapcore.NewCore(zapcore.NewConsoleEncoder(format), zapcore.Lock(os.Stderr), level))
}

func (f *runFlags) print(command *cobra.Command, summary *analysis.Summary, folder *results.Folder) error {
	if f.json {
		text, err := summary.JSON()
		if err == nil {
			_, err = fmt.Fprintf(command.OutOrStdout(), "%s\n", text)
		}
		return err
	}
	if f.quiet {
		return nil
	}
	return summaryPage(summary, folder.Path).writeTo(command)
}
