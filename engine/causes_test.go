package engine_test

import (
	"fmt"
	"testing"

	"github.com/ventral-sim/ventral/engine"
)

func TestCausesKnowWhoScheduledAndMovedEachEvent(t *testing.T) {
	sim := engine.New()
	causes := new(engine.Causes)
	sim.KeepCauses(causes)
	a, b := addProbe(sim, "a"), addProbe(sim, "b")
	join(t, a, b, engine.Link{Delay: ms})
	must(t, sim.Begin(1))
	a.Schedule(ms, 0)
	timer := b.Schedule(9*ms, 0)
	b.act = func() error { b.Move(timer, 5*ms); return nil }
	must(t, sim.Run(engine.Forever))
	var got string
	for _, s := range causes.Steps[1:] {
		got += fmt.Sprintln(s.At, s.Node, s.Link, s.Timings, s.Inputs)
	}
	if want := "1ms a  [{0 1ms}] []\n2ms b a-b [{1 2ms}] []\n2ms b  [] [2]\n5ms b  [{0 9ms} {3 5ms}] []\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
