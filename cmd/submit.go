package cmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/slurm"
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

type submitFlags struct {
	loadFlags
	outputFlags
	out                              string
	shards, throttle                 int
	cluster                          string
	partition, account, time, memory string
	more                             []string
	dryRun, wait                     bool
}

func newSubmit() *cobra.Command {
	f := new(submitFlags)
	command := &cobra.Command{
		Use:     "submit SCENARIO --shards N --out DIR",
		Short:   "Run a scenario on a Slurm cluster, as a job array and a merge; again, it runs only what is missing",
		Example: "  ventral submit noise-timing --shards 50 --out noise --partition short --time 30 --mem 1G --wait",
		RunE:    f.submit,
	}
	f.loadFlags.addTo(command)
	f.outputFlags.addTo(command)
	flags := command.Flags()
	flags.Lookup("workers").Usage = "cores for each job (default 1)"
	flags.StringVar(&f.out, "out", "", "write results to `DIR`, which every node must see")
	flags.IntVar(&f.shards, "shards", 0, "how many jobs share the trials")
	flags.IntVar(&f.throttle, "throttle", 0, "run at most `N` shards at once")
	flags.StringVar(&f.cluster, "clusters", "", "the one cluster, of several, to submit to and to ask")
	flags.StringVar(&f.partition, "partition", "", "sbatch's --partition")
	flags.StringVar(&f.account, "account", "", "sbatch's --account")
	flags.StringVar(&f.time, "time", "", "sbatch's --time, for each job")
	flags.StringVar(&f.memory, "mem", "", "sbatch's --mem, for each job; a network that would not fit is refused")
	flags.StringVar(&f.memory, "memory", "", "the same as --mem")
	flags.StringArrayVar(&f.more, "sbatch", nil, "any other `OPTION` of sbatch, such as --sbatch=--qos=low (repeatable)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the script, and submit and write nothing")
	flags.BoolVar(&f.wait, "wait", false, "follow the jobs, and print the summary when they are done")
	return command
}

func (f *submitFlags) submit(command *cobra.Command, args []string) error {
	if err := f.settle(command); err != nil {
		return err
	}
	out, err := filepath.Abs(f.out)
	switch _, noSlurm := exec.LookPath("sbatch"); {
	case f.shards < 1 || f.shards > results.MostShards || f.out == "":
		return inputError("submit needs --out DIR, and --shards N with N from 1 to %d", results.MostShards)
	case f.throttle < 0:
		return inputError("--throttle %d: give a number from 1, or leave the flag out", f.throttle)
	case err != nil:
		return err
	case strings.ContainsAny(out, "\\\n"):
		return inputError("--out %s: Slurm cannot write logs to a path with a backslash or a line break; choose another", f.out)
	case noSlurm != nil && !f.dryRun:
		return inputError("there is no sbatch here; submit on a cluster's login node, or see the script with --dry-run")
	}
	s, err := f.submission(command, slurm.Folder(out))
	if err != nil {
		return inputError("%v", err)
	}
	scenario, plan, err := f.prepare(args[0])
	if err != nil {
		return err
	}
	logWarnings(plan.Warnings())
	if err := findMissing(&s, plan); err != nil {
		return err
	}
	if f.dryRun {
		_, err := io.WriteString(command.OutOrStdout(), s.Script())
		return err
	}
	if _, complete := results.Progress(out); complete {
		f.say("%s is complete; there is nothing to submit.", f.out)
	} else if err := f.start(command.Context(), s, plan, scenario.YAML()); err != nil {
		return err
	}
	if f.wait {
		return f.follow(command, s, plan.Trials())
	}
	return nil
}

func (f *submitFlags) say(format string, args ...any) {
	if !f.quiet {
		fmt.Fprintln(os.Stderr, words.Inert(fmt.Sprintf(format, args...)))
	}
}

