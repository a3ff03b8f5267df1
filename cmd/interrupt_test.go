//go:build unix

package cmd

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// lengthy is a job of 60 small pictures that learns, records, sweeps, and goes on long enough to be stopped.
func lengthy(t *testing.T, repeats string, more ...string) []string {
	pictures, err := filepath.Abs("testdata/pictures")
	if err != nil {
		t.Fatal(err)
	}
	return append([]string{
		"feedback-timing", "--stimuli", pictures, "--set", "areas.eye.size=32", "--set", "stimuli.probe.noise=0.05", "--quiet", "--no-report",
		"--set", "record=[it.evidence]", "--set", "sweep.seed=[1, 2]", "--set", "protocol.test.repeats=" + repeats,
	}, more...)
}

func fingerprintOf(t *testing.T, folder string) string {
	t.Helper()
	opened, err := results.Open(folder)
	if err != nil {
		t.Fatal(err)
	}
	return opened.Fingerprint
}

func uninterrupted(t *testing.T, job []string) string {
	t.Helper()
	out := t.TempDir()
	succeed(t, ventral("run", append(slices.Clip(job), "--out", out)...))
	return fingerprintOf(t, out)
}

func TestARunKilledAtRandomMomentsResumesToOneFingerprint(t *testing.T) {
	job, random, midway := lengthy(t, "8"), rand.New(rand.NewPCG(1, 2)), 0
	began := time.Now()
	want := uninterrupted(t, job)
	whole := time.Since(began)
	for round := 0; round < 4 || midway == 0 && round < 20; round++ {
		out, kept := filepath.Join(t.TempDir(), "r"), 0
		args := append(slices.Clip(job), "--out", out, "--resume")
		for range 6 {
			run := ventral("run", args...)
			if err := run.Start(); err != nil {
				t.Fatal(err)
			}
			time.Sleep(time.Duration(random.Float64() * float64(whole) / 2))
			_ = run.Process.Signal([]os.Signal{os.Kill, os.Kill, os.Interrupt, syscall.SIGTERM}[random.IntN(4)]) // It may be done already.
			_ = run.Wait()
			trials, complete := results.Progress(out)
			if trials < kept {
				t.Fatalf("%d trials were kept, and now %d", kept, trials)
			}
			kept = trials
			if trials > 0 && !complete {
				midway++
			}
		}
		succeed(t, ventral("run", args...))
		if fingerprintOf(t, out) != want {
			t.Fatal("another fingerprint")
		}
	}
	if midway == 0 {
		t.Error("no signal came in the middle of a run")
	}
}

func TestAFullDiskLeavesWholeBlocks(t *testing.T) {
	job, out := lengthy(t, "2"), t.TempDir()
	// To a writer, a limit on the size of files is a full disk.
	limited := exec.Command("sh", append([]string{"-c", `ulimit -f 120 && exec ventral run "$@"`, "sh", "--out", out}, job...)...)
	output, _ := limited.CombinedOutput()
	trials, complete := results.Progress(out)
	rows := readFile(t, filepath.Join(out, "trials.csv"))
	if limited.ProcessState.ExitCode() != 1 || !bytes.Contains(output, []byte("--resume")) || complete || trials == 0 ||
		strings.Count(rows, "\n") != 1+trials || !strings.HasSuffix(rows, "\n") {
		t.Fatalf("%d trials, %d lines: %s", trials, strings.Count(rows, "\n"), output)
	}
	// A power cut may also lose rows that the journal already counts.
	if err := os.WriteFile(filepath.Join(out, "trials.csv"), []byte(rows[:len(rows)/2]+strings.Repeat("\x00", len(rows))), 0o666); err != nil {
		t.Fatal(err)
	}
	succeed(t, ventral("run", out, "--resume"))
	if fingerprintOf(t, out) != uninterrupted(t, job) {
		t.Error("another fingerprint")
	}
}

func TestTwoRunsCannotWriteOneFolder(t *testing.T) {
	out := t.TempDir()
	job := lengthy(t, "100000", "--out", out)
	first := ventral("run", job...)
	var said bytes.Buffer
	first.Stderr = &said
	if first.Start() != nil {
		t.Fatal("it did not start")
	}
	for tries := 0; tries < 3000 && !results.IsFolder(out); tries++ {
		time.Sleep(10 * time.Millisecond)
	}
	for _, flag := range []string{"--resume", "--overwrite", "--quiet"} {
		second := ventral("run", append(slices.Clip(job), flag)...)
		if output, _ := second.CombinedOutput(); second.ProcessState.ExitCode() != 2 || !bytes.Contains(output, []byte("another run is writing")) {
			t.Errorf("%s: %s", flag, output)
		}
	}
	if first.Process.Signal(os.Interrupt) != nil || first.Wait() == nil || !strings.Contains(said.String(), "finish it with ventral run "+out+" --resume") {
		t.Errorf("on Ctrl-C it said %q", &said)
	}
}
