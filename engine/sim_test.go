package engine_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

const ms = engine.Millisecond

// probe is a node that logs what happens to it. Unless told otherwise, a timer sends its tag.
type probe struct {
	*engine.Node
	in   engine.In[int]
	out  engine.Out[int]
	log  []string
	act  func() error
	wake func(tag int) error
}

func addProbe(sim *engine.Sim, name string, off ...engine.Window) *probe {
	p := new(probe)
	p.Node = sim.Add(name, p, []engine.Port{&p.in, &p.out}, off...)
	return p
}

func (p *probe) Act() error {
	p.log = append(p.log, fmt.Sprint(p.Now(), " ", p.in.Arrived()))
	if p.act != nil {
		return p.act()
	}
	return nil
}

func (p *probe) Wake(tag int) error {
	if p.wake != nil {
		return p.wake(tag)
	}
	p.log = append(p.log, fmt.Sprint(p.Now(), " timer ", tag))
	p.out.Send(tag)
	return nil
}

func (p *probe) relay() error {
	for _, v := range p.in.Arrived() {
		p.out.Send(v)
	}
	return nil
}

func (p *probe) expect(t *testing.T, want ...string) {
	t.Helper()
	if !slices.Equal(p.log, want) {
		t.Errorf("%s saw %q, want %q", p.Name(), p.log, want)
	}
}

type failer interface {
	Helper()
	Fatal(...any)
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func join(t failer, from, to *probe, l engine.Link) {
	t.Helper()
	l.Name = from.Name() + "-" + to.Name()
	must(t, engine.Connect(&from.out, &to.in, l))
}

func TestARunUntilTExcludesTAndCanGoOn(t *testing.T) {
	sim := engine.New()
	a := addProbe(sim, "a")
	must(t, sim.Begin(1))
	a.Schedule(3600*engine.Second-1, 1)
	a.Schedule(3600*engine.Second, 2)
	must(t, sim.Run(3600*engine.Second))
	a.expect(t, "3599999.999999999ms timer 1")
	must(t, sim.Run(engine.Forever))
	a.expect(t, "3599999.999999999ms timer 1", "3600s timer 2")
}

func TestAnInputCanCancelOrMoveTimersOfItsOwnInstant(t *testing.T) {
	sim := engine.New()
	a, z := addProbe(sim, "a"), addProbe(sim, "z")
	join(t, z, a, engine.Link{Delay: ms})
	must(t, sim.Begin(1))
	cancelled, postponed, advanced := a.Schedule(2*ms, 1), a.Schedule(2*ms, 2), a.Schedule(9*ms, 3)
	z.Schedule(ms, 0)
	a.act = func() error {
		a.Cancel(cancelled)
		a.Move(postponed, 5*ms)
		a.Move(advanced, a.Now())
		return nil
	}
	must(t, sim.Run(engine.Forever))
	a.expect(t, "2ms [0]", "2ms timer 3", "5ms timer 2")
}

func TestAllInputsOfAnInstantArriveBeforeTheAct(t *testing.T) {
	sim := engine.New()
	a, m, z := addProbe(sim, "a"), addProbe(sim, "m"), addProbe(sim, "z")
	m.act = func() error { m.out.Send(8); return nil }
	join(t, z, a, engine.Link{})
	join(t, z, m, engine.Link{})
	join(t, m, a, engine.Link{})
	must(t, sim.Begin(1))
	z.Schedule(ms, 7)
	must(t, sim.Run(engine.Forever))
	a.expect(t, "1ms [8 7]")
}

// randomNetwork runs a network drawn from seed, built in an order drawn from shuffle.
func randomNetwork(t failer, seed, shuffle uint64) [][]string {
	const size = 6
	random, order := rand.New(rand.NewPCG(seed, 0)), rand.New(rand.NewPCG(shuffle, 0))
	sim, nodes, depth := engine.New(), make([]*probe, size), random.Perm(size)
	for _, i := range order.Perm(size) {
		p := addProbe(sim, fmt.Sprint("n", i))
		p.act = func() error {
			p.out.Send(p.in.Arrived()[0] + p.Rand().IntN(100))
			return nil
		}
		nodes[i] = p
	}
	delays := make([]int, size*size)
	for i := range delays {
		delays[i] = random.IntN(6)
	}
	for _, i := range order.Perm(size * size) {
		if from, to := i/size, i%size; delays[i] < 3 && (delays[i] > 0 || depth[from] < depth[to]) {
			join(t, nodes[from], nodes[to], engine.Link{Delay: engine.Time(delays[i]) * ms})
		}
	}
	must(t, sim.Begin(engine.Seed(seed)))
	for _, i := range order.Perm(size) {
		nodes[i].Schedule(0, i)
	}
	must(t, sim.Run(8*ms))
	var logs [][]string
	for _, p := range nodes {
		logs = append(logs, p.log)
	}
	return logs
}

func TestTheOrderOfBuildingChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		if a, b := randomNetwork(t, seed, 1), randomNetwork(t, seed, 2); !slices.EqualFunc(a, b, slices.Equal) {
			t.Fatalf("%q\n%q", a, b)
		}
	})
}

