package engine

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Checkpoint keeps the clock, the queue, the signals in flight and the nodes' random streams. Save between two calls
// of Run or in a Pause, and restore after Begin, into a Sim of the same nodes and links.
func (s *Sim) Checkpoint(c *Checkpoint) {
	Keep(c, &s.now)
	Keep(c, &s.seed)
	Keep(c, &s.events)
	s.keepQueue(c)
	for _, n := range s.nodes {
		c.Share(n)
		c.Share(&n.source)
	}
	for _, n := range s.nodes {
		n.checkpoint(c)
	}
	s.keepTraffic(c)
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
}

type keptEvent struct {
	entry
	event
}

// keepQueue empties the queue and fills it again, in the same order and under the same handles.
func (s *Sim) keepQueue(c *Checkpoint) {
	q := &s.queue
	generations := make([]uint32, len(q.slots))
	for i, slot := range q.slots {
		generations[i] = slot.generation
	}
	var events []keptEvent
	for q.Len() > 0 {
		first := q.front()
		kept := first.entry
		events = append(events, keptEvent{kept, q.take(first)})
	}
	Keep(c, &generations)
	Keep(c, &events)
	if c.Restoring() && c.err != nil {
		return
	}
	q.Clear()
	q.slots = make([]slot, len(generations))
	q.free = q.free[:0]
	for i, generation := range generations {
		q.slots[i].generation = generation
		if generation%2 == 0 {
			q.free = append(q.free, uint32(i))
		}
	}
	for _, e := range events {
		q.slots[e.slot].event = e.event
		q.file(e.entry, e.rank)
	}
}

// keepTraffic empties the lanes and fills them again.
func (s *Sim) keepTraffic(c *Checkpoint) {
	t, times := &s.traffic, map[*wire][]Time{}
	for len(t.due) > 0 {
		w := t.takeDue()
		times[w] = append(times[w], s.now)
	}
	for t.next != Forever {
		at := t.next
		w := t.takeNext()
		times[w] = append(times[w], at)
	}
	t.clear()
	var all []arrival
	for _, n := range s.nodes {
		for _, w := range n.links {
			for _, at := range w.keep(c, times[w]) {
				all = append(all, arrival{at, w})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b arrival) int { return cmp.Compare(a.at, b.at) })
	for _, a := range all {
		t.add(a.wire, a.at)
	}
}

// keepInFlight takes and returns the times at which the link's signals arrive.
func (l *link[T]) keepInFlight(c *Checkpoint, times []Time) []Time {
	signals := l.signals.items()
	Keep(c, &times)
	if c.err == nil {
		Keep(c, &signals)
		if c.err != nil {
			c.err = fmt.Errorf("a signal on the link %s: %w", l.name, c.err)
		}
	}
	if l.level != nil && !c.predates(2) {
		Keep(c, l.level)
	}
	l.signals.clear()
	if len(times) != len(signals) {
		return nil
	}
	for _, signal := range signals {
		*l.signals.extend() = signal
	}
	return times
}
