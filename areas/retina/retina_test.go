package retina_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/ventral-sim/ventral/areas"
	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// wanderer asks for a fixation every millisecond, and counts the foveae that come back.
type wanderer struct {
	Fovea    engine.In[areas.Picture]   `port:"fovea"`
	Fixation engine.Out[areas.Fixation] `port:"fixation"`
	Seen     areas.Measure              `measure:"seen"`
}

var seeing = func(engine.Time) {}

func (*wanderer) Start(t *areas.Trial) error {
	t.Schedule(0, 0)
	return nil
}

func (w *wanderer) Wake(t *areas.Trial, _ int) error {
	w.Fixation.Send(areas.Fixation{X: t.Rand().Float64(), Y: 0.5, Level: 2, Size: 3})
	t.Schedule(t.Now()+engine.Millisecond, 0)
	return nil
}

func (w *wanderer) Act(t *areas.Trial) error {
	w.Seen.Add(1)
	seeing(t.Now())
	return nil
}

func init() { areas.Register[wanderer]("wanderer", "") }

const wandering = `version: 1
stimuli: {bar: {draw: bar}}
areas: {eye: {kind: retina, size: 27}, gaze: {kind: wanderer}}
links:
  light: {from: stimulus, to: eye.light}
  look: {from: gaze.fixation, to: eye.fixation, delay: 1ms}
  fovea: {from: eye.fovea, to: gaze.fovea, delay: 1ms}
protocol: [{name: look, show: bar, duration: 1s}]
record: [eye.fovea]
`

func TestAResumedRetinaStillHoldsItsPicture(t *testing.T) {
	whole := scenariotest.Run(t, wandering)
	if seen := whole.Table("trials.csv").Mean("gaze.seen"); seen != 998 {
		t.Fatalf("%v foveae were seen", seen)
	}
	scenario, err := scenarios.Load(whole.Scenario(), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := experiment.Prepare(scenario, 1)
	if err != nil {
		t.Fatal(err)
	}
	options := experiment.Options{Out: t.TempDir(), Resume: true, Checkpoint: time.Nanosecond}
	ctx, stop := context.WithCancel(t.Context())
	seeing = func(now engine.Time) {
		if now > 200*engine.Millisecond {
			stop()
		}
	}
	if _, err := plan.Run(ctx, options); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	first := engine.Forever
	seeing = func(now engine.Time) { first = min(first, now) }
	resumed, err := plan.Run(t.Context(), options)
	if err != nil || resumed.Fingerprint != whole.Fingerprint || first < 200*engine.Millisecond {
		t.Errorf("it went on from %s, to %+v (%v)", first, resumed, err)
	}
}
