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
	name    string
	process Process
	off     []Window
	inputs  []Input
	links   []*wire // Those that leave the node.

	actRank uint32 // Its links' deliveries rank just below this, and its timers just above.
	acting  bool   // An Act is in the queue.
	events  int64
	source  rand.PCG
	random  *rand.Rand // Nil until the trial's first draw.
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
	return n.push(at, n.actRank+1, int32(tag))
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

func (n *Node) push(at Time, rank uint32, argument int32) Handle {
	if !n.admits(at) {
		return Handle{}
	}
	h := n.sim.queue.Push(at, rank, event{rank, argument})
	if n.sim.Trace != nil {
		n.sim.Trace.timed(Handle{}, h, at)
	}
	return h
}

// admits counts an event against the node, and fails the run if it lies in the past or over a limit.
func (n *Node) admits(at Time) bool {
	s := n.sim
	n.events++
	s.events++
	switch {
	case at < s.now:
		n.fail(fmt.Errorf("scheduled an event in the past, at %s", at))
	case s.failure == nil && (s.events > s.EventLimit || s.queue.Len() >= PendingLimit):
		s.failure = s.runaway()
	}
	return s.failure == nil
}

// fail keeps the first error of a run; the Sim stops when the current handler returns.
func (n *Node) fail(err error) {
	if err != nil && n.sim.failure == nil {
		n.sim.failure = fmt.Errorf("%s, at %s: %w", n.name, n.sim.now, err)
	}
}

func (n *Node) requestAct() {
	if !n.acting {
		n.acting = true
		n.sim.queue.Push(n.sim.now, n.actRank, event{rank: n.actRank})
	}
}

func (n *Node) act(int32) {
	n.fail(n.process.Act())
	n.clearInputs()
}

func (n *Node) wake(tag int32) { n.fail(n.process.Wake(int(tag))) }

func (n *Node) clearInputs() {
	n.acting = false
	for _, in := range n.inputs {
		in.clear()
	}
}
