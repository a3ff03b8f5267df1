package analysis

import (
	"math"
	"slices"
)

// otherScale is the ratio of two groups' strengths of evidence beyond which one bound cannot suit both.
const otherScale = 2

// sharesBoundWith is false for two that differ only in their stimuli: one observer's times on those can be compared.
func (g *tally) sharesBoundWith(other *tally) bool {
	own, others := g.strength.Defined(), other.strength.Defined()
	if own == nil || others == nil || g.key.phase != other.key.phase || g.key.value != other.key.value {
		return false
	}
	weaker, stronger := min(math.Abs(*own), math.Abs(*others)), max(math.Abs(*own), math.Abs(*others))
	return g.declared.Bound == other.declared.Bound && g.declared.Model != other.declared.Model && stronger > otherScale*weaker
}

// markSharedBounds takes the groups of one sweep point.
func markSharedBounds(tallies []*tally) {
	for _, g := range tallies {
		if g.decided > 0 && slices.ContainsFunc(tallies, g.sharesBoundWith) {
			g.Answers.SharedBound = true
		}
	}
}
