package engine

import (
	"encoding/binary"
	"encoding/gob"
	"errors"
	"io"
	"math/rand/v2"
)

// Checkpoint is a running trial's state on its way to or from a file. The same calls of Keep, in the same order,
// save it and restore it. After an error they do nothing.
type Checkpoint struct {
	encoder *gob.Encoder
	decoder *gob.Decoder
	err     error
}

// SaveTo returns a Checkpoint that writes.
func SaveTo(w io.Writer) *Checkpoint { return &Checkpoint{encoder: gob.NewEncoder(w)} }

// RestoreFrom returns a Checkpoint that reads.
func RestoreFrom(r io.Reader) *Checkpoint { return &Checkpoint{decoder: gob.NewDecoder(r)} }

// Restoring reports whether Keep replaces values.
func (c *Checkpoint) Restoring() bool { return c.decoder != nil }

// Err is the first error.
func (c *Checkpoint) Err() error { return c.err }

// Keep saves or restores a value, by the rules of encoding/gob: of a struct, only the exported fields.
func Keep[T any](c *Checkpoint, value *T) {
	var box struct{ Value T }
	switch {
	case c.err != nil:
	case c.Restoring():
		if c.err = c.decoder.Decode(&box); c.err == nil {
			*value = box.Value
		}
	default:
		box.Value = *value
		c.err = c.encoder.Encode(&box)
	}
}

// MarshalBinary lets a Handle be kept in a Checkpoint, after which it names the same event.
func (h Handle) MarshalBinary() ([]byte, error) {
	return binary.BigEndian.AppendUint64(nil, uint64(h.slot)<<32|uint64(h.generation)), nil
}

// UnmarshalBinary undoes MarshalBinary.
func (h *Handle) UnmarshalBinary(data []byte) error {
	if len(data) != 8 {
		return errors.New("not a handle")
	}
	*h = Handle{binary.BigEndian.Uint32(data), binary.BigEndian.Uint32(data[4:])}
	return nil
}

// Checkpoint keeps the clock, the queue, the signals in flight and the nodes' random streams. Save between two calls
// of Run or in a Pause, and restore after Begin, into a Sim of the same nodes and links.
func (s *Sim) Checkpoint(c *Checkpoint) {
	Keep(c, &s.now)
	Keep(c, &s.seed)
	Keep(c, &s.events)
	s.keepQueue(c)
	s.busy, s.inFlight = s.busy[:0], 0
	for _, n := range s.nodes {
		drawn := n.random != nil
		Keep(c, &n.events)
		Keep(c, &drawn)
		source := &n.source
		if Keep(c, &source); c.Restoring() && c.err == nil {
			if n.source, n.random = *source, nil; drawn {
				n.random = rand.New(&n.source)
			}
		}
		for _, l := range n.links {
			l.keep(c)
		}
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
	if Keep(c, &events); c.Restoring() && c.err != nil {
		return
	}
	q.Clear()
	q.slots, q.free, q.lone = make([]slot[event], len(generations)), q.free[:0], false
	for i, generation := range generations {
		if q.slots[i].generation = generation; generation%2 == 0 {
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
		times, signals = append(times, s.at), append(signals, s.signal)
	}
	// An idle link's type is left out, since gob might not take it.
	if Keep(c, &times); len(times) > 0 {
		Keep(c, &signals)
	}
	if l.empty(); len(times) == 0 || len(times) != len(signals) {
		return
	}
	for i, at := range times {
		l.signals = append(l.signals, timed[T]{at, signals[i]})
	}
	l.next = times[0]
	l.from.sim.inFlight += len(times)
	l.from.sim.busy.push(&l.wire)
}
