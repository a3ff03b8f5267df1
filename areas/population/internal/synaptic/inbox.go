package synaptic

import (
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Arrival is spikes on their way to a part's cells. Where delays vary it is one sender's, and walks along that
// sender's synapses in one segment.
type Arrival struct {
	At         engine.Time
	Projection int32
	Segment    int32
	Volley     int64
	Synapse    uint32
	Senders    []int32
}

// before is a total order, so that sums do not depend on how far ahead a part has worked.
func (a *Arrival) before(b *Arrival) bool {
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

// Inbox is a binary heap of arrivals.
type Inbox []Arrival

// Next is the time of the first arrival, or Forever.
func (q Inbox) Next() engine.Time {
	if len(q) == 0 {
		return engine.Forever
	}
	return q[0].At
}

// Push adds an arrival.
func (q *Inbox) Push(a Arrival) {
	*q = append(*q, a)
	for h, i := *q, len(*q)-1; i > 0 && h[i].before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

// Pop removes the first.
func (q *Inbox) Pop() {
	h := *q
	h[0], *q = h[len(h)-1], h[:len(h)-1]
	if len(h) > 2 {
		q.Sink()
	}
}

// Sink restores the order after the first arrival has changed.
func (q Inbox) Sink() {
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

// TooManyWaiting is the error for an inbox that is full.
func TooManyWaiting(now engine.Time, to string) error {
	return param.Errorf("", "at %s, over %d events are waiting on the links to %s; shorten the delays, or send fewer spikes", now, engine.PendingLimit, to)
}
