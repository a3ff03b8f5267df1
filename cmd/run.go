package cmd

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ventral-sim/ventral/cmd/internal/slurm"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

var errStopped = errors.New("stopped")

// runFlags are those of run and compare.
type runFlags struct {
	loadFlags
	outputFlags
	analysisFlags
	shard         shardFlag
	resume        bool
	checkpoint    time.Duration
	learningCache string
	out, save     string
	overwrite     bool
	compares      bool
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
	flags.BoolVar(&f.resume, "resume", false, "finish the stopped run in --out, or in a results folder named in place of the scenario")
	flags.DurationVar(&f.checkpoint, "checkpoint", 10*time.Minute, "save a running trial for --resume after each `TIME` of work, and when stopped; 0 never does")
	flags.Var(&f.shard, "shard", "run only the share `I/N` of the trials, with I from 0, for ventral merge")
	flags.StringVar(&f.learningCache, "learning-cache", "", "take shared learning from `DIR`")
	flags.Lookup("learning-cache").Hidden = true // It is for the jobs of submit.
	f.outputFlags.addTo(command)
	f.analysisFlags.addTo(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := f.settle(command); err != nil {
			return err
		}
		if task := slurm.CurrentTask(); task != nil && f.shard.Shard != nil {
			return f.runTask(command, args[0], task)
		}
		if results.IsFolder(args[0]) && f.resume {
			return f.resumeFolder(command, args[0])
		}
		if results.IsFolder(args[0]) && (f.compares || !slices.Contains(scenarios.Bundled(), args[0])) {
			return f.analyseAgain(command, args[0])
		}
		return f.run(command, args[0])
	}
	return command
}

// resumeFolder finishes a run by the folder's own scenario, so that its flags need not be typed again.
func (f *runFlags) resumeFolder(command *cobra.Command, path string) error {
	folder, err := results.Peek(path)
	if err != nil {
		return err
	}
	if f.out != "" {
		return inputError("%s is resumed where it is; leave --out out", path)
	}
	f.out = path
	f.shard.Shard = cmp.Or(f.shard.Shard, folder.Shard)
	return f.run(command, folder.Scenario())
}

func (f *runFlags) analyseAgain(command *cobra.Command, path string) (err error) {
	const again = "%s is a results folder, %s; to run it again, name %[1]s/scenario.yaml"
	if !f.compares {
		return inputError(again, path, "which compare analyses")
	}
	command.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains([]string{"json", "full", "no-report", "quiet", "verbose", "workers", "by", "fit", "function"}, flag.Name) {
			err = inputError(again, path, "so --"+flag.Name+" has no effect")
		}
	})
	if err != nil {
		return err
	}
	folder, err := f.open(path)
	if err != nil {
		return err
	}
	summary, err := analysis.Compare(folder, f.workers)
	if err != nil {
		return err
	}
	logWarnings(summary.Warnings)
	if err := f.print(command, summary, folder); err != nil {
		return err
	}
	return f.pointOnward(command, folder)
}

func (f *runFlags) run(command *cobra.Command, name string) error {
	switch {
	case f.resume && (f.out == "" || f.overwrite):
		return inputError("--resume needs the folder to finish; give --out DIR, and no --overwrite")
	case f.checkpoint < 0:
		return inputError("--checkpoint is negative; write a time such as 10m, or 0 for none")
	case f.shard.Shard != nil && f.save != "":
		return inputError("a shard may not hold all the learning; save the brain in a run without --shard")
	}
	f.Set = append(f.Set, f.settings()...)
	if f.compares && len(f.Conditions) > 0 {
		all := f.Options
		all.Conditions = nil
		whole, err := scenarios.Load(name, all)
		if err != nil {
			return err
		}
		for _, v := range whole.Variants()[:len(whole.Conditions)] {
			if v.Rival || v.Condition == whole.Conditions[0] {
				f.Conditions = append(f.Conditions, v.Condition)
			}
		}
	}
	scenario, plan, err := f.prepare(name)
	if err != nil {
		return err
	}
	folder, err := f.simulate(command, scenario, plan)
	if err != nil {
		return err
	}
	return f.conclude(command, folder, plan, f.compares && folder.Shard == nil, f.workers)
}

func (f *runFlags) simulate(command *cobra.Command, scenario *scenarios.Scenario, plan *experiment.Plan) (folder *results.Folder, err error) {
	if f.save != "" {
		if err := plan.CheckSave(f.save); err != nil {
			return nil, err
		}
	}
	options := experiment.Options{
		Out: f.out, Version: version(), Save: f.save, Resume: f.resume, Checkpoint: f.checkpoint, Shard: f.shard.Shard, LearningCache: f.learningCache,
		Replays: !f.noReport && f.shard.Shard == nil, Log: f.logger(),
	}
	if f.out == "" {
		options.Out, err = results.NewFolder("results", scenario.Name)
	} else if f.overwrite {
		err = results.Remove(f.out)
	}
	if err != nil {
		return nil, err
	}
	var done func()
	options.Progress, done = f.progressBar(plan.ShardTrials(f.shard.Shard))
	defer done()
	isNew := !results.IsFolder(options.Out)
	folder, err = plan.Run(command.Context(), options)
	if _, refused := errors.AsType[*scenarios.InputError](err); refused && isNew && holdsNoTrial(options.Out) {
		// Otherwise it would stand in the way of the same command, once the scenario is mended.
		err = errors.Join(err, results.Remove(options.Out))
	}
	if errors.Is(err, context.Canceled) {
		err = fmt.Errorf("%w; %s holds the trials done so far; finish it with ventral %s %[2]s --resume", errStopped, options.Out, command.Name())
	}
	return folder, err
}

// holdsNoTrial is true if a folder's trials.csv has nothing after its header.
func holdsNoTrial(folder string) bool {
	file, err := os.Open(filepath.Join(folder, "trials.csv"))
	if err != nil {
		return false
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Scan()
	return !lines.Scan() && lines.Err() == nil
}

// shardFlag is --shard I/N.
type shardFlag struct{ *results.Shard }

func (*shardFlag) Type() string   { return "shard" }
func (*shardFlag) String() string { return "" }

func (f *shardFlag) Set(text string) error {
	index, of, _ := strings.Cut(text, "/")
	i, badIndex := strconv.Atoi(index)
	n, badCount := strconv.Atoi(of)
	if badIndex != nil || badCount != nil || i < 0 || i >= n || n > results.MostShards {
		return fmt.Errorf("write I/N, such as 0/8, with I from 0 to N−1 and N at most %d", results.MostShards)
	}
	f.Shard = &results.Shard{Index: i, Of: n}
	return nil
}
