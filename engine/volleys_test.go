package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

func TestVolleysEqualATimerForEachItem(t *testing.T) {
	const items = 40
	// Whenever the driver calls, some items are set, moved or cancelled.
	run := func(t *rapid.T, seed uint64, batched bool) (fired []string) {
		sim := engine.New()
		driver, p := addProbe(sim, "driver"), addProbe(sim, "p")
		join(t, driver, p, engine.Link{})
		var volleys engine.Volleys
		for trial := range 2 {
			must(t, sim.Begin(1))
			volleys.Reset(p.Node)
			random, timers := rand.New(rand.NewPCG(seed, uint64(trial))), make([]engine.Handle, items)
			p.act = func() error {
				for range 25 {
					item, at, cancel := random.IntN(items), p.Now()+engine.Time(random.IntN(50)), random.IntN(4) == 0
					switch {
					case batched && cancel:
						volleys.Cancel(int32(item))
					case batched:
						volleys.Set(at, int32(item))
					default:
						p.Cancel(timers[item])
						if !cancel {
							timers[item] = p.Schedule(at, item)
						}
					}
				}
				return nil
			}
			p.wake = func(tag int) error {
				due := []int32{int32(tag)}
				if batched {
					due = volleys.Fire(tag)
				}
				if len(due) == 0 {
					t.Fatal("an empty volley fired")
				}
				for _, item := range due {
					fired = append(fired, fmt.Sprint(trial, int64(p.Now()), item))
				}
				return nil
			}
			for i := range 10 {
				driver.Schedule(engine.Time(7*i), 0)
			}
			must(t, sim.Run(80))
		}
		slices.Sort(fired)
		return fired
	}
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		if got, want := run(t, seed, true), run(t, seed, false); len(want) == 0 || !slices.Equal(got, want) {
			t.Fatalf("volleys fired %v\ntimers fired %v", got, want)
		}
	})
}
