// Package slurm runs an experiment's shards as Slurm jobs. It schedules nothing itself: it writes a script that
// calls sbatch, and asks squeue what is left.
package slurm

import (
	"context"
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// Stage is one of the three kinds of job.
type Stage string

// The stages, in the order in which they run.
const (
	Learn Stage = "learn"
	Shard Stage = "shard"
	Merge Stage = "merge"
)

// Job is a job, or one task of an array, that is still in the queue.
type Job struct {
	// ID is the job's or the task's, and Whole that of the whole array.
	ID, Whole string
	Stage     Stage
	Shard     int
	// Ending says that it was stopped or is done, but may still hold its folder.
	Ending bool
}

// Queue lists the user's jobs whose names begin with prefix. Names say all that is needed, so nothing has to be
// remembered between calls.
func (c Cluster) Queue(ctx context.Context, prefix string) ([]Job, error) {
	text, err := c.ask(ctx, "squeue", "--me", "--all", "--array", "--noheader", "--format=%i %F %K %T %j")
	return parseQueue(text, prefix), err
}

func parseQueue(text, prefix string) (jobs []Job) {
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		if len(fields) != 5 || !strings.HasPrefix(fields[4], prefix+"-") {
			continue
		}
		stage, first, _ := strings.Cut(strings.TrimPrefix(fields[4], prefix+"-"), "-")
		// Both are 0 for a job that is not an array.
		offset, _ := strconv.Atoi(first)
		index, _ := strconv.Atoi(fields[2])
		jobs = append(jobs, Job{fields[0], fields[1], Stage(stage), offset + index, fields[3] == "COMPLETING"})
	}
	return jobs
}

// DefaultArraySize is Slurm's own default for MaxArraySize.
const DefaultArraySize = 1001

var arrayLimit = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// ArraySize is how many tasks, from index 0, one array may have on this cluster.
func (c Cluster) ArraySize(ctx context.Context) (int, error) {
	config, err := c.ask(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	return parseArraySize(config)
}

func parseArraySize(config string) (int, error) {
	size := DefaultArraySize
	for i, limit := range arrayLimit.FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(limit[1]); err == nil && (i == 0 || n < size) {
			size = n
		}
	}
	if size == 0 {
		return 0, errors.New("this cluster allows no job arrays (MaxArraySize is 0); start each `ventral run --shard I/N` as a job of its own")
	}
	return size, nil
}
