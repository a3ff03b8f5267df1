//go:build long && linux

package cmd

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ventral-sim/ventral/cmd/internal/slurm"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// The tests share one node, so they take turns; but they mostly wait, so other tests run beside them.
func TestLongSlurm(t *testing.T) {
	if os.Getenv("VENTRAL_SLURM") == "" {
		t.Skip("needs the private Slurm of .ci/slurm")
	}
	t.Parallel()
	t.Run("GivesTheLocalFingerprintEvenAfterACancelledTask", cancelledTask)
	t.Run("RequeuesAShardAtItsTimeLimitAndWhenPreempted", requeuedTask)
	t.Run("QueuesEachShardOnceWhateverTheEnvironmentAndThePath", heldTasks)
}

func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never saw %s", what)
		}
	}
}

func queue(t *testing.T, out slurm.Folder) []slurm.Job {
	t.Helper()
	jobs, err := slurm.Cluster("").Queue(t.Context(), out.Prefix())
	if err != nil {
		t.Fatal(err)
	}
	return jobs
}

func heldTasks(t *testing.T) {
	root := t.TempDir()
	out := slurm.Folder(filepath.Join(root, "o"))
	if err := os.Symlink(root, filepath.Join(root, "link")); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"o", "link/o"} {
		submit := ventral("submit", "cuba", "--set", "protocol.0.repeats=4", "--shards", "4", "--throttle", "1", "--sbatch=--hold", "--out", filepath.Join(root, path))
		submit.Env = append(os.Environ(), "SQUEUE_STATES=R", "SQUEUE_PARTITION=urgent", "SBATCH_ARRAY_INX=0-1")
		succeed(t, submit)
	}
	jobs := queue(t, out)
	if shown := succeed(t, exec.Command("squeue", "--format=%i")); len(jobs) != 5 || !strings.Contains(shown, "%1]") {
		t.Errorf("want four throttled shards and a merge: %+v\n%s", jobs, shown)
	}
	for _, job := range jobs {
		succeed(t, exec.Command("scancel", job.ID))
	}
}

// holdShard pauses the folder's one shard once it has done more than so many trials, so that no processor time is
// spent in waiting for Slurm.
func holdShard(t *testing.T, out slurm.Folder, trials int) (pid int) {
	await(t, "further trials", func() bool {
		done, _ := results.Progress(out.ShardPath(0))
		return done > trials
	})
	await(t, "the shard's process", func() bool {
		paths, _ := filepath.Glob("/proc/[0-9]*/cmdline")
		for _, path := range paths {
			if line, _ := os.ReadFile(path); bytes.HasPrefix(line, []byte(out.In("ventral"))) {
				pid, _ = strconv.Atoi(filepath.Base(filepath.Dir(path)))
			}
		}
		return pid > 0
	})
	if err := syscall.Kill(pid, syscall.SIGSTOP); err != nil {
		t.Fatal(err)
	}
	await(t, "the shard pause", func() bool { return strings.Contains(readFile(t, fmt.Sprintf("/proc/%d/status", pid)), "(stopped)") })
	return pid
}

// releaseOnSignal lets a held shard go on once a signal waits for it, unless Slurm has done so.
func releaseOnSignal(t *testing.T, pid int) {
	await(t, "a signal", func() bool {
		status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		return err != nil || !bytes.Contains(status, []byte("ShdPnd:\t0000000000000000"))
	})
	_ = syscall.Kill(pid, syscall.SIGCONT) // It may have ended.
}

func requeuedTask(t *testing.T) {
	job, out := lengthy(t, "200"), slurm.Folder(t.TempDir())
	submit := append(slices.Clip(job), "--shards", "1", "--out", string(out), "--time", "1")
	succeed(t, ventral("submit", submit...))
	defer func() { t.Log(readFile(t, out.In("logs", "shard-0+0.log"))) }()
	requeued := func(times int) (trials int) {
		await(t, "the shard requeue itself", func() bool {
			log, _ := os.ReadFile(out.In("logs", "shard-0+0.log"))
			return bytes.Count(log, []byte("and requeued")) >= times
		})
		trials, _ = results.Progress(out.ShardPath(0))
		return trials
	}
	releaseOnSignal(t, holdShard(t, out, 0))
	trials := requeued(1)

	shard := queue(t, out)[slices.IndexFunc(queue(t, out), func(j slurm.Job) bool { return j.Stage == slurm.Shard })]
	succeed(t, exec.Command("scontrol", "update", "JobId="+shard.ID, "TimeLimit=10"))
	pid := holdShard(t, out, trials)
	succeed(t, exec.Command("sbatch", "--partition=urgent", "--exclusive", "--output=/dev/null", "--wrap=true"))
	releaseOnSignal(t, pid)
	requeued(2)

	await(t, "an empty queue", func() bool { return len(queue(t, out)) == 0 })
	if fingerprintOf(t, string(out)) != uninterrupted(t, job) {
		t.Error("the fingerprint is not the local one")
	}
}

func cancelledTask(t *testing.T) {
	job, out := lengthy(t, "200"), slurm.Folder(filepath.Join(t.TempDir(), `it's "5%a" $HOME`))
	submit := append(slices.DeleteFunc(slices.Clone(job), func(arg string) bool { return arg == "--quiet" }),
		"--shards", "4", "--out", string(out), "--partition", "main", "--time", "10", "--mem", "500M")
	succeed(t, ventral("submit", submit...))

	await(t, "shard 1 at work", func() bool {
		trials, _ := results.Progress(out.ShardPath(1))
		return trials > 0
	})
	for _, job := range queue(t, out) {
		if job.Stage == slurm.Shard && job.Shard == 1 {
			succeed(t, exec.Command("scancel", job.ID))
		}
	}
	await(t, "an empty queue", func() bool { return len(queue(t, out)) == 0 })
	if log := readFile(t, out.In("logs", "merge.log")); !strings.Contains(log, "shard 1/4") || results.IsFolder(string(out)) {
		t.Fatalf("the merge said %q", log)
	}
	first, _ := results.Peek(out.ShardPath(1))

	if said := succeed(t, ventral("submit", append(submit, "--wait")...)); !strings.Contains(said, "Submitted 1 of 4 shards") || !strings.Contains(said, "Verdict") {
		t.Errorf("the second submit said:\n%s", said)
	}
	if again, _ := results.Peek(out.ShardPath(1)); again.RunID != first.RunID || fingerprintOf(t, string(out)) != uninterrupted(t, job) {
		t.Error("the shard began afresh, or the fingerprint is not the local one")
	}
	// Learning once for each of the two seeds, and none again.
	if log := readFile(t, out.In("logs", "learn.log")); strings.Count(log, "taught") != 2 {
		t.Error("the learning job said", log)
	}
}
