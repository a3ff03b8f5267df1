package cmd

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/slurm"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// runTask runs a shard as a Slurm task. If that is preempted or nears its time limit, it saves and requeues itself.
func (f *runFlags) runTask(command *cobra.Command, name string, task *slurm.Task) error {
	ctx, stop := context.WithCancel(command.Context())
	defer stop()
	context.AfterFunc(task.Context, stop)
	command.SetContext(ctx)

	began := time.Now()
	before, _ := results.Progress(f.out)
	stopped := f.run(command, name)
	if !errors.Is(stopped, errStopped) {
		return stopped
	}
	after, _ := results.Progress(f.out)
	requeued, err := task.Requeue(after > before || hasCheckpointSince(f.out, began))
	if requeued {
		fmt.Fprintf(os.Stderr, "saved after %d trials, and requeued\n", after)
		return nil
	}
	return errors.Join(stopped, err)
}

func hasCheckpointSince(folder string, since time.Time) bool {
	entries, _ := os.ReadDir(folder) // A folder that cannot be read has none.
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		info, err := entry.Info()
		return err == nil && filepath.Ext(entry.Name()) == filepath.Ext(results.CheckpointFile(folder, 0)) && info.ModTime().After(since)
	})
}
