package standard

import (
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
)

// agenda gives each cell at most one time, which can be moved. It is a binary heap.
type agenda struct {
	Heap   []spiking.Spike
	Places []int32 // By cell: its place in Heap plus 1, or 0.
}

func (a *agenda) reset(cells int) {
	a.Heap = a.Heap[:0]
	a.Places = spiking.Zeroed(a.Places, cells)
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
	i, moved := int(a.Places[cell])-1, spiking.Spike{At: at, Cell: int32(cell)}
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
