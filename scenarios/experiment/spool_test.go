package experiment_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// plentiful records every sort of signal, and enough of each to be spooled: in long trials, in many short ones, and
// within one instant.
const plentiful = `
version: 1
stimuli: {masks: {draw: {what: masks, count: 1, size: 400}}}
areas:
  noise: {kind: population.poisson, size: 500, rate: 400Hz}
  cells: {kind: population.lif, size: 200, grid: 0.1ms}
  sheet: {kind: population.lif, size: 40000, grid: 2ms, sample: 100ms}
  eye: {kind: retina, size: 400, levels: 0}
links:
  drive: {from: noise.spikes, to: cells.input, delay: 1ms, synapses: {indegree: 20, weight: 0.3mV}}
  light: {from: stimulus, to: eye.light}
protocol:
  - {name: long, show: masks, exposure: 50ms, duration: 150ms, repeats: 2}
record:
  - noise.spikes
  - cells.spikes
  - cells.voltage
  - sheet.voltage
  - {signal: eye.picture, png: true}
  - {signal: eye.picture, at: 9, every: 7us}
  - {signal: eye.picture, at: 2, every: 21us}
`

func plentifulPlan(t *testing.T, set ...string) *experiment.Plan {
	t.Helper()
	s, err := scenarios.Parse([]byte(plentiful), scenarios.Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := experiment.Prepare(s, 1)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func spooled(folder string) []string {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.rows"))
	return paths
}

func TestSpooledRecordingsEqualThoseHeldInMemory(t *testing.T) {
	for name, set := range map[string][]string{
		"long trials": nil,
		"full blocks": {"protocol=[{name: short, duration: 20ms, repeats: 120}]", "record=[noise.spikes, cells.voltage]"},
	} {
		held, err := plentifulPlan(t, set...).Run(t.Context(), experiment.Options{})
		if err != nil {
			t.Fatal(err)
		}
		out := t.TempDir()
		written, err := plentifulPlan(t, set...).Run(t.Context(), experiment.Options{Out: out})
		if err != nil || written.Fingerprint != held.Fingerprint || spooled(out) != nil {
			t.Errorf("%s: %v, and %q are left", name, err, spooled(out))
		}
	}
}

func TestATrialResumesWithItsSpooledRowsOrStartsAgainWithoutThem(t *testing.T) {
	whole, err := plentifulPlan(t).Run(t.Context(), experiment.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, damaged := range []bool{false, true} {
		observed, logs := observer.New(zap.InfoLevel)
		options := experiment.Options{Out: t.TempDir(), Resume: true, Checkpoint: time.Nanosecond, Log: zap.New(observed)}
		ctx, stop := context.WithCancel(t.Context())
		go func() {
			defer stop()
			for ctx.Err() == nil && !listsSpooledRows(options.Out) {
				time.Sleep(time.Millisecond)
			}
		}()
		_, err := plentifulPlan(t).Run(ctx, options)
		stop()
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("it was not stopped: %v", err)
		}
		for _, path := range spooled(options.Out) {
			if damaged && os.Truncate(path, 5) != nil {
				t.Fatal("cannot cut", path)
			}
		}
		options.Checkpoint = 0
		resumed, err := plentifulPlan(t).Run(t.Context(), options)
		if err != nil || resumed.Fingerprint != whole.Fingerprint || logs.FilterMessageSnippet("continuing").Len() == 0 != damaged {
			t.Errorf("damaged %v: %v, %v", damaged, err, logs.All())
		}
	}
}

func listsSpooledRows(folder string) bool {
	checkpoint, _ := os.ReadFile(results.CheckpointFile(folder, 0))
	return bytes.Contains(checkpoint, []byte(".rows"))
}
