package engine

import (
	"cmp"
	"fmt"
	"slices"
)

const (
	// defaultEventLimit is how many events a trial may schedule unless Sim.EventLimit says otherwise.
	defaultEventLimit = 50_000_000
	// defaultPauseAfter stands for a Sim.PauseAfter of 0.
	defaultPauseAfter = 256
	// PendingLimit is how many events may wait at once. It stops a runaway before it fills the memory.
	PendingLimit = 4_000_000
)

// Sim runs trials on one network, one at a time. Separate Sims share nothing, and may run in parallel.
type Sim struct {
	// EventLimit is how many events one trial may schedule.
	EventLimit int64
	// AlwaysOn suspends the windows in which nodes and links are off.
	AlwaysOn bool
	// Trace is what KeepCauses was given.
	//
	// Deprecated: Use [Sim.KeepCauses].
	Trace *Causes
	// Workers is how many goroutines Node.Parallel may use.
	Workers int
	// Pause, if not nil, is called by Run between two instants, once PauseAfter events have been handled since its
	// last call. An error ends the trial.
	Pause      func() error
	PauseAfter int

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
	pool     workerPool
}

type event struct {
	rank     uint32
	argument int32
}

// New returns a Sim without nodes.
func New() *Sim { return &Sim{EventLimit: defaultEventLimit} }

// KeepCauses has the causes of each later trial's events kept in c, or with nil no longer kept.
func (s *Sim) KeepCauses(c *Causes) { s.Trace = c }

// Now is the time since the trial began.
func (s *Sim) Now() Time { return s.now }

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
	s.now = 0
	s.seed = seed
	s.events = 0
	s.failure = nil
	for _, n := range s.nodes {
		n.events, n.random = 0, nil
		n.clearInputs()
		for _, l := range n.links {
			l.clear()
		}
	}
	return nil
}

// Next is the time of the next event, or Forever if there is none.
func (s *Sim) Next() Time {
	at, _ := s.queue.front()
	if len(s.busy) > 0 {
		return min(at, s.busy[0].next)
	}
	return at
}

// Step handles the next event: one timer, or all that reaches one node in an instant and then its Act. It reports
// whether there was one. After an error it handles no more.
func (s *Sim) Step() (handled bool, err error) {
	handled = s.failure == nil && s.stepBefore(Forever)
	return handled, s.failure
}

// Run handles every event before until, and stops at the first error. A later Run goes on from there.
func (s *Sim) Run(until Time) error {
	pauseAfter := cmp.Or(s.PauseAfter, defaultPauseAfter)
	sincePause := 0
	for s.failure == nil && s.stepBefore(until) {
		sincePause++
		if sincePause >= pauseAfter && s.Pause != nil && s.failure == nil && s.Next() > s.now {
			sincePause = 0
			s.failure = s.Pause()
		}
	}
	if s.failure == nil && until != Forever {
		s.now = max(s.now, until)
	}
	return s.failure
}

func (s *Sim) stepBefore(until Time) (handled bool) {
	at, rank := s.queue.front()
	switch {
	case len(s.busy) > 0 && s.busy[0].next < until && s.busy[0].precedes(at, rank):
		s.deliver()
	case at < until:
		s.now = at
		e := s.queue.takeFront()
		s.byRank[e.rank].wake(e.argument)
	default:
		return false
	}
	return true
}

// deliver hands over all that reaches one node in the next instant, and lets it act. No other event ranks between them.
func (s *Sim) deliver() {
	n := s.busy[0].to
	s.now = s.busy[0].next
	for len(s.busy) > 0 && s.busy[0].to == n && s.busy[0].next == s.now && s.failure == nil {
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
