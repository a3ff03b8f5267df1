package engine_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/ventral-sim/ventral/engine"
)

// repeater sends a number when it wakes.
type repeater struct {
	*engine.Node
	in  engine.In[int]
	out engine.Out[int]
}

func (e *repeater) Act() error {
	fmt.Println("heard", e.in.Arrived(), "at", e.Now())
	return nil
}

func (e *repeater) Wake(tag int) error {
	fmt.Println("woke at", e.Now())
	e.out.Send(tag)
	return nil
}

func ExampleSim_Step() {
	sim, e := engine.New(), new(repeater)
	e.Node = sim.Add("repeater", e, []engine.Port{&e.in, &e.out})
	if err := errors.Join(engine.Connect(&e.out, &e.in, engine.Link{Delay: 2 * engine.Millisecond}), sim.Begin(1)); err != nil {
		log.Fatal(err)
	}
	e.Schedule(engine.Millisecond, 7)
	for sim.Next() != engine.Forever {
		fmt.Println("next is", sim.Next())
		if _, err := sim.Step(); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(sim.Step())
	// Output:
	// next is 1ms
	// woke at 1ms
	// next is 3ms
	// heard [7] at 3ms
	// false <nil>
}
