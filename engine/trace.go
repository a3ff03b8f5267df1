package engine

import "slices"

// Trace keeps the causes of a trial's events. A Sim without one pays only a test for nil.
type Trace struct {
	// Steps are the events handled, in order. Step 0 stands for the trial's start.
	Steps []Step
	// Full says that there were more than MostSteps, and the rest are missing.
	Full bool

	bySlot  map[uint32][]Timing
	byItem  map[*Volleys]map[int32][]Timing
	arrived map[*Node][]int
}

// MostSteps bounds a Trace.
const MostSteps = 1_000_000

// StepKind tells what a Step was.
type StepKind int

// The kinds of Step.
const (
	Began StepKind = iota
	Delivered
	Acted
	Woke
)

// Step is one handled event.
type Step struct {
	At   Time
	Kind StepKind
	// Node is where it happened, and Link what a delivery came by.
	Node, Link string
	// Timings begins with the scheduling of the event, and goes on with each move. An Act has none.
	Timings []Timing
	// Items has, if the event fired a volley, the timings of each item in place of the event's own.
	Items [][]Timing
	// Inputs are the deliveries to the node since it last acted or woke.
	Inputs []int
}

// Timing says that a step gave an event a time.
type Timing struct {
	By int
	To Time
}

// Current is the number of the step being handled.
func (t *Trace) Current() int { return len(t.Steps) - 1 }

func (t *Trace) begin() {
	*t = Trace{Steps: []Step{{}}, bySlot: map[uint32][]Timing{}, byItem: map[*Volleys]map[int32][]Timing{}, arrived: map[*Node][]int{}}
}

// timed notes that the event h was scheduled, or was moved if it had another handle before.
func (t *Trace) timed(before, h Handle, at Time) {
	var earlier []Timing
	if before != (Handle{}) {
		earlier = t.bySlot[before.slot]
	}
	if h != (Handle{}) && !t.Full {
		t.bySlot[h.slot] = append(earlier, Timing{t.Current(), at})
	}
}

// handling notes the event that was just popped.
func (t *Trace) handling(s *Sim, e event) {
	if t.Full = len(t.Steps) >= MostSteps; t.Full {
		return
	}
	step := Step{At: s.now, Timings: t.bySlot[s.queue.free[len(s.queue.free)-1]]}
	for _, n := range s.nodes {
		if e.rank == n.actRank || e.rank == n.actRank+1 {
			step.Node, step.Kind, step.Inputs, t.arrived[n] = n.name, Woke, t.arrived[n], nil
		}
		if e.rank == n.actRank {
			step.Kind, step.Timings = Acted, nil
		}
		if i := slices.IndexFunc(n.links, func(l *wire) bool { return l.rank == e.rank }); i >= 0 {
			l := n.links[i]
			step.Node, step.Kind, step.Link, t.arrived[l.to] = l.to.name, Delivered, l.name, append(t.arrived[l.to], len(t.Steps))
		}
	}
	t.Steps = append(t.Steps, step)
}

// itemsTimed is called before the items get their time.
func (t *Trace) itemsTimed(v *Volleys, at Time, items []int32) {
	if t.byItem[v] == nil {
		t.byItem[v] = map[int32][]Timing{}
	}
	for i := 0; i < len(items) && !t.Full; i++ {
		if due, pending := v.When(items[i]); !pending {
			t.byItem[v][items[i]] = []Timing{{t.Current(), at}}
		} else if due != at {
			t.byItem[v][items[i]] = append(t.byItem[v][items[i]], Timing{t.Current(), at})
		}
	}
}

func (t *Trace) itemsFired(v *Volleys, items []int32) {
	for i := 0; i < len(items) && !t.Full; i++ {
		step := &t.Steps[t.Current()]
		step.Timings, step.Items = nil, append(step.Items, t.byItem[v][items[i]])
	}
}
