package analysis

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	constantThresholds = 32
	earlyThresholds    = 16
	lateThresholds     = 8
	mostDeadlines      = 12
	// mostSampled bounds the evidence from which thresholds and deadlines are laid out.
	mostSampled = 4096
)

// variable is the part of the evidence that a rule watches.
type variable int

const (
	strength variable = iota
	margin
	variables
)

func (v variable) of(e *results.Evidence) float64 {
	if v == strength {
		return e.Strength
	}
	return e.Margin
}

// rules is all the ways in which an observer may answer. A rule answers when its variable reaches its threshold, or
// else when the evidence is final or its deadline comes.
type rules struct {
	// grids has those that watch the strength first.
	grids     []ruleGrid
	deadlines []engine.Time
}

// ruleGrid is every combination of an early threshold, a late one and a deadline.
type ruleGrid struct {
	variable variable
	// change is the last instant at which the early threshold holds. It is negative for a constant threshold.
	change engine.Time
	// early and late rise, and end in a threshold that is never reached.
	early, late []float64
	// firstDeadline is the number of the first after the change.
	firstDeadline int
}

// count is the number of rules that watch no later variable than last.
func (r *rules) count(last variable) (n int) {
	for _, g := range r.grids {
		if g.variable <= last {
			n += len(g.early) * len(g.late) * (len(r.deadlines) - g.firstDeadline)
		}
	}
	return n
}

// evidenceSample keeps an even sample of a group's evidence, whatever its size.
type evidenceSample struct {
	kept   []sampled
	trials int
	// One row in 2 to the power of halvings is kept.
	halvings    uint
	first, last engine.Time
}

type sampled struct {
	at     engine.Time
	values [variables]float64
	// random decides whether it stays in the sample.
	random engine.Seed
}

func (s *evidenceSample) add(evidence []results.Evidence) {
	s.trials++
	for i := range evidence {
		e := &evidence[i]
		if len(s.kept) == 0 {
			s.first = e.At
		}
		s.first = min(s.first, e.At)
		s.last = max(s.last, e.At)
		row := sampled{e.At, [variables]float64{e.Strength, e.Margin}, engine.Seed(s.trials).Nth(i)}
		if !s.drops(row) {
			s.kept = append(s.kept, row)
		}
		if len(s.kept) > mostSampled {
			s.halvings++
			s.kept = slices.DeleteFunc(s.kept, s.drops)
		}
	}
}

func (s *evidenceSample) drops(row sampled) bool { return row.random%(1<<s.halvings) != 0 }

// rules lays thresholds and deadlines at quantiles of the evidence. It never looks at what was right, so the
// layout cannot leak into held-out scores. It is nil if there was no evidence.
func (s *evidenceSample) rules() *rules {
	if len(s.kept) == 0 {
		return nil
	}
	times := []engine.Time{s.first, s.last}
	for _, row := range s.kept {
		times = append(times, row.at)
	}
	r := &rules{deadlines: quantiles(times, mostDeadlines)}
	for v := range variables {
		r.grids = append(r.grids, ruleGrid{
			variable: v, change: -1, early: []float64{math.Inf(1)}, late: s.thresholds(v, -1, engine.Forever, constantThresholds),
		})
		// A threshold may change after the first deadline or the third: early, where most of the time is won or lost.
		for _, passed := range []int{1, 3} {
			if passed < len(r.deadlines) {
				change := r.deadlines[passed-1]
				r.grids = append(r.grids, ruleGrid{
					variable: v, change: change, firstDeadline: passed,
					early: s.thresholds(v, -1, change, earlyThresholds), late: s.thresholds(v, change, engine.Forever, lateThresholds),
				})
			}
		}
	}
	return r
}

// thresholds lays n at the quantiles of a variable after one time and up to another.
func (s *evidenceSample) thresholds(v variable, after, upTo engine.Time, n int) []float64 {
	var values []float64
	for _, row := range s.kept {
		if after < row.at && row.at <= upTo {
			values = append(values, row.values[v])
		}
	}
	return append(quantiles(values, n), math.Inf(1))
}

// quantiles returns the distinct values if there are at most n, and otherwise n evenly spaced ones from the least to
// the greatest, without repeats.
func quantiles[T engine.Time | float64](values []T, n int) []T {
	slices.Sort(values)
	distinct := slices.Compact(slices.Clone(values))
	if len(distinct) <= n {
		return distinct
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = values[i*(len(values)-1)/(n-1)]
	}
	return slices.Compact(picked)
}
