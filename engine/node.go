package engine

import (
	"fmt"
	"math/rand/v2"
)

// Process is what a node does.
type Process interface {
	// Act is called once in each instant in which something arrived, after all of it has arrived.
	Act() error
	// Wake is called when a timer falls due, after Act if there is one in the same instant.
	Wake(tag int) error
}

// Node is a process's place in a Sim: its clock, its timers and its random stream.
type Node struct {
	sim     *Sim
	process Process
	events  int64
	// acts counts the calls of Act, and hasInput says that something has arrived for the next.
	acts     uint64
	hasInput bool
	rank     uint32 // That of its timers. Its links' deliveries rank just below.
	off      []Window

	name    string
	outputs []Output
	links   []*wire // Those that leave the node.
	// levels brings each level that the node sends up to date with the windows.
	levels []func()
	source rand.PCG
	random *rand.Rand // Nil until the trial's first draw.
}

// Name is the node's name in its Sim.
func (n *Node) Name() string { return n.name }

// Now is the time since the trial began.
func (n *Node) Now() Time { return n.sim.now }

// Rand is the node's stream for this trial. It depends only on the trial's seed and the node's name.
func (n *Node) Rand() *rand.Rand {
	if n.random == nil {
		n.source.Seed(n.sim.seed.For(n.name).state())
		n.random = rand.New(&n.source)
	}
	return n.random
}

// Schedule sets a timer that calls Wake(tag) at a time not before Now. The tag must fit in 32 bits.
func (n *Node) Schedule(at Time, tag int) Handle {
	if tag != int(int32(tag)) {
		n.fail(fmt.Errorf("timer tag %d does not fit in 32 bits", tag))
	}
	if !n.admits(at) {
		return Handle{}
	}
	h := n.sim.queue.Push(at, event{n.rank, int32(tag)})
	if n.sim.Trace != nil {
		n.sim.Trace.timed(Handle{}, h, at)
	}
	return h
}

// Cancel removes a timer, and reports whether it was pending.
func (n *Node) Cancel(timer Handle) bool { return n.sim.queue.Cancel(timer) }

// Move gives a pending timer a new time and returns its new handle, or the zero Handle if it was not pending.
func (n *Node) Move(timer Handle, to Time) Handle {
	if !n.admits(to) {
		return timer
	}
	moved := n.sim.queue.Move(timer, to)
	if n.sim.Trace != nil {
		n.sim.Trace.timed(timer, moved, to)
	}
	return moved
}

// admits counts an event against the node, and fails the run if it lies in the past or over a limit.
func (n *Node) admits(at Time) bool {
	n.events++
	n.sim.events++
	return n.sim.withinLimits(at) || n.refuse(at)
}

func (s *Sim) withinLimits(at Time) bool {
	return at >= s.now && s.events <= s.EventLimit && s.queue.pending+s.traffic.count < PendingLimit && s.failure == nil
}

func (n *Node) refuse(at Time) (admitted bool) {
	if at < n.sim.now {
		n.fail(fmt.Errorf("scheduled an event in the past, at %s", at))
	} else if n.sim.failure == nil {
		n.sim.failure = n.sim.runaway()
	}
	return false
}

// fail keeps the first error of a run; the Sim stops when the current handler returns.
func (n *Node) fail(err error) {
	if err != nil && n.sim.failure == nil {
		n.sim.failure = fmt.Errorf("%s, at %s: %w", n.name, n.sim.now, err)
	}
}

func (n *Node) act() {
	if n.sim.Trace != nil {
		n.sim.Trace.handling(n, Acted)
	}
	if err := n.process.Act(); err != nil {
		n.fail(err)
	}
	n.clearInputs()
}

func (n *Node) wake(tag int32) {
	if n.sim.Trace != nil {
		n.sim.Trace.handling(n, Woke)
	}
	if n.levels != nil && tag <= levelsSettle {
		n.wakeLevels(tag)
	} else if err := n.process.Wake(int(tag)); err != nil {
		n.fail(err)
	}
}

func (n *Node) clearInputs() {
	n.acts++
	n.hasInput = false
}
