package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// LoopError reports links that form a loop whose smallest delays sum to zero.
type LoopError struct{ Links []string }

// Error names the loop.
func (e *LoopError) Error() string {
	return fmt.Sprintf("the loop through %s takes no time; give one of these links a delay", strings.Join(e.Links, ", "))
}

// assignRanks fixes the order of one instant's events: node by node, its deliveries, its Act, its timers.
// The order depends on names and links only, never on the order in which they were added.
func (s *Sim) assignRanks() error {
	slices.SortFunc(s.nodes, func(a, b *Node) int { return cmp.Compare(a.name, b.name) })
	r := ranking{incoming: map[*Node][]incoming{}, placed: map[*Node]bool{}}
	for i, n := range s.nodes {
		if i > 0 && n.name == s.nodes[i-1].name {
			return fmt.Errorf("two nodes are named %s", n.name)
		}
		for _, l := range n.links {
			r.incoming[l.to] = append(r.incoming[l.to], incoming{l, n})
		}
	}
	for _, n := range s.nodes {
		if err := r.place(n); err != nil {
			return err
		}
	}
	s.byRank = r.byRank
	return nil
}

type incoming struct {
	*wire
	from *Node
}

type ranking struct {
	incoming map[*Node][]incoming
	placed   map[*Node]bool
	path     []incoming // The zero-delay links being followed backwards.
	byRank   []*Node
}

// place ranks n after every node that can reach it within an instant.
func (r *ranking) place(n *Node) error {
	if r.placed[n] {
		return nil
	}
	if start := slices.IndexFunc(r.path, func(l incoming) bool { return l.to == n }); start >= 0 {
		loop := new(LoopError)
		for _, l := range slices.Backward(r.path[start:]) {
			loop.Links = append(loop.Links, l.name)
		}
		return loop
	}
	links := r.incoming[n]
	slices.SortStableFunc(links, func(a, b incoming) int { return cmp.Compare(a.name, b.name) })
	for _, l := range links {
		if l.shortest == 0 {
			r.path = append(r.path, l)
			if err := r.place(l.from); err != nil {
				return err
			}
			r.path = r.path[:len(r.path)-1]
		}
	}
	for _, l := range links {
		l.rank = uint32(len(r.byRank))
		r.byRank = append(r.byRank, n)
	}
	n.rank = uint32(len(r.byRank))
	r.byRank = append(r.byRank, n)
	r.placed[n] = true
	return nil
}
