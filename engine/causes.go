package engine

// Causes keeps why each event of a trial came when it did. A Sim runs no slower for not keeping them.
type Causes struct {
	// Steps are the events handled, in order. Step 0 stands for the trial's start.
	Steps []Step
	// Full says that there were more than MostSteps, and the rest are missing.
	Full bool

	bySlot  map[uint32][]Timing
	byWire  map[*wire][]Timing
	byItem  map[*Volleys]map[int32][]Timing
	arrived map[*Node][]int
}

// MostSteps bounds the Steps.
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
func (c *Causes) Current() int { return len(c.Steps) - 1 }

func (c *Causes) begin() {
	*c = Causes{
		Steps: []Step{{}}, bySlot: map[uint32][]Timing{}, byWire: map[*wire][]Timing{},
		byItem: map[*Volleys]map[int32][]Timing{}, arrived: map[*Node][]int{},
	}
}

// timed notes that the event h was scheduled, or was moved if it had another handle before.
func (c *Causes) timed(before, h Handle, at Time) {
	var earlier []Timing
	if before != (Handle{}) {
		earlier = c.bySlot[before.slot]
	}
	if h != (Handle{}) && !c.Full {
		c.bySlot[h.slot] = append(earlier, Timing{c.Current(), at})
	}
}

// sent notes that a signal set out on a wire.
func (c *Causes) sent(w *wire, at Time) {
	if !c.Full {
		c.byWire[w] = append(c.byWire[w], Timing{c.Current(), at})
	}
}

func (c *Causes) hasRoom() bool {
	c.Full = len(c.Steps) >= MostSteps
	return !c.Full
}

// delivering notes that a wire's first signal arrives.
func (c *Causes) delivering(w *wire, now Time) {
	if c.hasRoom() {
		sent := c.byWire[w]
		c.byWire[w] = sent[1:]
		c.arrived[w.to] = append(c.arrived[w.to], len(c.Steps))
		c.Steps = append(c.Steps, Step{At: now, Kind: Delivered, Node: w.to.name, Link: w.name, Timings: sent[:1:1]})
	}
}

// handling notes that a node acts, or wakes to the timer that was just popped.
func (c *Causes) handling(n *Node, kind StepKind) {
	if !c.hasRoom() {
		return
	}
	step := Step{At: n.Now(), Kind: kind, Node: n.name, Inputs: c.arrived[n]}
	free := n.sim.queue.free
	if kind == Woke {
		step.Timings = c.bySlot[free[len(free)-1]]
	}
	c.Steps = append(c.Steps, step)
	c.arrived[n] = nil
}

// itemsTimed is called before the items get their time.
func (c *Causes) itemsTimed(v *Volleys, at Time, items []int32) {
	if c.byItem[v] == nil {
		c.byItem[v] = map[int32][]Timing{}
	}
	for i := 0; i < len(items) && !c.Full; i++ {
		if due, pending := v.When(items[i]); !pending {
			c.byItem[v][items[i]] = []Timing{{c.Current(), at}}
		} else if due != at {
			c.byItem[v][items[i]] = append(c.byItem[v][items[i]], Timing{c.Current(), at})
		}
	}
}

func (c *Causes) itemsFired(v *Volleys, items []int32) {
	for i := 0; i < len(items) && !c.Full; i++ {
		step := &c.Steps[c.Current()]
		step.Timings = nil
		step.Items = append(step.Items, c.byItem[v][items[i]])
	}
}
