package analysis

import (
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// observer is how a group's evidence may be read, with times from the onset of the scored picture.
type observer struct {
	results.Observer
	// start is how long before that onset the scenario's own times begin.
	start engine.Time
}

// observerOf lets all evidence be read, unless the manifest has an entry for the group.
func observerOf(m *results.Manifest, where Where) observer {
	o := observer{start: m.Synopsis.Onset(where.Phase, where.Point, where.Condition)}
	for _, entry := range m.Observers {
		if entry.Phase == where.Phase && entry.Condition == where.Condition && slices.Equal(entry.Point, where.Point) {
			o.Observer = entry
		}
	}
	o.Earliest -= o.start
	o.Arrival -= o.start
	if o.AccuracyAt != nil {
		o.AccuracyAt = new(*o.AccuracyAt - o.start)
	}
	return o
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
