package engine

import "slices"

// Volleys gives each of many numbered items a time of its own, at the cost of one timer for each distinct time.
// What can be observed equals a timer an item. It uses the node's timer tags from 0 up, so the node's other timers
// take negative tags.
type Volleys struct {
	node    *Node
	places  []place // By item.
	volleys []volley
	byTime  map[Time]int32
	pending int
}

// place is where an item waits. The zero place, in the unused volley 0, is nowhere.
type place struct{ volley, index int32 }

type volley struct {
	at    Time
	timer Handle
	items []int32
}

// Reset forgets all times at the start of a trial.
func (v *Volleys) Reset(node *Node) {
	clear(v.places)
	if v.byTime == nil {
		v.byTime, v.volleys = map[Time]int32{}, []volley{{at: -1}}
	}
	clear(v.byTime)
	v.node = node
	v.volleys = v.volleys[:1]
	v.pending = 0
}

// Pending is the number of items that have a time.
func (v *Volleys) Pending() int { return v.pending }

// When returns an item's time, or false if it has none.
func (v *Volleys) When(item int32) (Time, bool) {
	if int(item) >= len(v.places) {
		return 0, false
	}
	number := v.places[item].volley
	return v.volleys[number].at, number != 0
}

// After appends the items whose time is later than t, in an order that depends only on the calls made.
func (v *Volleys) After(t Time, items []int32) []int32 {
	for i := range v.volleys {
		if v.volleys[i].at > t {
			items = append(items, v.volleys[i].items...)
		}
	}
	return items
}

// Set schedules each of the items at a time, or moves it there if it has a time already.
func (v *Volleys) Set(at Time, items ...int32) {
	if len(items) == 0 {
		return
	}
	if missing := int(slices.Max(items)) + 1 - len(v.places); missing > 0 {
		v.places = append(v.places, make([]place, missing)...)
	}
	if causes := v.node.sim.Trace; causes != nil {
		causes.itemsTimed(v, at, items)
	}
	number := v.volleyAt(at)
	joined := v.volleys[number].items
	for _, item := range items {
		if from := v.places[item].volley; from == number {
			continue
		} else if from != 0 {
			v.Cancel(item)
		}
		v.places[item] = place{number, int32(len(joined))}
		joined = append(joined, item)
	}
	v.pending += len(joined) - len(v.volleys[number].items)
	v.volleys[number].items = joined
}

func (v *Volleys) volleyAt(at Time) int32 {
	number, ok := v.byTime[at]
	if !ok {
		number = int32(len(v.volleys))
		v.volleys = slices.Grow(v.volleys, 1)[:number+1] // Keeps an earlier trial's items as capacity.
		v.volleys[number] = volley{at, v.node.Schedule(at, int(number)), v.volleys[number].items[:0]}
		v.byTime[at] = number
	}
	return number
}

// Cancel takes an item's time away, if it has one.
func (v *Volleys) Cancel(item int32) {
	if _, ok := v.When(item); !ok {
		return
	}
	p := v.places[item]
	left := &v.volleys[p.volley]
	last := len(left.items) - 1
	left.items[p.index] = left.items[last]
	v.places[left.items[last]] = p
	v.places[item], left.items = place{}, left.items[:last]
	v.pending--
	if last == 0 {
		v.node.Cancel(left.timer)
		v.close(left)
	}
}

// Fire returns the items of the volley whose timer woke the node. They stay valid until Reset, and are the
// caller's to change.
func (v *Volleys) Fire(tag int) []int32 {
	due := &v.volleys[tag]
	if causes := v.node.sim.Trace; causes != nil {
		causes.itemsFired(v, due.items)
	}
	for _, item := range due.items {
		v.places[item] = place{}
	}
	v.pending -= len(due.items)
	v.close(due)
	return due.items
}

func (v *Volleys) close(closed *volley) {
	delete(v.byTime, closed.at)
	closed.at = -1
}
