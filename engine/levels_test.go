package engine_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

// brightness is a level whose absence is 0.
type brightness int

func (brightness) Absent() brightness { return 0 }

// lamp sends each timer's tag, and holds what it last received.
type lamp struct {
	*engine.Node
	in   engine.In[brightness]
	out  engine.Out[brightness]
	held brightness
}

func (l *lamp) Act() error {
	for _, b := range l.in.Arrived() {
		l.held = b
	}
	return nil
}

func (l *lamp) Wake(tag int) error {
	l.out.Send(brightness(tag))
	return nil
}

func TestAWindowInterruptsALevelAndNoMore(t *testing.T) {
	const end = 12
	windows := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) engine.Window {
		from := engine.Time(rapid.IntRange(0, end).Draw(t, "from"))
		return engine.Window{From: from, Until: from + engine.Time(rapid.IntRange(0, 4).Draw(t, "for"))}
	}), 0, 2)
	isOff := func(off []engine.Window, at engine.Time) (is bool) {
		for _, w := range off {
			is = is || w.From <= at && at < w.Until
		}
		return is
	}
	rapid.Check(t, func(t *rapid.T) {
		sim, sender, receiver := engine.New(), new(lamp), new(lamp)
		senderOff, linkOff, receiverOff := windows.Draw(t, "sender"), windows.Draw(t, "link"), windows.Draw(t, "receiver")
		delay := engine.Time(rapid.IntRange(0, 3).Draw(t, "delay"))
		sender.Node = sim.Add("sender", sender, []engine.Port{&sender.out}, senderOff...)
		receiver.Node = sim.Add("receiver", receiver, []engine.Port{&receiver.in}, receiverOff...)
		if err := engine.Connect(&sender.out, &receiver.in, engine.Link{Delay: delay, Off: linkOff, Level: true}); err != nil {
			t.Fatal(err)
		}
		for range 2 { // The second trial must start clean.
			changes := rapid.MapOf(rapid.IntRange(0, end), rapid.IntRange(0, 3)).Draw(t, "changes")
			receiver.held = 0
			if err := sim.Begin(0); err != nil {
				t.Fatal(err)
			}
			for at, level := range changes {
				sender.Schedule(engine.Time(at), level)
			}
			var shown, want brightness
			for at := range engine.Time(end + 6) {
				if level, changed := changes[int(at)]; changed {
					shown = brightness(level)
				}
				switch {
				case isOff(receiverOff, at+delay):
				case isOff(senderOff, at) || isOff(linkOff, at):
					want = 0
				default:
					want = shown
				}
				if err := sim.Run(at + delay + 1); err != nil || receiver.held != want {
					t.Fatalf("of what was shown at %d, the receiver holds %d, not %d (%v)", at, receiver.held, want, err)
				}
			}
		}
	})
}

func TestAnInputTellsItsLinksApart(t *testing.T) {
	sim := engine.New()
	a, b, c := addProbe(sim, "a"), addProbe(sim, "b"), addProbe(sim, "c")
	var heard []string
	c.act = func() error {
		for link, signal := range c.in.ByLink() {
			heard = append(heard, fmt.Sprint(link, ":", signal))
		}
		return nil
	}
	// The second link's name comes first, and so do its signals.
	for _, err := range []error{engine.Connect(&a.out, &c.in, engine.Link{Name: "z"}), engine.Connect(&b.out, &c.in, engine.Link{Name: "y"}), sim.Begin(0)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	a.Schedule(1, 10)
	b.Schedule(1, 20)
	a.Schedule(2, 11)
	b.Schedule(3, 21)
	if err := sim.Run(4); err != nil || fmt.Sprint(heard) != "[1:20 0:10 0:11 1:21]" {
		t.Error(heard, err)
	}
}
