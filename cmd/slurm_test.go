//go:build long && unix

package cmd

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ventral-sim/ventral/cmd/internal/slurm"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func TestLongSlurmGivesTheLocalFingerprintEvenAfterACancelledTask(t *testing.T) {
	if os.Getenv("VENTRAL_SLURM") == "" {
		t.Skip("needs the private Slurm of .ci/slurm")
	}
	job, out := lengthy(t, "600"), slurm.Folder(filepath.Join(t.TempDir(), `it's "5%a" $HOME`))
	submit := append(slices.DeleteFunc(slices.Clone(job), func(arg string) bool { return arg == "--quiet" }),
		"--shards", "4", "--out", string(out), "--partition", "main", "--time", "10", "--mem", "500M")
	succeed(t, ventral("submit", submit...))

	var victim slurm.Job
	for deadline := time.Now().Add(2 * time.Minute); victim.ID == ""; time.Sleep(20 * time.Millisecond) {
		if trials, _ := results.Progress(out.ShardPath(1)); trials > 0 || time.Now().After(deadline) {
			jobs, err := slurm.Queue(t.Context(), out.Prefix())
			i := slices.IndexFunc(jobs, func(j slurm.Job) bool { return j.Stage == slurm.Shard && j.Shard == 1 })
			if i < 0 || trials == 0 {
				t.Fatalf("shard 1 is not running: %v, %v", jobs, err)
			}
			victim = jobs[i]
		}
	}
	succeed(t, exec.Command("scancel", victim.ID))
	for jobs := []slurm.Job{victim}; len(jobs) > 0; jobs, _ = slurm.Queue(t.Context(), out.Prefix()) {
		time.Sleep(300 * time.Millisecond)
	}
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
