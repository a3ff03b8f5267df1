package population_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// listener hears spikes over an ordinary link, draws a number for each volley, and tells the test the time.
type listener struct {
	areas.Base
	Input engine.In[areas.Spikes] `port:"input"`
	Sum   areas.Measure           `measure:"sum"`
}

var heard = func(engine.Time) {}

func init() { areas.Register[listener]("listener", "") }

func (l *listener) Act(t *areas.Trial) error {
	l.Sum.Add(t.Rand().Float64() * float64(l.Input.Arrived()[0].Neurons[0]))
	heard(t.Now())
	return nil
}

func TestSplitAndRestoredRunsEqualTheWholeOne(t *testing.T) {
	const ms = engine.Millisecond
	for name, set := range map[string][]string{
		"exact":    {"params.grid=exact"},
		"grid":     {"params.grid=0.1ms", "areas.net.size=2100"},
		"currents": {"areas.net.tau_excite=5ms", "areas.net.tau_inhibit=10ms", "areas.net.background.weight=4mV", "areas.net.current={amplitude: 3mV, from: 45ms}"},
		"learning": {"links.drive.synapses.stdp={max: 1mV}", "protocol.b.learn=true"},
	} {
		whole := scenariotest.Run(t, busy, append([]string{
			"areas.net.size=200", "areas.noise.rate=300Hz", "areas.ear={kind: listener}", "links.ear={from: net.spikes, to: ear.input, delay: 2ms}", "protocol.b.duration=80ms",
			"areas.adex={kind: population.adex, size: 2, background: {rate: 5kHz, weight: 1mV}}",
			"record=[net.spikes, adex.spikes, net.rate, {signal: net.voltage, at: 7, every: 3ms}, {signal: net.weights, at: 9}]",
		}, set...)...)
		scenario, err := scenarios.Load(whole.Scenario(), scenarios.Options{})
		must(t, err)
		out, stoppedAt := t.TempDir(), engine.Time(0)
		var folder *results.Folder
		for _, stop := range []engine.Time{20 * ms, 50 * ms, engine.Forever} {
			ctx, cancel := context.WithCancel(t.Context())
			heard = func(now engine.Time) {
				if now < stoppedAt {
					t.Fatalf("%s: the trial was at %s, and went back to %s", name, stoppedAt, now)
				}
				stoppedAt = now
				if now >= stop {
					cancel()
				}
			}
			plan, err := experiment.Prepare(scenario, 2)
			must(t, err)
			folder, err = plan.Run(ctx, experiment.Options{Out: out, Resume: true, Checkpoint: time.Nanosecond})
			cancel()
			if errors.Is(err, context.Canceled) != (stop != engine.Forever) {
				t.Fatalf("%s, stopping at %s: %v", name, stop, err)
			}
		}
		heard = func(engine.Time) {}
		if left, _ := filepath.Glob(filepath.Join(out, "*.checkpoint")); folder == nil || folder.Fingerprint != whole.Fingerprint || len(left) > 0 {
			t.Errorf("%s: got %+v and left %v; want the fingerprint %s", name, folder, left, whole.Fingerprint)
		}
	}
}

func TestADamagedCheckpointIsNotUsed(t *testing.T) {
	whole := scenariotest.Run(t, busy, "areas.net.size=50")
	scenario, err := scenarios.Load(whole.Scenario(), scenarios.Options{})
	must(t, err)
	plan, err := experiment.Prepare(scenario, 1)
	must(t, err)
	options := experiment.Options{Out: t.TempDir(), Resume: true}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := plan.Run(stopped, options); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	must(t, os.WriteFile(results.CheckpointFile(options.Out, 0), make([]byte, 100), 0o666))
	if folder, err := plan.Run(t.Context(), options); err != nil || folder.Fingerprint != whole.Fingerprint {
		t.Errorf("got %+v, %v", folder, err)
	}
}
