package analysis

import (
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// observerOf is how a group's evidence may be read. Without an entry, all of it may be.
func observerOf(m *results.Manifest, where Where) results.Observer {
	for _, o := range m.Observers {
		if o.Phase == where.Phase && o.Condition == where.Condition && slices.Equal(o.Point, where.Point) {
			return o
		}
	}
	return results.Observer{}
}

// upTo is the evidence that has come by a time.
func upTo(evidence []results.Evidence, at engine.Time) []results.Evidence {
	n := 0
	for n < len(evidence) && evidence[n].At <= at {
		n++
	}
	return evidence[:n]
}

// from is the evidence as an observer sees it who may not answer before a time: it begins then, as it stood.
func from(evidence []results.Evidence, earliest engine.Time) []results.Evidence {
	if len(evidence) == 0 || evidence[0].At >= earliest {
		return evidence
	}
	standing := len(upTo(evidence, earliest)) - 1
	seen := slices.Clone(evidence[standing:])
	seen[0].At = earliest
	return seen
}
