package analysis

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	mostThresholds = 64
	mostDeadlines  = 12
	// mostSampled bounds the evidence from which thresholds and deadlines are laid out.
	mostSampled = 4096
	// mostUnits bounds the rows of a score table. More stimuli than that are dealt into this many units.
	mostUnits = 100
)

// rules is every combination of a variable (strength, then margin), a threshold and a deadline. A rule answers
// when its variable reaches the threshold, or else when the evidence is final or the deadline comes.
type rules struct {
	thresholds [2][]float64 // Rising, and ending in one that is never reached.
	deadlines  []engine.Time
}

func variable(e *results.Evidence, which int) float64 {
	if which == 0 {
		return e.Strength
	}
	return e.Margin
}

// evidenceSample keeps an even sample of a group's evidence, whatever its size.
type evidenceSample struct {
	kept        []sampled
	trials      int
	rarity      uint
	first, last engine.Time
}

type sampled struct {
	at        engine.Time
	variables [2]float64
	lot       engine.Seed
}

func (s *evidenceSample) add(evidence []results.Evidence) {
	s.trials++
	for i := range evidence {
		e := &evidence[i]
		if len(s.kept) == 0 {
			s.first = e.At
		}
		s.first, s.last = min(s.first, e.At), max(s.last, e.At)
		if row := (sampled{e.At, [2]float64{e.Strength, e.Margin}, engine.Seed(s.trials).Nth(i)}); !s.drops(row) {
			s.kept = append(s.kept, row)
		}
		if len(s.kept) > mostSampled {
			s.rarity++
			s.kept = slices.DeleteFunc(s.kept, s.drops)
		}
	}
}

func (s *evidenceSample) drops(row sampled) bool { return row.lot%(1<<s.rarity) != 0 }

// rules lays thresholds and deadlines at quantiles of the evidence. It never looks at what was right, so the
// layout cannot leak into held-out scores. It is nil if there was no evidence.
func (s *evidenceSample) rules() *rules {
	if len(s.kept) == 0 {
		return nil
	}
	times, values := []engine.Time{s.first, s.last}, [2][]float64{}
	for _, row := range s.kept {
		times, values[0], values[1] = append(times, row.at), append(values[0], row.variables[0]), append(values[1], row.variables[1])
	}
	r := &rules{deadlines: quantiles(times, mostDeadlines)}
	for v := range values {
		r.thresholds[v] = append(quantiles(values[v], mostThresholds), math.Inf(1))
	}
	return r
}

// quantiles returns the distinct values if there are at most n, and otherwise n evenly spaced ones from the least to
// the greatest, without repeats.
func quantiles[T engine.Time | float64](values []T, n int) []T {
	slices.Sort(values)
	if distinct := slices.Compact(slices.Clone(values)); len(distinct) <= n {
		return distinct
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = values[i*(len(values)-1)/(n-1)]
	}
	return slices.Compact(picked)
}

// scoreTable sums, for each unit of stimuli and each rule, the time taken and the right answers.
type scoreTable struct {
	*rules
	// count is how many rules, from the first, may be chosen.
	count int
	units []scores
	// silent counts trials without evidence.
	silent *int
}

// scores are weighted sums over trials. Times are in ms from the first deadline, so that a delay added to a
// condition changes no sum.
type scores struct {
	weight    float64
	ms, right []float64
}

func newScores(rules int) scores { return scores{0, make([]float64, rules), make([]float64, rules)} }

func newScoreTable(r *rules, units int) *scoreTable {
	t := &scoreTable{rules: r, count: (len(r.thresholds[0]) + len(r.thresholds[1])) * len(r.deadlines), silent: new(int)}
	for range units {
		t.units = append(t.units, newScores(t.count))
	}
	return t
}

// byStrength is a view of the table without the rules that use the margin.
func (t *scoreTable) byStrength() *scoreTable {
	view := *t
	view.count = len(t.thresholds[0]) * len(t.deadlines)
	return &view
}

// add scores every rule on one trial. Right is told the evidence at the moment of answering, and whether the
// threshold had been reached.
func (t *scoreTable) add(stimulus int, weight float64, evidence []results.Evidence, right func(e *results.Evidence, crossed bool) bool) {
	type answer struct{ ms, right float64 }
	answerAt := func(at engine.Time, e *results.Evidence, crossed bool) answer {
		return answer{weight * (at - t.deadlines[0]).Milliseconds(), weight * indicator(e != nil && right(e, crossed))}
	}
	if len(evidence) == 0 {
		*t.silent++
	}
	var uncrossed [mostDeadlines]answer
	var latest *results.Evidence
	for d, next := 0, 0; d < len(t.deadlines); d++ {
		for ; next < len(evidence) && evidence[next].At <= t.deadlines[d]; next++ {
			latest = &evidence[next]
		}
		if latest != nil && latest.Final && next == len(evidence) {
			uncrossed[d] = answerAt(latest.At, latest, false)
		} else {
			uncrossed[d] = answerAt(t.deadlines[d], latest, false)
		}
	}
	unit := &t.units[stimulus%len(t.units)]
	unit.weight += weight
	rule := 0
	for v, thresholds := range t.thresholds {
		crossing, at, crossed := -1, engine.Time(0), answer{}
		for _, threshold := range thresholds {
			for crossing < len(evidence) && (crossing < 0 || variable(&evidence[crossing], v) < threshold) {
				if crossing, at = crossing+1, engine.Forever; crossing < len(evidence) {
					at = evidence[crossing].At
					crossed = answerAt(at, &evidence[crossing], true)
				}
			}
			for d, deadline := range t.deadlines {
				given := crossed
				if deadline < at {
					given = uncrossed[d]
				}
				unit.ms[rule] += given.ms
				unit.right[rule] += given.right
				rule++
			}
		}
	}
}
