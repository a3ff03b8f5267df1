package slurm

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestArraySizeIsTheSmallerOfSlurmsTwoLimits(t *testing.T) {
	for config, want := range map[string]int{
		"": 1001, "MaxArraySize            = 40001\n": 40001, "MaxArraySize = 0": 0,
		"MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500\n": 500,
	} {
		if got, err := parseArraySize(config); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gave %d, %v", config, got, err)
		}
	}
}

func TestTheQueueIsReadByJobName(t *testing.T) {
	got := parseQueue("CLUSTER: x\n7_2 7 2 COMPLETING p-shard-1001\n8 8 N/A PENDING p-merge\n9 9 N/A RUNNING other job\n", "p")
	if want := []Job{{"7_2", "7", Shard, 1003, true}, {"8", "8", Merge, 0, false}}; !reflect.DeepEqual(got, want) {
		t.Errorf("%+v", got)
	}
}

// mock is a Slurm whose programs log their arguments. Its sbatch answers with a banner and a cluster's name, and
// refuses the job that $REFUSE names. Its squeue shows $QUEUE, unless it is told to filter.
const mock = `#!/bin/sh
log="${0%/*}/log"
printf '<%s>' "${0##*/}" "$@" >>"$log"; echo >>"$log"
case "$0 $*" in
*squeue\ *) [ -n "$SQUEUE_STATES" ] || echo "$QUEUE" ;;
*sbatch\ *"--job-name="*"-${REFUSE:-none} "*) echo "sbatch: error: too many jobs" >&2; exit 1 ;;
*sbatch\ *) echo Welcome; echo "$((100 + $(wc -l <"$log")));alpha" ;;
esac
`

// mockSlurm returns a function that lists the calls so far.
func mockSlurm(t *testing.T) func() []string {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a shell")
	}
	bin := t.TempDir()
	for _, program := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		if err := os.WriteFile(filepath.Join(bin, program), []byte(mock), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	return func() []string {
		log, _ := os.ReadFile(filepath.Join(bin, "log"))
		return strings.FieldsFunc(string(log), func(r rune) bool { return r == '\n' })
	}
}

func submit(t *testing.T, s Submission, messages io.Writer) error {
	if err := errors.Join(os.MkdirAll(s.In(), 0o777), os.WriteFile(s.In("job.sh"), []byte(s.Script()), 0o666)); err != nil {
		t.Fatal(err)
	}
	return s.Submit(t.Context(), messages)
}

func calls(t *testing.T, s Submission) []string {
	t.Helper()
	made := mockSlurm(t)
	if err := submit(t, s, t.Output()); err != nil {
		t.Fatal(err)
	}
	return made()
}

