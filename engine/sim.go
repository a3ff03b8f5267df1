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
	now    Time
	// until is when the run ends, and trials counts those that have begun.
	until   Time
	trials  uint64
	seed    Seed
	events  int64
	failure error
	// The next event is the earlier of the first signal and the first timer.
	traffic traffic
	queue   eventQueue
	// hasLanes is false if some link has yet to be given the lane of its delay.
	hasLanes bool
	pool     workerPool
}

// New returns a Sim without nodes.
func New() *Sim { return &Sim{EventLimit: defaultEventLimit, traffic: traffic{next: Forever}} }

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
	s.traffic.clear()
	if !s.hasLanes {
		s.traffic.assignLanes(s.nodes)
		s.hasLanes = true
	}
	if s.Trace != nil {
		s.Trace.begin()
	}
	s.now = 0
	s.trials++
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
	if len(s.traffic.due) > 0 {
		return s.now
	}
	return min(s.queue.front().at, s.traffic.next)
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
	s.until = until
	for s.failure == nil && s.stepBefore(s.until) {
		sincePause++
		if sincePause >= pauseAfter && s.Pause != nil && s.failure == nil && s.Next() > s.now && s.until == until {
			sincePause = 0
			s.failure = s.Pause()
		}
	}
	if s.failure == nil && until != Forever && s.until == until {
		s.now = max(s.now, until)
	}
	return s.failure
}

// Stop makes Run return when this instant is over.
func (s *Sim) Stop() { s.until = min(s.until, s.now+1) }

func (s *Sim) stepBefore(until Time) (handled bool) {
	timer, t := s.queue.front(), &s.traffic
	if len(t.due) == 0 && t.next < timer.at && t.next < until {
		s.now = t.next
		w := t.takeNext()
		if t.next > s.now { // It is alone in its instant, as most signals are.
			s.handOver(w)
			s.actOnInput(w.to)
			return true
		}
		t.markDue(w)
	}
	if len(t.due) == 0 && timer.at < until {
		s.now = timer.at
	} else if len(t.due) == 0 || s.now >= until {
		return false
	}
	for t.next == s.now {
		t.markDue(t.takeNext())
	}
	if len(t.due) > 0 && timer.follows(s.now, t.due[0].rank) {
		s.deliver(t.due[0].to)
		return true
	}
	e := s.queue.take(timer)
	s.byRank[e.rank].wake(e.tag)
	return true
}

// deliver hands over all that reaches one node in this instant, and lets it act. No other event ranks between them.
func (s *Sim) deliver(n *Node) {
	for t := &s.traffic; len(t.due) > 0 && t.due[0].to == n && s.failure == nil; {
		s.handOver(t.takeDue())
	}
	s.actOnInput(n)
}

func (s *Sim) handOver(w *wire) {
	if s.Trace != nil {
		s.Trace.delivering(w, s.now)
	}
	w.deliver()
	s.traffic.count--
}

func (s *Sim) actOnInput(n *Node) {
	if n.hasInput && s.failure == nil {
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
