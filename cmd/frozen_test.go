//go:build unix

package cmd

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// stoppedRuns unpacks folders that were stopped in the middle of a trial. Between them they have every kind of area.
func stoppedRuns(t *testing.T, archive string) (checkpoints []string) {
	if runtime.GOARCH != "amd64" {
		t.Skip("a checkpoint belongs to one kind of processor, and these to amd64")
	}
	packed, err := zip.OpenReader(archive)
	if err != nil {
		t.Fatal(err)
	}
	defer packed.Close()
	root := t.TempDir()
	if err := os.CopyFS(root, packed); err != nil {
		t.Fatal(err)
	}
	checkpoints, _ = filepath.Glob(filepath.Join(root, "*", "*.checkpoint"))
	if len(checkpoints) == 0 {
		t.Fatal("there is no checkpoint")
	}
	return checkpoints
}

func TestFrozenCheckpointsResume(t *testing.T) {
	for _, archive := range []string{"checkpoints-1.zip", "checkpoints-2.zip"} {
		for _, checkpoint := range stoppedRuns(t, filepath.Join("testdata", archive)) {
			folder := filepath.Dir(checkpoint)
			t.Run(archive+"/"+filepath.Base(folder), func(t *testing.T) {
				t.Parallel()
				said := succeed(t, ventral("run", folder, "--resume", "--verbose", "--no-report"))
				if !strings.Contains(said, "continuing from a checkpoint") {
					t.Error(said)
				}
				if fingerprintOf(t, folder) != uninterrupted(t, []string{filepath.Join(folder, "scenario.yaml"), "--no-report"}) {
					t.Error("it ends with another fingerprint than a whole run")
				}
			})
		}
	}
}

func TestACheckpointThatCannotBeReadSaysWhy(t *testing.T) {
	checkpoints := stoppedRuns(t, "testdata/checkpoints-1.zip")
	resumed := func(checkpoint string, contents []byte) string {
		if err := os.WriteFile(checkpoint, contents, 0o666); err != nil {
			t.Fatal(err)
		}
		said, _ := ventral("run", filepath.Dir(checkpoint), "--resume", "--no-report").CombinedOutput()
		return strings.Join(strings.Fields(string(said)), " ")
	}
	var trial int
	folder, err := results.Peek(filepath.Dir(checkpoints[0]))
	if _, unnamed := fmt.Sscanf(filepath.Base(checkpoints[0]), "trial-%d", &trial); err != nil || unnamed != nil {
		t.Fatal(err, unnamed)
	}
	ofFirstRelease := sha256.Sum256([]byte(fmt.Sprintln(folder.Version, folder.Inputs, trial) + "state"))
	if said := resumed(checkpoints[0], append(ofFirstRelease[:], "state"...)); !strings.Contains(said, "an earlier version of Ventral wrote") {
		t.Error(said)
	}
	if said := resumed(checkpoints[1], bytes.Repeat([]byte{1}, 100)); !strings.Contains(said, "is damaged") {
		t.Error(said)
	}
	if said := resumed(checkpoints[2], []byte("ventral-checkpoint 99 0\n")); !strings.Contains(said, "install a newer Ventral") || readFile(t, checkpoints[2]) == "" {
		t.Error(said)
	}
}