func options(t *testing.T, words ...string) Options {
	t.Helper()
	o, err := ParseOptions(words)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func expect(t *testing.T, calls []string, wants ...[]string) {
	t.Helper()
	if len(calls) != len(wants) {
		t.Fatalf("%d calls, want %d: %q", len(calls), len(wants), calls)
	}
	for i, want := range wants {
		for _, argument := range want {
			if !strings.Contains(calls[i], "<"+argument+">") {
				t.Errorf("call %d lacks %s: %s", i, argument, calls[i])
			}
		}
	}
}

func TestShardsPastTheArraySizeGoIntoFurtherArraysAndTextStaysText(t *testing.T) {
	root := t.TempDir()
	folder := Folder(filepath.Join(root, `it's 5% "$(false)" `+"`false`"))
	s := Submission{Folder: folder, Shards: 9, Missing: []int{0, 1, 2, 3, 4, 6, 7}, Teach: true, ArraySize: 4, Workers: 1, Options: options(t, "--account=o'neil; false")}
	expect(t, calls(t, s),
		[]string{"--account=o'neil; false", "--chdir=" + folder.In(), folder.In("job.sh"), "--output=" + strings.ReplaceAll(folder.In("logs", "learn.log"), "%", "%%")},
		[]string{"--array=0-3", "--dependency=afterok:101", "--kill-on-invalid-dep=yes", "shard><0"},
		[]string{"--array=0,2-3", "--dependency=afterok:101", "shard><4"},
		[]string{"--dependency=afterany:102:103", "merge"})
}

func TestSubmittingAgainStartsOnlyWhatNoJobWillDo(t *testing.T) {
	s := Submission{Folder: Folder(t.TempDir()), Shards: 4, Missing: []int{1, 2}, ArraySize: 9, Workers: 1, Queued: []Job{
		{"7_1", "7", Shard, 1, true}, {"7_2", "7", Shard, 2, false}, {"8", "8", Merge, 0, false},
	}}
	expect(t, calls(t, s), []string{"--array=1", "--dependency=afterany:7_1"}, []string{"--dependency=afterany:7:8:101"})
	s.Missing = s.Missing[1:]
	expect(t, calls(t, s))
	s.Missing, s.Queued = nil, nil
	if only := calls(t, s); len(only) != 1 || strings.Contains(only[0], "dependency") {
		t.Errorf("%q", only)
	}
}

func TestAThrottleHoldsOverAllArrays(t *testing.T) {
	s := Submission{Folder: Folder(t.TempDir()), Shards: 5, Missing: []int{0, 1, 2, 3, 4}, ArraySize: 3, Throttle: 2, Workers: 1}
	expect(t, calls(t, s), []string{"--array=0-2%2"}, []string{"--array=0-1%2", "--dependency=afterany:101"}, []string{"merge"})
}

func TestARefusedJobTakesBackTheOthersOnTheSameCluster(t *testing.T) {
	made := mockSlurm(t)
	s := Submission{Folder: Folder(t.TempDir()), Shards: 2, Missing: []int{0}, Teach: true, ArraySize: 3, Workers: 1, Options: options(t, "-M", "alpha")}
	s.Queued = []Job{{"7_1", "7", Shard, 1, false}}
	t.Setenv("REFUSE", "merge")
	t.Setenv("SQUEUE_STATES", "R")
	// Job 103 was accepted, although sbatch failed.
	t.Setenv("QUEUE", fmt.Sprintf("7_1 7 1 PENDING %s-shard-0\n103 103 N/A PENDING %[1]s-merge", s.Prefix()))
	var said strings.Builder
	if err := submit(t, s, &said); err == nil || !strings.Contains(err.Error(), "taken back") || !strings.Contains(said.String(), "too many jobs") {
		t.Errorf("%v; it said %q", err, &said)
	}
	if _, err := s.Options.Cluster().ArraySize(t.Context()); err != nil {
		t.Fatal(err)
	}
	const alpha = "--clusters=alpha"
	expect(t, made(), []string{"-M><alpha", "learn"}, []string{"shard"}, []string{"merge"},
		[]string{"scancel><" + alpha + "><101><102"}, []string{"squeue", alpha}, []string{"scancel><" + alpha + "><103"}, []string{"scontrol", alpha})
}

func TestAFolderHasOneNameByAnyLinkBeforeAndAfterItIsMade(t *testing.T) {
	root := t.TempDir()
	direct, linked := Folder(filepath.Join(root, "real", "o")), Folder(filepath.Join(root, "link", "o"))
	if err := errors.Join(os.Mkdir(filepath.Join(root, "real"), 0o777), os.Symlink("real", filepath.Join(root, "link"))); err != nil {
		t.Skip("needs symbolic links: ", err)
	}
	before := linked.Prefix()
	if err := os.Mkdir(string(direct), 0o777); err != nil || before != direct.Prefix() || before != linked.Prefix() || before == Folder(root).Prefix() {
		t.Errorf("%s, then %s and %s (%v)", before, direct.Prefix(), linked.Prefix(), err)
	}
}

func TestOptionsThatWouldUndoTheScriptAreRefused(t *testing.T) {
	for _, line := range []string{"--array=0-2%1", "--arr 1", "-a0-2", "-Ha0", "-J x", "--output=x", "-d afterok:1", "--wait", "-c4", "--no-requeue", "other.sh", "-M a,b"} {
		if _, err := ParseOptions(strings.Fields(line)); err == nil {
			t.Errorf("%s is taken", line)
		}
	}
	options(t, strings.Fields("--hold --qos low -Aanna -pdev --nodelist=n1 --ntasks-per-core=1 --wait-all-nodes=1 --time-min=5 --comment=--array")...)
}

func TestMemoryAndNoticeFollowTheOptions(t *testing.T) {
	for line, want := range map[string]float64{
		"--mem=500": 500 << 20, "--mem 2g": 2 << 30, "--mem=1TB": 1 << 40, "--mem-per-cpu=1G": 4 << 30, "--mem=0": math.Inf(1), "--hold": math.Inf(1),
	} {
		if got, err := options(t, strings.Fields(line)...).Memory(4); got != want || err != nil {
			t.Errorf("%s gave %g, %v", line, got, err)
		}
	}
	for line, seconds := range map[string]float64{"--time=1": 15, "-t20": 60, "--time=30:00": 90, "--time=1:00:00": 180, "--time=0-1": 180, "--time=2-00:00": 300, "--hold": 60} {
		if got := options(t, line).Notice(); got.Seconds() != seconds {
			t.Errorf("%s gave %s", line, got)
		}
	}
}

func FuzzOptions(f *testing.F) {
	f.Add("--mem=2G -Malpha --time 1-02:03:04 -Hp short")
	f.Fuzz(func(t *testing.T, line string) {
		o, err := ParseOptions(strings.Split(line, " "))
		if bytes, unread := o.Memory(2); err == nil && (unread == nil && bytes <= 0 || o.Notice() <= 0) {
			t.Errorf("%g bytes, and notice of %s", bytes, o.Notice())
		}
	})
}
