package areatest

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// flawed counts the trials that it has learned from, and breaks the contract in the way that it is told.
type flawed struct {
	Flaw  string                   `key:"flaw" default:"none" doc:"What to do wrong."`
	Out   engine.Out[areas.Spikes] `port:"out" doc:"A spike that shows the counts."`
	Total areas.Measure            `measure:"total" doc:"Another count."`
	Seen  areas.Learned[counts]    `state:"seen"`

	starts int
}

type counts struct {
	Saved   int
	unsaved int
}

var everywhere atomic.Int32

func (f *flawed) Start(t *areas.Trial) error {
	f.starts++
	if f.Flaw != "silent" {
		t.Schedule(engine.Millisecond, 0)
	}
	return nil
}

func (*flawed) Act(*areas.Trial) error { return nil }

func (f *flawed) Wake(t *areas.Trial, _ int) error {
	seen := f.Seen.Get()
	if t.Learning || f.Flaw == "learns always" {
		seen.Saved++
	}
	if t.Learning || f.Flaw == "caches" {
		seen.unsaved++
	}
	neuron := int32(seen.Saved) + t.Rand().Int32N(1000)
	switch f.Flaw {
	case "global":
		neuron += everywhere.Add(1)
	case "leftover":
		neuron += int32(f.starts)
	case "leftover measure":
		f.Total.Set(float64(f.starts))
	case "unsaved":
		neuron += int32(seen.unsaved)
	case "past":
		t.Schedule(t.Now()-1, 0)
	}
	f.Out.Send(areas.Spikes{Neurons: []int32{neuron}})
	return nil
}

type misdeclared struct {
	flawed
	Gain  float64 `key:"gain" default:"2" max:"1" doc:"Its default is too large."`
	Inner *struct {
		Width *int `key:"width" min:"one"`
	} `key:"inner" doc:"Never given."`
	In engine.In[areas.Spikes] `port:"in"`
}

// forgetful counts its three steps in the place that it is told to.
type forgetful struct {
	Flaw  string                   `key:"flaw" default:"none" doc:"What to do wrong."`
	Out   engine.Out[areas.Spikes] `port:"out" doc:"A spike at each step."`
	Total areas.Measure            `measure:"total" doc:"The count."`

	kept     struct{ steps int } `state:"trial"`
	callback func()              `state:"trial"`
	unkept   int                 `state:"derived"`
}

func (f *forgetful) Start(t *areas.Trial) error {
	f.unkept = 0
	for step := range 3 {
		t.Schedule(engine.Time(step+1)*engine.Microsecond, 0)
	}
	return nil
}

func (*forgetful) Act(*areas.Trial) error { return nil }

func (f *forgetful) Wake(*areas.Trial, int) error {
	f.kept.steps++
	f.unkept++
	steps := f.kept.steps
	switch {
	case f.Flaw == "forgets", f.Flaw == "forgets unobserved" && !f.Out.Heard():
		steps = f.unkept
	case f.Flaw == "shows off" && f.Out.Heard():
		steps++
	case f.Flaw == "calls back":
		f.callback = func() {}
	}
	f.Total.Set(float64(steps))
	f.Out.Send(areas.Spikes{})
	return nil
}

type misspelt struct {
	forgetful
	untagged int
}

func (m *misspelt) Finsih(*areas.Trial) error  { return fmt.Errorf("%d", m.untagged) }
func (*misspelt) Consolidate()                 {}
func (*misspelt) Summarise(*areas.Trial) error { return nil }

func TestStateThatIsNotDeclaredFailsOnResuming(t *testing.T) {
	for flaw, want := range map[string]string{
		"none":               "<nil>",
		"forgets":            "resuming: when stopped and taken up again, the measure a.total differs",
		"forgets unobserved": "resuming: when stopped and taken up again, the measure a.total differs",
		"calls back":         "resuming: when stopped and taken up again, trial 0 of phase study: a: a func is not data",
		"shows off":          "observers: when its other outputs are not heard, the measure a.total differs",
	} {
		if got := verdict(t, "forgetful", "kind: forgetful, flaw: "+flaw); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", flaw, got, want)
		}
	}
}

func TestANearMissIsCaught(t *testing.T) {
	got := verdict(t, "misspelt", "kind: misspelt")
	for _, want := range []string{"Finsih is never called; did you mean Finish?", "Consolidate is never called, since it is not a func() error", "tag each of untagged"} {
		if !strings.Contains(got, want) || strings.Contains(got, "Summarise") {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}

func init() {
	areas.Register[forgetful]("forgetful", "A test.")
	areas.Register[misspelt]("misspelt", "A test.")
	areas.Register[flawed]("flawed", "A test.")
	areas.Register[misdeclared]("misdeclared", "")
}

func verdict(t *testing.T, kind, keys string, set ...string) string {
	text := fmt.Sprintf("version: 1\nareas: {a: {%s}}\nprotocol: [{name: study, learn: true, duration: 2ms, repeats: 2}, {name: test, duration: 2ms}]", keys)
	s, err := scenarios.Load(scenariotest.File(t, text), scenarios.Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(errors.Join(breaches(kind, s.Variants()[0])...))
}

func TestEachFlawFailsItsOwnRule(t *testing.T) {
	for flaw, want := range map[string]string{
		"none":             "<nil>",
		"global":           "determinism: when run again, with more workers, a.out differs in trial 0 of phase study",
		"leftover":         "clean start: on a new instance, a.out differs in trial 1 of phase study",
		"leftover measure": "clean start: on a new instance, the measure a.total differs",
		"unsaved":          "save and load: once its state was saved and loaded, a.out differs in trial 0 of phase test",
		"past":             "running: trial 0 of phase study: a, at 1ms: scheduled an event in the past",
		"learns always":    "learning: trial 0 of phase test changed a Learned field",
		"caches":           "learning: trial 0 of phase test changed a Learned field",
		"silent":           "it sent and measured nothing",
	} {
		if got := verdict(t, "flawed", "kind: flawed, flaw: "+flaw); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", flaw, got, want)
		}
	}
}

func TestFaultyDeclarationsFailEvenWhereTheScenarioAvoidsThem(t *testing.T) {
	got := verdict(t, "misdeclared", "kind: misdeclared, gain: 1")
	for _, want := range []string{"in has no doc", "the kind has no doc", "gain: 2 is out of range", "inner.width: it has no doc", "inner.width: its range is broken"} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}

func TestAScenarioThatCouldShowNothingIsRefused(t *testing.T) {
	for _, c := range []struct{ kind, set, want string }{
		{"flawed", "protocol.study=null", "one trial"},
		{"flawed", "protocol.study.learn=false", "a phase that learns"},
		{"flawed", "protocol.test=null", "a phase that learns"},
		{"misdeclared", "seed=1", "no area of this kind"},
		{"flaed", "seed=1", "no such kind"},
	} {
		if got := verdict(t, c.kind, "kind: flawed", c.set); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.set, got, c.want)
		}
	}
}
