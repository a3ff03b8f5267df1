package engine

// Trace keeps the causes of a trial's events. A Sim without one pays only a test for nil.
type Trace struct {
	// Steps are the events handled, in order. Step 0 stands for the trial's start.
	Steps []Step
	// Full says that there were more than MostSteps, and the rest are missing.
	Full bool

	bySlot  map[uint32][]Timing
	byWire  map[*wire][]Timing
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
	*t = Trace{
		Steps: []Step{{}}, bySlot: map[uint32][]Timing{}, byWire: map[*wire][]Timing{},
		byItem: map[*Volleys]map[int32][]Timing{}, arrived: map[*Node][]int{},
	}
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

// sent notes that a signal set out on a wire.
func (t *Trace) sent(w *wire, at Time) {
	if !t.Full {
		t.byWire[w] = append(t.byWire[w], Timing{t.Current(), at})
	}
}

func (t *Trace) hasRoom() bool {
	t.Full = len(t.Steps) >= MostSteps
	return !t.Full
}

// delivering notes that a wire's first signal arrives.
func (t *Trace) delivering(w *wire) {
	if t.hasRoom() {
		sent := t.byWire[w]
		t.byWire[w], t.arrived[w.to] = sent[1:], append(t.arrived[w.to], len(t.Steps))
		t.Steps = append(t.Steps, Step{At: w.next, Kind: Delivered, Node: w.to.name, Link: w.name, Timings: sent[:1:1]})
	}
}

// handling notes that a node acts, or wakes to the timer that was just popped.
func (t *Trace) handling(n *Node, kind StepKind) {
	if !t.hasRoom() {
		return
	}
	step := Step{At: n.Now(), Kind: kind, Node: n.name, Inputs: t.arrived[n]}
	if free := n.sim.queue.free; kind == Woke {
		step.Timings = t.bySlot[free[len(free)-1]]
	}
	t.Steps, t.arrived[n] = append(t.Steps, step), nil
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
