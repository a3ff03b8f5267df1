package engine

import (
	"math/bits"
	"slices"
)

// nearHeap is a binary heap of the entries that are about to be popped.
type nearHeap struct {
	entries []nearEntry
	added   uint64
}

type nearEntry struct {
	entry
	rank     uint32
	sequence uint64
}

// precedes is 1 if a comes before b, else 0. It has no branch, since the outcome is a coin toss.
func (a *nearEntry) precedes(b *nearEntry) int {
	_, borrow := bits.Sub64(a.sequence, b.sequence, 0)
	_, borrow = bits.Sub64(uint64(a.rank), uint64(b.rank), borrow)
	_, borrow = bits.Sub64(uint64(a.at), uint64(b.at), borrow)
	return int(borrow)
}

// add appends an entry; order must follow.
func (h *nearHeap) add(e entry, rank uint32) {
	h.added++
	h.entries = append(h.entries, nearEntry{e, rank, h.added})
}

func (h *nearHeap) order() {
	for i := len(h.entries)/2 - 1; i >= 0; i-- {
		h.sink(i, h.entries[i])
	}
}

func (h *nearHeap) push(e entry, rank uint32) {
	h.add(e, rank)
	for i := len(h.entries) - 1; i > 0; i = (i - 1) / 2 {
		child, parent := &h.entries[i], &h.entries[(i-1)/2]
		if child.precedes(parent) == 0 {
			break
		}
		*child, *parent = *parent, *child
	}
}

// pop removes the first entry and returns its slot.
func (h *nearHeap) pop() uint32 {
	slot, last := h.entries[0].slot, len(h.entries)-1
	moved := h.entries[last]
	h.entries = h.entries[:last]
	if last > 0 {
		h.sink(0, moved)
	}
	return slot
}

// sink puts e at position i or below.
func (h *nearHeap) sink(i int, e nearEntry) {
	entries := h.entries
	for child := 2*i + 1; child < len(entries); child = 2*i + 1 {
		if child+1 < len(entries) {
			child += entries[child+1].precedes(&entries[child])
		}
		if entries[child].precedes(&e) == 0 {
			break
		}
		entries[i], i = entries[child], child
	}
	entries[i] = e
}

func (h *nearHeap) keep(pending func(Handle) bool) {
	h.entries = slices.DeleteFunc(h.entries, func(e nearEntry) bool { return !pending(e.Handle) })
	h.order()
}