func TestSimsInParallelShareNothing(t *testing.T) {
	want := randomNetwork(t, 5, 1)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if got := randomNetwork(t, 5, 1); !slices.EqualFunc(got, want, slices.Equal) {
				t.Errorf("%q\n%q", got, want)
			}
		})
	}
	group.Wait()
}

// synapses delivers a signal once for each of its delays.
type synapses struct {
	to     *probe
	stated engine.Time
	delays []engine.Time
	err    error
}

func (s synapses) Shortest() engine.Time { return s.stated }

func (s synapses) Carry(signal int, arrives engine.Time) error {
	for i, delay := range s.delays {
		s.to.Schedule(arrives+delay, signal+i)
	}
	return s.err
}

func TestASynapsesDelayAddsToItsLinks(t *testing.T) {
	sim := engine.New()
	a, b := addProbe(sim, "a"), addProbe(sim, "b")
	var woken []engine.Time
	b.wake = func(int) error { woken = append(woken, b.Now()); return nil }
	join(t, a, b, engine.Link{Delay: ms, Route: synapses{b, 0, []engine.Time{ms / 4, 0}, nil}})
	must(t, sim.Begin(1))
	a.Schedule(0, 10)
	must(t, sim.Run(engine.Forever))
	if !slices.Equal(woken, []engine.Time{ms, ms + ms/4}) {
		t.Errorf("delivered at %v", woken)
	}
}

func TestALoopNeedsADelaySomewhere(t *testing.T) {
	for name, closing := range map[string]engine.Link{
		"none":         {},
		"zero synapse": {Route: synapses{stated: 0}},
		"link":         {Delay: 1},
		"synapse":      {Route: synapses{stated: 1}},
	} {
		sim := engine.New()
		a, b, c, d := addProbe(sim, "a"), addProbe(sim, "b"), addProbe(sim, "c"), addProbe(sim, "d")
		join(t, b, a, engine.Link{})
		join(t, b, c, engine.Link{})
		join(t, c, d, engine.Link{})
		join(t, d, b, closing)
		err := sim.Begin(1)
		loop, refused := errors.AsType[*engine.LoopError](err)
		if refused != (name == "none" || name == "zero synapse") {
			t.Errorf("%s: %v", name, err)
		} else if refused && !slices.Equal(loop.Links, []string{"b-c", "c-d", "d-b"}) {
			t.Errorf("%s: the loop is %v", name, loop.Links)
		}
	}
}

