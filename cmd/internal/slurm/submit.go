package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"time"
)

// Submit runs the script, which must be at job.sh in the subfolder, and passes on what sbatch says as it comes. If it
// fails or the context ends, none of its jobs stays in the queue.
func (s Submission) Submit(ctx context.Context, messages io.Writer) error {
	command := exec.CommandContext(ctx, "sh", s.In("job.sh"))
	command.Env = environment()
	command.Stdout, command.Stderr = messages, messages
	stopWithChildren(command)
	if command.Run() == nil {
		return nil
	}
	why := "sbatch refused a job"
	if ctx.Err() != nil {
		why = "stopped"
	}
	if err := s.cancelNewJobs(context.WithoutCancel(ctx)); err != nil {
		return fmt.Errorf("%s, and some jobs named %s-* may still be queued; submit again to complete them\n%w", why, s.Prefix(), err)
	}
	return errors.New(why + ", so the jobs of this submission were taken back")
}

// cancelNewJobs ends what the script could not: a job that was accepted although sbatch never gave its id.
func (s Submission) cancelNewJobs(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	cluster := s.Options.Cluster()
	jobs, err := cluster.Queue(ctx, s.Prefix())
	var ids []string
	for _, job := range jobs {
		earlier := slices.ContainsFunc(s.Queued, func(old Job) bool { return old.Whole == job.Whole })
		if !earlier && !job.Ending && !slices.Contains(ids, job.Whole) {
			ids = append(ids, job.Whole)
		}
	}
	if len(ids) > 0 {
		_, err = cluster.ask(ctx, "scancel", ids...)
	}
	return err
}