// submission takes the flags. It has the scenario judged by the jobs' memory, and not by this machine's.
func (f *submitFlags) submission(command *cobra.Command, folder slurm.Folder) (s slurm.Submission, err error) {
	s = slurm.Submission{Folder: folder, Shards: f.shards, Throttle: f.throttle, ArraySize: slurm.DefaultArraySize, Workers: 1, NoReport: f.noReport}
	if command.Flags().Changed("workers") {
		s.Workers = f.workers
	}
	var words []string
	for _, option := range [][2]string{{"clusters", f.cluster}, {"partition", f.partition}, {"account", f.account}, {"time", f.time}, {"mem", f.memory}} {
		if option[1] != "" {
			words = append(words, "--"+option[0]+"="+option[1])
		}
	}
	s.Options, err = slurm.ParseOptions(append(words, f.more...))
	if err == nil {
		f.Memory, err = s.Options.Memory(s.Workers)
	}
	return s, err
}

// findMissing finds what is left to do, and refuses a folder that holds another experiment.
func findMissing(s *slurm.Submission, plan *experiment.Plan) error {
	if err := plan.CheckCluster(string(s.Folder), s.In(), s.Shards); err != nil {
		return err
	}
	for i := range s.Shards {
		if _, complete := results.Progress(s.ShardPath(i)); !complete {
			s.Missing = append(s.Missing, i)
		}
	}
	s.Teach = s.Shards > 1 && plan.Learns() && !plan.Taught(experiment.Options{LearningCache: s.In("learning"), Version: version()})
	return nil
}

// start lays out what the jobs need, and submits them.
func (f *submitFlags) start(ctx context.Context, s slurm.Submission, plan *experiment.Plan, scenario []byte) (err error) {
	if err := os.MkdirAll(s.In("logs"), 0o777); err != nil {
		return inputError("cannot make the folder: %v; name another with --out", err)
	}
	unlock, err := results.Lock(s.In())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, unlock()) }()
	s.ArraySize, err = s.Options.Cluster().ArraySize(ctx)
	if err != nil {
		return err
	}
	s.Queued, err = s.Options.Cluster().Queue(ctx, s.Prefix())
	if err != nil {
		return err
	}
	if err := plan.PrepareCluster(s.In(), f.shards, map[string][]byte{"scenario.yaml": scenario, "job.sh": []byte(s.Script())}); err != nil {
		return err
	}
	if err := s.Submit(ctx, os.Stderr); err != nil {
		return err
	}
	f.say("Submitted %d of %d shards as %s-*. Logs go to %s.", len(s.Starts()), f.shards, s.Prefix(), s.In("logs"))
	return nil
}

// follow asks less and less often, since every squeue costs the cluster's controller something.
func (f *submitFlags) follow(command *cobra.Command, s slurm.Submission, trials int) error {
	const slowest, mostFailures = 30 * time.Second, 5
	add, done := f.progressBar(trials)
	defer done()
	shown, failures := 0, 0
	for pause := time.Second; ; pause = min(pause*11/10, slowest) {
		jobs, err := s.Options.Cluster().Queue(command.Context(), s.Prefix())
		if err == nil && len(jobs) == 0 {
			break
		}
		failures++
		if err == nil {
			failures = 0
		} else if failures == mostFailures {
			return err
		}
		finished := 0
		for i := range s.Shards {
			n, _ := results.Progress(s.ShardPath(i))
			finished += n
		}
		add(finished - shown)
		if finished != shown && !onTerminal() {
			f.say("%d of %d trials; %d jobs in the queue", finished, trials, len(jobs))
		}
		shown = finished
		select {
		case <-command.Context().Done():
			return errors.New("stopped waiting; the jobs go on, and the same command follows them again")
		case <-time.After(pause):
		}
	}
	done()
	folder, err := results.Open(string(s.Folder))
	if err != nil {
		why, _ := os.ReadFile(s.In("logs", "merge.log")) // There is none if the merge never ran.
		return fmt.Errorf("the jobs ended before the results were complete; see %s, and submit again to run what is missing\n%s", s.In("logs"), why)
	}
	f.noReport = true // That was the merge's job.
	return f.conclude(command, folder, nil, len(folder.Conditions) > 1, f.workers)
}
