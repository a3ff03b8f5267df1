package cmd

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"golang.org/x/term"

	"github.com/ventral-sim/ventral/cmd/internal/report"
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// outputFlags are those of every command that ends with a summary.
type outputFlags struct{ json, full, quiet, verbose, noReport bool }

func (f *outputFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	flags.BoolVar(&f.full, "full", false, "print every table and verdict, not only the main ones")
	flags.BoolVar(&f.quiet, "quiet", false, "print no progress, and no summary unless --json")
	flags.BoolVar(&f.noReport, "no-report", false, "write no report.html; ventral report makes it later")
	flags.BoolVar(&f.verbose, "verbose", false, "log each variant to standard error")
}

func (f *outputFlags) logger() *zap.Logger {
	level := zap.WarnLevel
	if f.verbose {
		level = zap.InfoLevel
	}
	format := zapcore.EncoderConfig{LevelKey: "level", MessageKey: "message", EncodeLevel: zapcore.LowercaseLevelEncoder, ConsoleSeparator: ": "}
	return zap.New(zapcore.NewCore(zapcore.NewConsoleEncoder(format), zapcore.Lock(zapcore.AddSync(wrappedLog{})), level))
}

// wrappedLog is standard error, which users' text cannot command. Where a person reads it, it wraps each message between words.
type wrappedLog struct{}

func (wrappedLog) Write(message []byte) (int, error) {
	if !onTerminal() && os.Getenv("COLUMNS") == "" {
		_, err := os.Stderr.WriteString(words.Inert(string(message)))
		return len(message), err
	}
	p := new(page)
	p.line("%s", bytes.TrimSuffix(message, []byte("\n")))
	_, err := os.Stderr.WriteString(p.String())
	return len(message), err
}

func onTerminal() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

// progressBar draws only on a terminal. A bar that cannot be drawn is no reason to stop.
func (f *outputFlags) progressBar(trials int) (add func(int), done func()) {
	if f.quiet || f.verbose || trials == 0 || !onTerminal() {
		return func(int) {}, func() {}
	}
	bar := progressbar.NewOptions(trials, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("trials"),
		progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	return func(n int) { _ = bar.Add(n) }, func() { _ = bar.Clear() }
}

// conclude analyses a folder that has just been completed, and keeps and prints the summary, and writes the report.
// The plan may be nil.
func (f *outputFlags) conclude(command *cobra.Command, folder *results.Folder, plan *experiment.Plan, compares bool, workers int) (err error) {
	var summary *analysis.Summary
	if compares {
		summary, err = analysis.Compare(folder, workers)
	} else {
		summary, err = analysis.Summarise(folder)
	}
	if err != nil {
		return err
	}
	for _, warning := range summary.Warnings {
		if plan == nil || !slices.Contains(plan.Warnings(), warning) {
			f.logger().Warn(warning)
		}
	}
	text, err := summary.JSON()
	if err != nil {
		return err
	}
	if err := errors.Join(folder.WriteSummary(text), f.print(command, summary, folder)); err != nil || folder.Shard != nil {
		return err
	}
	if f.noReport {
		return f.pointOnward(command, folder)
	}
	source := report.Source{Folder: folder, Plan: plan}
	if compares || !folder.Evidence {
		source.Summary = summary
	}
	ctx, cancel := context.WithTimeout(command.Context(), reportTime(folder))
	defer cancel()
	_, err = writeReport(ctx, source, workers)
	if errors.Is(err, context.Canceled) {
		return err
	}
	if err != nil {
		// The results are complete, and drawing them must not decide whether a run succeeds.
		f.logger().Warn(fmt.Sprintf("the results are whole, but there is no report: %v", err))
	}
	return f.pointOnward(command, folder)
}

// pointOnward ends a summary by saying where the figures and the rest of it are.
func (f *outputFlags) pointOnward(command *cobra.Command, folder *results.Folder) error {
	if f.json || f.quiet {
		return nil
	}
	p := new(page)
	if _, err := os.Stat(folder.Report()); err == nil {
		p.line("\nFigures: open %s", folder.Report())
	} else {
		p.line("\nFigures: ventral report %s", folder.Path)
	}
	if !f.full {
		p.line("All tables and verdicts: ventral compare %s --full", folder.Path)
	}
	return p.writeTo(command)
}

func (f *outputFlags) print(command *cobra.Command, summary *analysis.Summary, folder *results.Folder) error {
	if mixed := folder.Mixed(); mixed != "" {
		f.logger().Warn(mixed)
	}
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
	p := new(page)
	if f.full {
		p.fullSummary(summary, folder.Path)
	} else {
		p.briefSummary(summary, folder)
	}
	return p.writeTo(command)
}
