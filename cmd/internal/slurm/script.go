package slurm

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Folder is the absolute path of a results folder. Its subfolder cluster holds all that the jobs share.
type Folder string

// In is a path inside the subfolder.
func (f Folder) In(name ...string) string {
	return filepath.Join(append([]string{string(f), "cluster"}, name...)...)
}

// ShardPath is the results folder of one shard.
func (f Folder) ShardPath(i int) string { return f.In("shard-" + strconv.Itoa(i)) }

// Prefix begins the name of every job of this folder.
func (f Folder) Prefix() string { return fmt.Sprintf("ventral-%.5x", sha256.Sum256([]byte(f))) }

// Submission is what one call of submit has to start.
type Submission struct {
	Folder
	Shards int
	// Missing lists, in order, the shards that are not complete.
	Missing []int
	// Teach says that learning which shards share has yet to be done.
	Teach bool
	// Queued are the folder's jobs from an earlier call.
	Queued    []Job
	ArraySize int
	Workers   int
	NoReport  bool
	// Options are passed to every sbatch.
	Options []string
}

// quote makes any text one word of a shell script.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// Script is a shell script that submits the jobs when run without arguments, and is itself each job's script.
func (s Submission) Script() string {
	var options []string
	for _, option := range s.Options {
		options = append(options, " "+quote(option))
	}
	return fmt.Sprintf(`#!/bin/sh
set -eu
out=%s
work="$out/cluster"
workers=%d

case "${1:-}" in
learn)
  exec "$work/ventral" teach "$work/scenario.yaml" --shards %d --learning-cache "$work/learning" --workers "$workers" ;;
shard)
  i=$(($2 + SLURM_ARRAY_TASK_ID))
  exec "$work/ventral" run "$work/scenario.yaml" --shard "$i/%[3]d" --out "$work/shard-$i" --resume \
    --learning-cache "$work/learning" --workers "$workers" --quiet ;;
merge)
  exec "$work/ventral" merge "$work"/shard-* --out "$out" --overwrite --no-report=%t --workers "$workers" ;;
esac

# A %% in the folder's name is doubled, or sbatch would take it for a pattern.
logs=%s
submit() {
  id=$(sbatch --parsable --requeue --open-mode=append --nodes=1 --ntasks=1 --cpus-per-task="$workers" \
    --chdir="$work"%s "$@")
  id=${id%%%%;*} # A cluster's name may follow the id.
}
`, quote(string(s.Folder)), s.Workers, s.Shards, s.NoReport, quote(strings.ReplaceAll(s.In("logs"), "%", "%%")), strings.Join(options, "")) + s.calls()
}

// calls are the script's lines that submit.
func (s Submission) calls() string {
	var lines strings.Builder
	call := func(name, options, arguments string) {
		fmt.Fprintf(&lines, "submit --job-name=%s-%s %s \"$work/job.sh\" %s\n", s.Prefix(), name, options, arguments)
	}
	// The merge waits for every job however it ends, so it always runs, and names any shard that failed.
	earlier, shardsAfter, learning, merging := "", []string{}, "", false
	for _, job := range s.Queued {
		if !strings.Contains(earlier+":", ":"+job.Whole+":") {
			earlier += ":" + job.Whole
		}
		if job.Ending {
			shardsAfter = append(shardsAfter, "afterany:"+job.ID)
		} else if job.Stage == Learn {
			learning = job.ID
		}
		merging = merging || job.Stage == Merge && !job.Ending
	}
	arrays := s.arrays()
	if len(arrays) == 0 && merging {
		return ""
	}
	fmt.Fprintf(&lines, "all=%s\n", earlier)
	if s.Teach && learning == "" && len(arrays) > 0 {
		call("learn", `--output="$logs/learn.log"`, "learn")
		lines.WriteString("learn=$id\n")
		learning = "$learn"
	}
	if learning != "" {
		shardsAfter = append(shardsAfter, "afterok:"+learning)
	}
	for _, a := range arrays {
		options := fmt.Sprintf(`--array=%s --output="$logs/shard-%d+%%a.log"`, ranges(a.indices), a.offset)
		if len(shardsAfter) > 0 {
			// Without the last option, a job whose dependency can never be met stays pending for ever.
			options += ` --dependency="` + strings.Join(shardsAfter, ",") + `" --kill-on-invalid-dep=yes`
		}
		call(fmt.Sprint("shard-", a.offset), options, fmt.Sprint("shard ", a.offset))
		lines.WriteString("all=$all:$id\n")
	}
	call("merge", `--output="$logs/merge.log" ${all:+"--dependency=afterany$all"}`, "merge")
	return lines.String()
}

// array is the shards offset + indices. Indices must stay below the cluster's array size.
type array struct {
	offset  int
	indices []int
}

// Starts lists the missing shards that no queued job will run.
func (s Submission) Starts() []int {
	return slices.DeleteFunc(slices.Clone(s.Missing), func(shard int) bool {
		return slices.ContainsFunc(s.Queued, func(job Job) bool { return job.Stage == Shard && job.Shard == shard && !job.Ending })
	})
}

func (s Submission) arrays() (arrays []array) {
	for _, shard := range s.Starts() {
		if offset := shard / s.ArraySize * s.ArraySize; len(arrays) == 0 || arrays[len(arrays)-1].offset != offset {
			arrays = append(arrays, array{offset: offset})
		}
		last := &arrays[len(arrays)-1]
		last.indices = append(last.indices, shard-last.offset)
	}
	return arrays
}

// ranges writes rising numbers as sbatch reads them: 0-3,7.
func ranges(numbers []int) string {
	var parts []string
	var last int
	for first := 0; first < len(numbers); first = last + 1 {
		last = first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		parts = append(parts, strconv.Itoa(numbers[first]))
		if last > first {
			parts[len(parts)-1] += "-" + strconv.Itoa(numbers[last])
		}
	}
	return strings.Join(parts, ",")
}

// Submit runs the script, which must be at job.sh in the subfolder.
func (s Submission) Submit(ctx context.Context) error {
	_, err := output(ctx, "sh", s.In("job.sh"))
	return err
}
