package slurm

import (
	"errors"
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

// calls runs a submission's script against an sbatch that logs its arguments, and answers with a cluster's name.
func calls(t *testing.T, s Submission) []string {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a shell")
	}
	bin := t.TempDir()
	fake := "#!/bin/sh\nprintf '<%s>' \"$@\" >>\"$0.log\"; echo >>\"$0.log\"; echo \"$((100 + $(wc -l <\"$0.log\")));alpha\"\n"
	err := errors.Join(os.WriteFile(filepath.Join(bin, "sbatch"), []byte(fake), 0o777), os.MkdirAll(s.In(), 0o777), os.WriteFile(s.In("job.sh"), []byte(s.Script()), 0o666))
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	if err := errors.Join(err, s.Submit(t.Context())); err != nil {
		t.Fatal(err)
	}
	log, _ := os.ReadFile(filepath.Join(bin, "sbatch.log"))
	return strings.FieldsFunc(string(log), func(r rune) bool { return r == '\n' })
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
	s := Submission{Folder: folder, Shards: 9, Missing: []int{0, 1, 2, 3, 4, 6, 7}, Teach: true, ArraySize: 4, Workers: 1, Options: []string{"--account=o'neil; false"}}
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
