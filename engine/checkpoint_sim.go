package engine

import (
	"fmt"
	"math/rand/v2"
)

// Checkpoint keeps the clock, the queue, the signals in flight and the nodes' random streams. Save between two calls
// of Run or in a Pause, and restore after Begin, into a Sim of the same nodes and links.
func (s *Sim) Checkpoint(c *Checkpoint) {
	Keep(c, &s.now)
	Keep(c, &s.seed)
	Keep(c, &s.events)
	s.keepQueue(c)
	s.busy = s.busy[:0]
	s.inFlight = 0
	for _, n := range s.nodes {
		c.Share(n)
		c.Share(&n.source)
	}
	for _, n := range s.nodes {
		n.checkpoint(c)
	}
}

func (n *Node) checkpoint(c *Checkpoint) {
	drawn := n.random != nil
	Keep(c, &drawn)
	Keep(c, &n.source)
	Keep(c, &n.events)
	n.random = nil
	if drawn {
		n.random = rand.New(&n.source)
	}
	for _, out := range n.outputs {
		Keep(c, out.usedFlag())
	}
	for _, l := range n.links {
		l.keep(c)
	}
}

type keptEvent struct {
	At       Time
	Handle   Handle
	Rank     uint32
	Argument int32
}

// keepQueue empties the queue and fills it again, in the same order and under the same handles.
func (s *Sim) keepQueue(c *Checkpoint) {
	q := &s.queue
	generations := make([]uint32, len(q.slots))
	for i, slot := range q.slots {
		generations[i] = slot.generation
	}
	var events []keptEvent
	for _, ok := q.Peek(); ok; _, ok = q.Peek() {
		handle := q.near.entries[0].Handle
		at, e, _ := q.Pop()
		events = append(events, keptEvent{at, handle, e.rank, e.argument})
	}
	Keep(c, &generations)
	Keep(c, &events)
	if c.Restoring() && c.err != nil {
		return
	}
	q.Clear()
	q.slots = make([]slot[event], len(generations))
	q.free = q.free[:0]
	q.lone = false
	for i, generation := range generations {
		q.slots[i].generation = generation
		if generation%2 == 0 {
			q.free = append(q.free, uint32(i))
		}
	}
	for _, e := range events {
		q.slots[e.Handle.slot] = slot[event]{e.Handle.generation, e.Rank, event{e.Rank, e.Argument}}
		if e.At <= q.horizon {
			q.near.push(entry{e.At, e.Handle}, e.Rank)
		} else {
			q.far.push(entry{e.At, e.Handle})
		}
	}
}

// keepInFlight also files the link among the busy ones again.
func (l *link[T]) keepInFlight(c *Checkpoint) {
	var times []Time
	var signals []T
	for _, s := range l.signals[l.first:] {
		times = append(times, s.at)
		signals = append(signals, s.signal)
	}
	Keep(c, &times)
	if c.err == nil {
		Keep(c, &signals)
		if c.err != nil {
			c.err = fmt.Errorf("a signal on the link %s: %w", l.name, c.err)
		}
	}
	l.empty()
	if len(times) == 0 || len(times) != len(signals) {
		return
	}
	for i, at := range times {
		l.signals = append(l.signals, timed[T]{at, signals[i]})
	}
	l.next = times[0]
	l.from.sim.inFlight += len(times)
	l.from.sim.busy.push(&l.wire)
}
