package vector

import "slices"

// These are in the time that the processor takes to begin one operation.
const (
	latency         = 8
	divisionLatency = 28
)

// lookahead bounds how far an operation moves.
const lookahead = 256

// interleave orders a loop's operations so that those of independent chains alternate. The processor looks too
// little ahead to overlap one exponential with the next by itself.
func interleave(g *Graph, operations, results []Value, registers int) (order []Value) {
	const forOperands = 3
	s := scheduler{graph: g, mostLive: registers - forOperands, usesLeft: countUses(g, operations, results), readyAt: map[Value]int{}}
	for _, v := range operations {
		s.readyAt[v] = never
	}
	for pending := slices.Clone(operations); len(pending) > 0; pending = pending[1:] {
		best := s.choose(pending[:min(len(pending), lookahead)])
		v := pending[best]
		copy(pending[1:], pending[:best])
		s.begin(v)
		order = append(order, v)
	}
	return order
}

const never = 1 << 60

type scheduler struct {
	graph    *Graph
	usesLeft map[Value]int
	// readyAt has only the loop's own results.
	readyAt map[Value]int
	clock   int
	// live counts the results that wait for their use.
	live, mostLive int
}

// choose takes the first operation that could begin now, or else that which could begin soonest.
func (s *scheduler) choose(pending []Value) (best int) {
	soonest := never
	for i, v := range pending {
		at := s.earliest(v)
		if at < soonest && (i == 0 || s.live < s.mostLive || s.freesRegister(v)) {
			best, soonest = i, at
		}
		if soonest <= s.clock {
			break
		}
	}
	return best
}

func (s *scheduler) earliest(v Value) (at int) {
	for _, arg := range s.graph.nodes[v].operands() {
		at = max(at, s.readyAt[arg])
	}
	return at
}

func (s *scheduler) freesRegister(v Value) bool {
	return slices.ContainsFunc(s.graph.nodes[v].operands(), func(arg Value) bool { return s.readyAt[arg] > 0 && s.usesLeft[arg] == 1 })
}

func (s *scheduler) begin(v Value) {
	n := s.graph.nodes[v]
	s.clock = max(s.clock, s.earliest(v)) + 1
	s.readyAt[v] = s.clock + latency
	if n.op == opDiv || n.op == opSqrt {
		s.readyAt[v] = s.clock + divisionLatency
	}
	s.live++
	for _, arg := range n.operands() {
		s.usesLeft[arg]--
		if s.usesLeft[arg] == 0 && s.readyAt[arg] > 0 {
			s.live--
		}
	}
}
