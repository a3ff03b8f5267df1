package engine

// wire is the part of a link that does not depend on its signal.
type wire struct {
	to *Node
	// deliver hands over the first signal in flight.
	deliver func()
	// lane is nil if signals arrive in the instant of sending.
	lane *lane
	rank uint32
	// due counts the signals that arrive in the present instant.
	due int32

	name string
	// delay is the link's own, and shortest that with its route's.
	delay, shortest Time
	routed          bool
	clear           func()
	keep            func(c *Checkpoint, arrivals []Time) []Time
}

// lane lists the signals in flight on all links of one delay. They arrive in the order sent, so they need no place in
// the queue.
type lane struct {
	delay    Time
	arrivals line[arrival]
}

type arrival struct {
	at   Time
	wire *wire
}

// traffic is all signals in flight.
type traffic struct {
	// next is the first arrival in any lane, or Forever.
	next Time
	// due is a binary heap, by rank, of the wires with a signal that arrives in the present instant.
	due []*wire
	// busy is a binary heap of the lanes that are not empty.
	busy  []busyLane
	count int
	lanes []*lane
}

type busyLane struct {
	next Time
	lane *lane
}

// assignLanes is called while nothing is in flight.
func (t *traffic) assignLanes(nodes []*Node) {
	byDelay, used := map[Time]*lane{}, 0
	for _, n := range nodes {
		for _, w := range n.links {
			if w.routed || w.delay == 0 {
				continue
			}
			if byDelay[w.delay] == nil {
				if used == len(t.lanes) {
					t.lanes = append(t.lanes, new(lane))
				}
				byDelay[w.delay] = t.lanes[used]
				used++
			}
			w.lane = byDelay[w.delay]
			w.lane.delay = w.delay
		}
	}
}

func (t *traffic) clear() {
	for _, busy := range t.busy {
		busy.lane.arrivals.clear()
	}
	for _, w := range t.due {
		w.due = 0
	}
	*t = traffic{next: Forever, due: t.due[:0], busy: t.busy[:0], lanes: t.lanes}
}

// add takes a signal that arrives no sooner than any other in its lane.
func (t *traffic) add(w *wire, at Time) {
	t.count++
	l := w.lane
	if l == nil {
		t.markDue(w)
		return
	}
	last := l.arrivals.extend()
	last.at = at
	last.wire = w
	if l.arrivals.len() == 1 {
		t.markBusy(l, at)
	}
}

func (t *traffic) markBusy(l *lane, next Time) {
	t.busy = append(t.busy, busyLane{})
	busy, i := t.busy, len(t.busy)-1
	for ; i > 0 && next < busy[(i-1)/2].next; i = (i - 1) / 2 {
		busy[i] = busy[(i-1)/2]
	}
	busy[i] = busyLane{next, l}
	t.next = busy[0].next
}

// takeNext removes the first arrival of any lane.
func (t *traffic) takeNext() *wire {
	busy := t.busy
	first := &busy[0]
	w := first.lane.arrivals.take().wire
	if first.lane.arrivals.len() > 0 {
		first.next = first.lane.arrivals.front().at
	} else {
		*first = busy[len(busy)-1]
		busy = busy[:len(busy)-1]
		t.busy = busy
	}
	for i, child := 0, 1; child < len(busy); i, child = child, 2*child+1 {
		if child+1 < len(busy) && busy[child+1].next < busy[child].next {
			child++
		}
		if busy[i].next <= busy[child].next {
			break
		}
		busy[i], busy[child] = busy[child], busy[i]
	}
	t.next = Forever
	if len(busy) > 0 {
		t.next = first.next
	}
	return w
}

func (t *traffic) markDue(w *wire) {
	w.due++
	if w.due > 1 {
		return
	}
	t.due = append(t.due, w)
	for due, i := t.due, len(t.due)-1; i > 0 && w.rank < due[(i-1)/2].rank; i = (i - 1) / 2 {
		due[i], due[(i-1)/2] = due[(i-1)/2], w
	}
}

// takeDue removes one signal of the first wire that is due.
func (t *traffic) takeDue() *wire {
	w := t.due[0]
	w.due--
	if w.due > 0 {
		return w
	}
	due := t.due[:len(t.due)-1]
	t.due[0] = t.due[len(due)]
	t.due = due
	for i, child := 0, 1; child < len(due); i, child = child, 2*child+1 {
		if child+1 < len(due) && due[child+1].rank < due[child].rank {
			child++
		}
		if due[i].rank < due[child].rank {
			break
		}
		due[i], due[child] = due[child], due[i]
	}
	return w
}
