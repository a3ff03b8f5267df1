package engine_test

import (
	"fmt"

	"github.com/ventral-sim/ventral/engine"
)

// echo answers each number with the next, and starts when its timer falls due.
type echo struct {
	*engine.Node
	in  engine.In[int]
	out engine.Out[int]
}

func (e *echo) Act() error {
	for _, n := range e.in.Arrived() {
		fmt.Println(e.Now(), e.Name(), "hears", n)
		e.out.Send(n + 1)
	}
	return nil
}

func (e *echo) Wake(tag int) error {
	e.out.Send(tag)
	return nil
}

func Example() {
	sim, a, b := engine.New(), new(echo), new(echo)
	a.Node = sim.Add("a", a, []engine.Port{&a.in, &a.out})
	b.Node = sim.Add("b", b, []engine.Port{&b.in, &b.out})
	for _, err := range []error{
		engine.Connect(&a.out, &b.in, engine.Link{Name: "there", Delay: 2 * engine.Millisecond}),
		engine.Connect(&b.out, &a.in, engine.Link{Name: "back", Delay: engine.Millisecond / 2}),
		sim.Begin(1),
	} {
		if err != nil {
			panic(err)
		}
	}
	a.Schedule(0, 1)
	fmt.Println(sim.Run(5 * engine.Millisecond))
	// Output:
	// 2ms b hears 1
	// 2.5ms a hears 2
	// 4.5ms b hears 3
	// <nil>
}
