package engine

// eventQueue is a priority queue of events, ordered by time, then by rank, then by when they were pushed or last moved.
// Times are never negative. The zero value is an empty queue.
//
// Events up to a horizon wait in a small binary heap, and the rest in radix buckets, so an operation costs O(1)
// amortised while the clock moves forward. A cancelled or moved event leaves a stale entry, which is skipped.
type eventQueue[T any] struct {
	slots   []slot[T]
	free    []uint32
	near    nearHeap
	far     radix
	horizon Time // Every entry of near is at or before it, and every entry of far after it.
	stale   int
	// lone says that the only event went straight to near, beyond the horizon, which spares a lone timer the buckets.
	lone bool
}

// Handle names a pending event until it is popped, cancelled or moved. The zero Handle names none.
type Handle struct{ slot, generation uint32 }

type slot[T any] struct {
	generation uint32 // Odd while the slot holds a pending event.
	rank       uint32
	value      T
}

type entry struct {
	at Time
	Handle
}

// Len is the number of pending events.
func (q *eventQueue[T]) Len() int { return len(q.slots) - len(q.free) }

// Push adds an event.
func (q *eventQueue[T]) Push(at Time, rank uint32, value T) Handle {
	var index uint32
	if last := len(q.free) - 1; last >= 0 {
		index, q.free = q.free[last], q.free[:last]
	} else {
		index = uint32(len(q.slots))
		q.slots = append(q.slots, slot[T]{})
	}
	s := &q.slots[index]
	s.generation++
	s.rank, s.value = rank, value
	e := entry{at, Handle{index, s.generation}}
	if q.lone && len(q.near.entries) > 0 {
		q.far.push(q.near.entries[0].entry)
		q.near.entries = q.near.entries[:0]
	}
	q.lone = at > q.horizon && q.Len() == 1 && q.stale == 0
	if q.lone || at <= q.horizon {
		q.near.push(e, rank)
	} else {
		q.far.push(e)
	}
	return e.Handle
}

// Pending reports whether h still names an event.
func (q *eventQueue[T]) Pending(h Handle) bool {
	return h.generation%2 == 1 && int(h.slot) < len(q.slots) && q.slots[h.slot].generation == h.generation
}

// Cancel removes an event, and reports whether it was pending.
func (q *eventQueue[T]) Cancel(h Handle) bool {
	if !q.Pending(h) {
		return false
	}
	q.release(h.slot)
	q.stale++
	if q.stale > 2*q.Len()+1024 {
		q.far.keep(q.Pending)
		q.near.keep(q.Pending)
		q.stale = 0
	}
	return true
}

// Move gives a pending event a new time, and returns its new handle. It returns the zero Handle if h was not pending.
func (q *eventQueue[T]) Move(h Handle, to Time) Handle {
	if !q.Pending(h) {
		return Handle{}
	}
	s := q.slots[h.slot]
	q.Cancel(h)
	return q.Push(to, s.rank, s.value)
}

// Peek returns the time of the first event, or false if there is none.
func (q *eventQueue[T]) Peek() (Time, bool) {
	for {
		for len(q.near.entries) > 0 {
			first := &q.near.entries[0]
			if q.slots[first.slot].generation == first.generation {
				return first.at, true
			}
			q.near.pop()
			q.stale--
		}
		if !q.refill() {
			return 0, false
		}
	}
}

// Pop removes and returns the first event, or false if there is none.
func (q *eventQueue[T]) Pop() (at Time, value T, ok bool) {
	at, ok = q.Peek()
	if ok {
		value = q.takeFront()
	}
	return at, value, ok
}

// front is Peek with the first event's rank. An empty queue's time is Forever.
func (q *eventQueue[T]) front() (Time, uint32) {
	if q.Len() == 0 {
		return Forever, 0
	}
	if q.stale > 0 || len(q.near.entries) == 0 {
		q.Peek()
	}
	return q.near.entries[0].at, q.near.entries[0].rank
}

// takeFront removes the event that Peek or front has just found.
func (q *eventQueue[T]) takeFront() T {
	index := q.near.pop()
	q.release(index)
	return q.slots[index].value
}

// Clear cancels every event and keeps the memory.
func (q *eventQueue[T]) Clear() {
	for i := range q.slots {
		if q.slots[i].generation%2 == 1 {
			q.release(uint32(i))
		}
	}
	q.near.entries = q.near.entries[:0]
	q.far.keep(q.Pending)
	q.far.base = 0
	q.horizon = 0
	q.stale = 0
}

func (q *eventQueue[T]) release(index uint32) {
	q.slots[index].generation++
	q.free = append(q.free, index)
}

// refill moves the earliest entries of far into the empty near, and reports whether there were any.
func (q *eventQueue[T]) refill() bool {
	for {
		b, ready := q.far.takeEarliest()
		if b.first == nil {
			return false
		}
		q.horizon = max(q.horizon, q.far.base-1)
		for c := b.first; c != nil; c = q.far.recycle(c) {
			entries := c.entries[:c.used]
			if ready {
				for _, e := range entries {
					q.near.add(e, q.slots[e.slot].rank)
					q.horizon = max(q.horizon, e.at)
				}
				continue
			}
			if b.chunks <= fewChunks {
				entries = q.withoutStale(entries)
			}
			for _, e := range entries {
				q.far.push(e)
			}
		}
		if ready {
			q.near.order()
			return true
		}
	}
}

// withoutStale filters entries in place. Its tight loop also fetches their slots with many cache misses
// overlapping, where popping would take them one by one.
func (q *eventQueue[T]) withoutStale(entries []entry) []entry {
	slots, kept := q.slots, 0
	for _, e := range entries {
		entries[kept] = e
		if slots[e.slot].generation == e.generation {
			kept++
		}
	}
	q.stale -= len(entries) - kept
	return entries[:kept]
}
