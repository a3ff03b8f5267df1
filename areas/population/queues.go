package population

import "github.com/ventral-sim/ventral/engine"

// arrival is spikes on their way to a part's cells. Where delays vary it is one sender's, and walks along that
// sender's synapses in one segment.
type arrival struct {
	At         engine.Time
	Projection int32
	Segment    int32
	Volley     int64
	Synapse    uint32
	Senders    []int32
}

// before is a total order, so that sums do not depend on how far ahead a part has worked.
func (a *arrival) before(b *arrival) bool {
	switch {
	case a.At != b.At:
		return a.At < b.At
	case a.Projection != b.Projection:
		return a.Projection < b.Projection
	case a.Volley != b.Volley:
		return a.Volley < b.Volley
	case a.Segment != b.Segment:
		return a.Segment < b.Segment
	}
	return a.Synapse < b.Synapse
}

// inbox is a binary heap of arrivals.
type inbox []arrival

func (q inbox) next() engine.Time {
	if len(q) == 0 {
		return engine.Forever
	}
	return q[0].At
}

func (q *inbox) push(a arrival) {
	*q = append(*q, a)
	for h, i := *q, len(*q)-1; i > 0 && h[i].before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (q *inbox) pop() {
	h := *q
	h[0], *q = h[len(h)-1], h[:len(h)-1]
	if len(h) > 2 {
		q.sink()
	}
}

// sink restores the order after the first arrival has changed.
func (q inbox) sink() {
	i, moved := 0, q[0]
	for child := 1; child < len(q); child = 2*i + 1 {
		if child+1 < len(q) && q[child+1].before(&q[child]) {
			child++
		}
		if !q[child].before(&moved) {
			break
		}
		q[i], i = q[child], child
	}
	q[i] = moved
}

// agenda gives each cell at most one time, which can be moved. It is a binary heap.
type agenda struct {
	Heap   []spike
	Places []int32 // By cell: its place in Heap plus 1, or 0.
}

func (a *agenda) reset(cells int) {
	a.Heap = a.Heap[:0]
	a.Places = zeroed(a.Places, cells)
}

func (a *agenda) next() engine.Time {
	if len(a.Heap) == 0 {
		return engine.Forever
	}
	return a.Heap[0].At
}

func (a *agenda) when(cell int) engine.Time {
	if a.Places[cell] == 0 {
		return engine.Forever
	}
	return a.Heap[a.Places[cell]-1].At
}

func (a *agenda) pop() int {
	cell := int(a.Heap[0].Cell)
	a.set(cell, engine.Forever)
	return cell
}

// set moves a cell to a time. Forever removes it.
func (a *agenda) set(cell int, at engine.Time) {
	i, moved := int(a.Places[cell])-1, spike{at, int32(cell)}
	switch last := len(a.Heap) - 1; {
	case at != engine.Forever && i < 0:
		i = last + 1
		a.Heap = append(a.Heap, moved)
	case at == engine.Forever && i < 0:
		return
	case at == engine.Forever:
		moved = a.Heap[last]
		a.Heap = a.Heap[:last]
		a.Places[cell] = 0
		if i == last {
			return
		}
	}
	h, places := a.Heap, a.Places
	for ; i > 0 && moved.At < h[(i-1)/2].At; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
		places[h[i].Cell] = int32(i + 1)
	}
	for child := 2*i + 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) {
			child += int(uint64(h[child+1].At-h[child].At) >> 63) // The earlier, without a branch.
		}
		if h[child].At >= moved.At {
			break
		}
		h[i] = h[child]
		places[h[i].Cell], i = int32(i+1), child
	}
	h[i], places[moved.Cell] = moved, int32(i+1)
}

// zeroed returns n zeros, in the memory of old if that is large enough.
func zeroed[T any](old []T, n int) []T { return append(old[:0], make([]T, n)...) }
