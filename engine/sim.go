package engine

import (
	"cmp"
	"fmt"
	"slices"
)

const (
	// defaultEventLimit is how many events a trial may schedule unless Sim.EventLimit says otherwise.
	defaultEventLimit = 50_000_000
	// PendingLimit is how many events may wait at once. It stops a runaway before it fills the memory.
	PendingLimit = 4_000_000
)

// Sim runs trials on one network, one at a time. Separate Sims share nothing, and may run in parallel.
type Sim struct {
	// EventLimit is how many events one trial may schedule.
	EventLimit int64
	// AlwaysOn suspends the windows in which nodes and links are off.
	AlwaysOn bool
	// Trace, if not nil, is filled with the causes of each trial's events.
	Trace *Trace
	// Workers is how many goroutines Node.Parallel may use.
	Workers int
	// Pause, if not nil, is called by Run between two instants, every few hundred events. An error ends the trial.
	Pause func() error

	nodes  []*Node
	byRank []*Node // Nil until the first Begin.
	// The next event is the earlier of the first timer and the first signal of the first busy wire.
	queue    eventQueue[event]
	busy     busyWires
	inFlight int
	now      Time
	seed     Seed
	events   int64
	failure  error
	crew     crew
}

type event struct {
	rank     uint32
	argument int32
}

// New returns a Sim without nodes.
func New() *Sim { return &Sim{EventLimit: defaultEventLimit} }

// Add makes a node that owns the given ports. In the windows of off, all that it would receive or send is lost.
// Names are unique, and all nodes are added before the first Begin.
func (s *Sim) Add(name string, process Process, ports []Port, off ...Window) *Node {
	n := &Node{sim: s, name: name, process: process, off: off}
	for _, port := range ports {
		port.attach(n)
	}
	s.nodes = append(s.nodes, n)
	return n
}

// Begin starts a trial at time 0 with nothing in flight. It returns a *LoopError if the network has a loop
// without delay.
func (s *Sim) Begin(seed Seed) error {
	if s.byRank == nil {
		if err := s.assignRanks(); err != nil {
			return err
		}
	}
	s.queue.Clear()
	s.busy, s.inFlight = s.busy[:0], 0
	if s.Trace != nil {
		s.Trace.begin()
	}
	s.now, s.seed, s.events, s.failure = 0, seed, 0, nil
	for _, n := range s.nodes {
		n.events, n.random = 0, nil
		n.clearInputs()
		for _, l := range n.links {
			l.clear()
		}
	}
	return nil
}

// Run handles every event before until, and stops at the first error. A later Run goes on from there.
func (s *Sim) Run(until Time) error {
	const eventsToPause = 256
	for handled := 0; s.failure == nil; handled++ {
		at, rank := s.queue.front()
		switch {
		case handled >= eventsToPause && s.Pause != nil && at > s.now && (len(s.busy) == 0 || s.busy[0].next > s.now):
			handled, s.failure = 0, s.Pause()
		case len(s.busy) > 0 && s.busy[0].next < until && s.busy[0].precedes(at, rank):
			s.deliver()
		case at < until:
			s.now = at
			e := s.queue.takeFront()
			s.byRank[e.rank].wake(e.argument)
		default:
			if until != Forever {
				s.now = max(s.now, until)
			}
			return nil
		}
	}
	return s.failure
}

// deliver hands over all that reaches one node in the next instant, and lets it act. No other event ranks between them.
func (s *Sim) deliver() {
	n := s.busy[0].to
	for s.now = s.busy[0].next; len(s.busy) > 0 && s.busy[0].to == n && s.busy[0].next == s.now && s.failure == nil; {
		if s.Trace != nil {
			s.Trace.delivering(s.busy[0])
		}
		if s.busy[0].deliver() {
			s.busy.sinkFirst()
		} else {
			s.busy.dropFirst()
		}
	}
	if len(n.filled) > 0 && s.failure == nil {
		n.act()
	}
}

func (s *Sim) within(off []Window, at Time) bool {
	for _, w := range off {
		if w.From <= at && at < w.Until {
			return !s.AlwaysOn
		}
	}
	return false
}

// RunawayError reports a trial that passed EventLimit or PendingLimit.
type RunawayError struct {
	// Node scheduled the most events.
	Node  string
	At    Time
	Limit int64
	// Pending says that the limit was PendingLimit.
	Pending bool
}

// Error names the node that ran away.
func (e *RunawayError) Error() string {
	what := "in one trial"
	if e.Pending {
		what = "waiting at once"
	}
	return fmt.Sprintf("%s ran away at %s, past the limit of %d events %s", e.Node, e.At, e.Limit, what)
}

func (s *Sim) runaway() error {
	busiest := slices.MaxFunc(s.nodes, func(a, b *Node) int { return cmp.Compare(a.events, b.events) })
	if s.events > s.EventLimit {
		return &RunawayError{Node: busiest.name, At: s.now, Limit: s.EventLimit}
	}
	return &RunawayError{Node: busiest.name, At: s.now, Limit: PendingLimit, Pending: true}
}
