package engine

import (
	"cmp"
	"slices"
)

// nearEntries holds the entries that are about to be popped. Nearly always they are few, and simply kept sorted. One
// that would have to pass many others goes into a binary heap instead, and so do all that follow until that is empty.
type nearEntries struct {
	// sorted holds entries from first on.
	sorted []nearEntry
	first  int
	heap   []heapEntry
	added  uint64
}

// mostPassed is how many entries a new one may pass in sorted before a heap or the buckets are quicker.
const mostPassed = 32

type nearEntry struct {
	entry
	rank uint32
}

type heapEntry struct {
	nearEntry
	sequence uint64
}

func (a *nearEntry) precedes(at Time, rank uint32) bool {
	return a.at < at || a.at == at && a.rank < rank
}

func (a *nearEntry) follows(at Time, rank uint32) bool {
	return a.at > at || a.at == at && a.rank > rank
}

func (a *heapEntry) precedes(b *heapEntry) bool {
	return a.nearEntry.precedes(b.at, b.rank) || !a.follows(b.at, b.rank) && a.sequence < b.sequence
}

func (n *nearEntries) len() int { return len(n.sorted) - n.first + len(n.heap) }

func (n *nearEntries) clear() {
	n.sorted = n.sorted[:0]
	n.first = 0
	n.heap = n.heap[:0]
}

// add appends an entry to what has been cleared; order must follow.
func (n *nearEntries) add(e entry, rank uint32) {
	n.sorted = append(n.sorted, nearEntry{})
	place := len(n.sorted) - 1
	if place < fewEntries {
		n.insert(place, e, rank)
	} else {
		n.sorted[place] = nearEntry{e, rank}
	}
}

// order returns the latest time.
func (n *nearEntries) order() Time {
	if len(n.sorted) > fewEntries {
		slices.SortStableFunc(n.sorted, func(a, b nearEntry) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.rank, b.rank)) })
	}
	return n.sorted[len(n.sorted)-1].at
}

// insert moves an empty place down to where an entry belongs, after its equals.
func (n *nearEntries) insert(place int, e entry, rank uint32) {
	sorted := n.sorted[n.first:]
	place -= n.first
	for ; place > 0 && sorted[place-1].at > e.at; place-- {
		sorted[place] = sorted[place-1]
	}
	for ; place > 0 && sorted[place-1].at == e.at && sorted[place-1].rank > rank; place-- {
		sorted[place] = sorted[place-1]
	}
	sorted[place].entry = e
	sorted[place].rank = rank
}

func (n *nearEntries) push(e entry, rank uint32) {
	waiting := len(n.sorted) - n.first
	if len(n.heap) > 0 || waiting > mostPassed && n.sorted[len(n.sorted)-mostPassed].follows(e.at, rank) {
		n.pushOnHeap(nearEntry{e, rank})
		return
	}
	if len(n.sorted) == cap(n.sorted) && n.first >= max(waiting, mostPassed) {
		n.sorted = n.sorted[:copy(n.sorted, n.sorted[n.first:])]
		n.first = 0
	}
	n.sorted = append(n.sorted, nearEntry{})
	n.insert(len(n.sorted)-1, e, rank)
}

func (n *nearEntries) pushOnHeap(e nearEntry) {
	n.added++
	n.heap = append(n.heap, heapEntry{e, n.added})
	for h, i := n.heap, len(n.heap)-1; i > 0 && h[i].precedes(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

// heapLeads is false between equals, since those in the heap came later.
func (n *nearEntries) heapLeads() bool {
	return len(n.heap) > 0 && (n.first == len(n.sorted) || n.sorted[n.first].follows(n.heap[0].at, n.heap[0].rank))
}

// front and pop need an entry.
func (n *nearEntries) front() *nearEntry {
	if n.heapLeads() {
		return &n.heap[0].nearEntry
	}
	return &n.sorted[n.first]
}

func (n *nearEntries) pop() {
	if len(n.heap) == 0 {
		n.first++
	} else {
		n.popEither()
	}
}

func (n *nearEntries) popEither() {
	if !n.heapLeads() {
		n.first++
		return
	}
	h := n.heap[:len(n.heap)-1]
	n.heap[0] = n.heap[len(h)]
	n.heap = h
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].precedes(&h[child]) {
			child++
		}
		if !h[child].precedes(&h[i]) {
			return
		}
		h[i], h[child] = h[child], h[i]
	}
}

// flatten moves all entries into sorted, from its start.
func (n *nearEntries) flatten() {
	if len(n.heap) == 0 {
		n.sorted = n.sorted[:copy(n.sorted, n.sorted[n.first:])]
		n.first = 0
		return
	}
	all := make([]nearEntry, 0, n.len())
	for n.len() > 0 {
		all = append(all, *n.front())
		n.pop()
	}
	n.sorted, n.first = all, 0
}

// takeAfter removes the entries after a time. They are valid until the next push.
func (n *nearEntries) takeAfter(horizon Time) (later []nearEntry) {
	n.flatten()
	kept := len(n.sorted)
	for kept > 0 && n.sorted[kept-1].at > horizon {
		kept--
	}
	n.sorted, later = n.sorted[:kept], n.sorted[kept:]
	return later
}

func (n *nearEntries) keep(pending func(Handle) bool) {
	n.flatten()
	n.sorted = slices.DeleteFunc(n.sorted, func(e nearEntry) bool { return !pending(e.Handle) })
}
