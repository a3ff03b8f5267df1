package engine

import "slices"

// wire is the part of a link that does not depend on its signal. A link's delay is fixed in a trial, so its signals arrive in
// the order sent, and wait in that order here, not in the queue.
type wire struct {
	name string
	to   *Node
	// delay is the link's own, and shortest that with its route's.
	delay, shortest Time
	routed          bool
	rank            uint32
	// next is when the first signal in flight arrives.
	next Time
	// deliver hands that signal over, and reports whether another is in flight, whose time is then next.
	deliver func() bool
	clear   func()
	keep    func(*Checkpoint)
}

func (w *wire) precedes(at Time, rank uint32) bool {
	return w.next < at || w.next == at && w.rank < rank
}

// busyWires is a binary heap of the wires with a signal in flight, in the queue's order.
type busyWires []*wire

func (h *busyWires) push(w *wire) {
	*h = append(*h, w)
	wires := *h
	for i := len(wires) - 1; i > 0 && w.precedes(wires[(i-1)/2].next, wires[(i-1)/2].rank); i = (i - 1) / 2 {
		wires[i], wires[(i-1)/2] = wires[(i-1)/2], w
	}
}

func (h *busyWires) dropFirst() {
	last := len(*h) - 1
	(*h)[0], *h = (*h)[last], (*h)[:last]
	h.sinkFirst()
}

// sinkFirst restores the order after the first wire's time has grown.
func (h *busyWires) sinkFirst() {
	wires := *h
	for i, child := 0, 1; child < len(wires); i, child = child, 2*child+1 {
		if child+1 < len(wires) && wires[child+1].precedes(wires[child].next, wires[child].rank) {
			child++
		}
		if wires[i].precedes(wires[child].next, wires[child].rank) {
			return
		}
		wires[i], wires[child] = wires[child], wires[i]
	}
}

// flight is a link's signals in the order sent. Those before first have arrived.
type flight[T any] struct {
	signals []timed[T]
	first   int
}

type timed[T any] struct {
	at     Time
	signal T
}

// advance forgets the first signal, and reports whether any is left. Moving the rest down only once they are the
// lesser half keeps the cost O(1) amortised.
func (f *flight[T]) advance() bool {
	f.first++
	if f.first == len(f.signals) {
		f.empty()
		return false
	}
	if f.first > 256 && 2*f.first > len(f.signals) {
		f.signals = slices.Delete(f.signals, 0, f.first)
		f.first = 0
	}
	return true
}

func (f *flight[T]) empty() { f.signals, f.first = f.signals[:0], 0 }