func TestARunawayStopsAndIsNamed(t *testing.T) {
	sim := engine.New()
	sim.EventLimit = 1000
	calm, wild := addProbe(sim, "calm"), addProbe(sim, "wild")
	wild.wake = func(int) error { wild.Schedule(wild.Now(), 0); return nil }
	must(t, sim.Begin(1))
	calm.Schedule(0, 0)
	wild.Schedule(ms, 0)
	want := "wild ran away at 1ms, past the limit of 1000 events in one trial"
	if err := sim.Run(engine.Forever); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestAStreamDependsOnlyOnSeedAndName(t *testing.T) {
	draw := func(seed engine.Seed, name string, others ...string) uint64 {
		sim := engine.New()
		var nodes []*probe
		for _, other := range append(others, name) {
			nodes = append(nodes, addProbe(sim, other))
		}
		must(t, sim.Begin(seed))
		var last uint64
		for _, p := range nodes {
			last = p.Rand().Uint64()
		}
		return last
	}
	alone := draw(1, "v4")
	if draw(1, "v4", "it", "v1") != alone {
		t.Error("other nodes changed the stream")
	}
	if draw(2, "v4") == alone || draw(1, "v1") == alone {
		t.Error("another seed or name gave the same stream")
	}
	if root := engine.Seed(1); root.For("ab").For("c") == root.For("a").For("bc") || root.Nth(1).Nth(2) == root.Nth(2).Nth(1) {
		t.Error("different paths gave one seed")
	}
}

func TestNothingInFlightSurvivesATrial(t *testing.T) {
	sim := engine.New()
	a, b := addProbe(sim, "a"), addProbe(sim, "b")
	join(t, a, b, engine.Link{Delay: 5 * ms})
	must(t, sim.Begin(1))
	first := a.Rand().Uint64()
	a.Schedule(0, 1)
	old := a.Schedule(4*ms, 2)
	must(t, sim.Run(3*ms))

	must(t, sim.Begin(1))
	a.Schedule(ms, 3)
	if a.Cancel(old) || a.Rand().Uint64() != first {
		t.Error("a timer or the stream's position survived")
	}
	must(t, sim.Run(engine.Forever))
	b.expect(t, "6ms [3]")
}

func TestEveryErrorSurfaces(t *testing.T) {
	broken := errors.New("broken")
	for want, spoil := range map[string]func(a, b *probe){
		"a, at 1ms: broken": func(a, _ *probe) { a.wake = func(int) error { return broken } },
		"b, at 2ms: broken": func(_, b *probe) { b.act = func() error { return broken } },
		"b, at 2ms: scheduled an event in the past": func(_, b *probe) {
			b.act = func() error { b.Schedule(ms, 0); return nil }
		},
		"b, at 2ms: scheduled an event in the past, at 0ms": func(_, b *probe) {
			b.act = func() error { b.Move(b.Schedule(3*ms, 0), 0); return nil }
		},
		"a, at 2ms: link b-a: broken": func(a, b *probe) {
			b.act = b.relay
			join(t, b, a, engine.Link{Route: synapses{stated: ms, err: broken}})
		},
	} {
		sim := engine.New()
		a, b := addProbe(sim, "a"), addProbe(sim, "b")
		join(t, a, b, engine.Link{Delay: ms})
		spoil(a, b)
		must(t, sim.Begin(1))
		a.Schedule(ms, 0)
		if err := sim.Run(engine.Forever); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestPortsOfDifferentSignalsDoNotConnect(t *testing.T) {
	sim := engine.New()
	var words engine.In[string]
	sim.Add("b", new(probe), []engine.Port{&words})
	if err := engine.Connect(&addProbe(sim, "a").out, &words, engine.Link{Name: "odd"}); err == nil {
		t.Error("an int port fed a string port")
	}
}

func TestWindowsSwitchLinksAndNodesOff(t *testing.T) {
	sim := engine.New()
	a, b, c := addProbe(sim, "a", engine.Window{From: 0, Until: ms}), addProbe(sim, "b"), addProbe(sim, "c", engine.Window{From: 12 * ms, Until: 13 * ms})
	join(t, a, b, engine.Link{Delay: 10 * ms, Off: []engine.Window{{From: ms, Until: 3 * ms}}})
	join(t, a, c, engine.Link{Delay: 10 * ms})
	var observed []int
	engine.Observe(&a.out, func(_ engine.Time, v int) { observed = append(observed, v) })
	must(t, sim.Begin(1))
	for i := range 4 {
		a.Schedule(engine.Time(i)*ms, i)
	}
	must(t, sim.Run(engine.Forever))
	b.expect(t, "13ms [3]")
	c.expect(t, "11ms [1]", "13ms [3]")
	if !slices.Equal(observed, []int{1, 2, 3}) {
		t.Errorf("observed %v", observed)
	}
}
