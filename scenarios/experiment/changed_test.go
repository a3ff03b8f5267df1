package experiment_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestAFileThatChangesDuringARunStopsIt(t *testing.T) {
	const shown = "areas: {eye: {kind: retina, size: 2}}\nlinks: {light: {from: stimulus, to: eye.light}}\nrecord: eye.picture\nprotocol: [{name: test, show: all}]\n"
	for name, c := range map[string]struct{ scenario, file, was, is string }{
		"cells": {
			"areas: {cells: {kind: population.equations, size: 1, file: cells.csv, equations: 'I : 1'}}\nrecord: cells.I\nprotocol: [{name: run, duration: 1ms}]\n",
			"cells.csv", "cell,I\n0,2\n", "cell,I\n0,3\n",
		},
		"spikes": {
			"areas: {cells: {kind: population.replay, size: 1, file: times.csv}}\nrecord: cells.spikes\nprotocol: [{name: run, duration: 9ms}]\n",
			"times.csv", "neuron,time_ms\n0,2\n", "neuron,time_ms\n0,3\n",
		},
		"a movie": {"stimuli: {all: {from: frame.pgm, movie: 10Hz}}\n" + shown, "frame.pgm", "P2 1 1 9 1\n", "P2 1 1 99 2\n"},
	} {
		folder := t.TempDir()
		write := func(file, text string) {
			if err := os.WriteFile(filepath.Join(folder, file), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		write("s.yaml", "version: 1\nsweep: {seed: [1, 2]}\n"+c.scenario)
		write(c.file, c.was)
		calm := scenariotest.Run(t, filepath.Join(folder, "s.yaml"))
		run := func(progress func(int)) (fingerprint string, err error) {
			scenario, err := scenarios.Load(filepath.Join(folder, "s.yaml"), scenarios.Options{})
			if err != nil {
				t.Fatal(err)
			}
			plan, err := experiment.Prepare(scenario, 1)
			if err != nil {
				t.Fatal(err)
			}
			done, err := plan.Run(t.Context(), experiment.Options{Out: filepath.Join(folder, "r"), Resume: true, Progress: progress})
			if err != nil {
				return "", err
			}
			return done.Fingerprint, nil
		}
		_, err := run(func(trials int) {
			if trials > 0 {
				write(c.file, c.is)
			}
		})
		if refusal, ok := errors.AsType[*scenarios.InputError](err); !ok || !strings.Contains(refusal.Message, c.file+" has changed since the run began") {
			t.Errorf("%s: %v", name, err)
		}
		write(c.file, c.was)
		if fingerprint, err := run(nil); fingerprint != calm.Fingerprint {
			t.Errorf("%s, once it is restored: %v", name, err)
		}
	}
}
