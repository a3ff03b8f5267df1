package engine

// eventQueue is a priority queue of events, ordered by time, then by rank, then by when they were pushed or last moved.
// Times are never negative. The zero value is an empty queue.
//
// Events up to a horizon are near, and are kept in order. The rest wait in radix buckets, so an operation costs O(1)
// amortised while the clock moves forward. A cancelled or moved event leaves a stale entry, which is skipped.
type eventQueue struct {
	near    nearEntries
	horizon Time // Every entry of far is after it. So is none of near, unless far is not in use.
	// known is the front, or nil if it has to be found.
	known   *nearEntry
	stale   int
	pending int
	// usesFar is false while the events are so few that all are near, which spares them the buckets.
	usesFar bool
	slots   []slot
	free    []uint32
	far     radix
}

// Handle names a pending event until it is popped, cancelled or moved. The zero Handle names none.
type Handle struct{ slot, generation uint32 }

type slot struct {
	generation uint32 // Odd while the slot holds a pending event.
	event
}

// event is a node's timer.
type event struct {
	rank uint32
	tag  int32
}

type entry struct {
	at Time
	Handle
}

// Len is the number of pending events.
func (q *eventQueue) Len() int { return q.pending }

// Push adds an event.
func (q *eventQueue) Push(at Time, e event) Handle {
	var index uint32
	if last := len(q.free) - 1; last >= 0 {
		index, q.free = q.free[last], q.free[:last]
	} else {
		index = uint32(len(q.slots))
		q.slots = append(q.slots, slot{})
	}
	s := &q.slots[index]
	s.generation++
	s.event = e
	h := Handle{index, s.generation}
	q.file(entry{at, h}, e.rank)
	return h
}

func (q *eventQueue) file(e entry, rank uint32) {
	q.pending++
	if !q.usesFar || e.at <= q.horizon || q.pending == 1 {
		q.known = nil
	}
	if e.at > q.horizon && (q.usesFar || q.beginFar()) {
		q.far.push(e)
	} else {
		q.near.push(e, rank)
	}
}

// beginFar reports whether the events have become too many to keep near. If so, it moves those beyond the horizon.
func (q *eventQueue) beginFar() bool {
	if q.near.len() < mostPassed {
		return false
	}
	q.usesFar = true
	if q.far.buckets == nil {
		q.far.buckets = new([levels << digitBits]bucket)
	}
	for _, e := range q.near.takeAfter(q.horizon) {
		q.far.push(e.entry)
	}
	return true
}

// Pending reports whether h still names an event.
func (q *eventQueue) Pending(h Handle) bool {
	return h.generation%2 == 1 && int(h.slot) < len(q.slots) && q.slots[h.slot].generation == h.generation
}

// Cancel removes an event, and reports whether it was pending.
func (q *eventQueue) Cancel(h Handle) bool {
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
func (q *eventQueue) Move(h Handle, to Time) Handle {
	if !q.Pending(h) {
		return Handle{}
	}
	s := q.slots[h.slot]
	q.Cancel(h)
	return q.Push(to, s.event)
}

// noEntry is the front of an empty queue.
var noEntry = nearEntry{entry: entry{at: Forever}}

// front is the first event's entry, until the queue next changes.
func (q *eventQueue) front() *nearEntry {
	if q.known == nil {
		q.known = q.findFront()
	}
	return q.known
}

func (q *eventQueue) findFront() *nearEntry {
	for q.pending > 0 {
		if q.near.len() == 0 {
			q.refill()
			continue
		}
		first := q.near.front()
		if q.stale == 0 || q.slots[first.slot].generation == first.generation {
			return first
		}
		q.near.pop()
		q.stale--
	}
	return &noEntry
}

// take removes the event whose entry front has just returned.
func (q *eventQueue) take(first *nearEntry) event {
	index := first.slot
	q.near.pop()
	q.release(index)
	return q.slots[index].event
}

// Clear cancels every event and keeps the memory.
func (q *eventQueue) Clear() {
	for i := range q.slots {
		if q.slots[i].generation%2 == 1 {
			q.release(uint32(i))
		}
	}
	q.near.clear()
	if q.usesFar {
		q.far.keep(q.Pending)
	}
	q.usesFar = false
	q.known = nil
	q.far.base = 0
	q.horizon = 0
	q.stale = 0
}

func (q *eventQueue) release(index uint32) {
	q.slots[index].generation++
	q.free = append(q.free, index)
	q.pending--
	q.known = nil
}

// refill moves the earliest entries of far into the empty near. Some must be pending.
func (q *eventQueue) refill() {
	q.near.clear()
	for {
		b, ready := q.far.takeEarliest()
		q.horizon = max(q.horizon, q.far.base-1)
		for c := b.first; c != nil; c = q.far.recycle(c) {
			entries := c.entries[:c.used]
			if ready {
				for _, e := range entries {
					q.near.add(e, q.slots[e.slot].rank)
				}
				continue
			}
			if q.stale > 0 || len(q.slots) > cachedSlots && b.chunks <= fewChunks {
				entries = q.withoutStale(entries)
			}
			for _, e := range entries {
				q.far.push(e)
			}
		}
		if ready {
			q.horizon = max(q.horizon, q.near.order())
			return
		}
	}
}

// withoutStale filters entries in place. Its tight loop also fetches their slots with many cache misses
// overlapping, where popping would take them one by one.
func (q *eventQueue) withoutStale(entries []entry) []entry {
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
