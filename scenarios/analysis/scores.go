package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// mostScoredUnits bounds the units of a score table.
const mostScoredUnits = 48

// scores has, for each rule, the time taken and the right answers, summed over trials. Times are in ms from the
// first deadline, so that a delay added to a condition changes no sum.
type scores struct{ ms, right []float64 }

func newScores(rules int) scores { return scores{make([]float64, rules), make([]float64, rules)} }

func (s scores) add(weight float64, other scores) {
	floats.AddScaled(s.ms, weight, other.ms[:len(s.ms)])
	floats.AddScaled(s.right, weight, other.right[:len(s.right)])
}

func (s scores) clear() {
	clear(s.ms)
	clear(s.right)
}

// scoreTable has the scores of each part on one question.
type scoreTable struct {
	rules  *rules
	units  *units
	parts  *parts
	byPart []scores
	// columns has, after dropRepeats, how many rules watch no later variable than each.
	columns [variables]int
	// silent counts trials without evidence.
	silent int
}

// newScoreTable is nil if there are too few stimuli.
func newScoreTable(r *rules, strata ...stratum) *scoreTable {
	t := &scoreTable{rules: r, units: newUnits(mostScoredUnits, strata...)}
	if t.units == nil {
		return nil
	}
	t.parts = newParts(t.units, strata)
	for range t.parts.all {
		t.byPart = append(t.byPart, newScores(r.count(margin)))
	}
	return t
}

// origin is the time from which the table's times count.
func (t *scoreTable) origin() engine.Time { return t.rules.deadlines[0] }

// answer is what one rule did in one trial.
type answer struct {
	at        engine.Time
	ms, right float64
}

// judge says whether an answer is right, given the evidence at that moment and whether it had reached the threshold.
type judge func(e *results.Evidence, reached bool) bool

// add scores every rule on one trial of a stratum.
func (t *scoreTable) add(stratum int, shown stimulus, evidence []results.Evidence, isRight judge) {
	if len(evidence) == 0 {
		t.silent++
	}
	var byDeadline [mostDeadlines]answer
	for d, deadline := range t.rules.deadlines {
		byDeadline[d] = t.atDeadline(deadline, evidence, isRight)
	}
	var earlyRoom, lateRoom [constantThresholds + 1]answer
	sums, rule := t.byPart[t.parts.numbers[stratum][shown]], 0
	for _, grid := range t.rules.grids {
		split := len(upTo(evidence, grid.change))
		earlyAnswers := t.atThresholds(earlyRoom[:0], grid.variable, grid.early, evidence[:split], isRight)
		lateAnswers := t.atThresholds(lateRoom[:0], grid.variable, grid.late, evidence[split:], isRight)
		for _, early := range earlyAnswers {
			for _, first := range lateAnswers {
				if early.at != engine.Forever {
					first = early
				}
				for d := grid.firstDeadline; d < len(t.rules.deadlines); d++ {
					given := &first
					if t.rules.deadlines[d] < first.at {
						given = &byDeadline[d]
					}
					sums.ms[rule] += given.ms
					sums.right[rule] += given.right
					rule++
				}
			}
		}
	}
}

func (t *scoreTable) answerAt(at engine.Time, right bool) answer {
	return answer{at, (at - t.origin()).Milliseconds(), statistics.Indicator(right)}
}

// atDeadline is the answer of a rule whose threshold is not reached. With no evidence by then, it is wrong.
func (t *scoreTable) atDeadline(deadline engine.Time, evidence []results.Evidence, isRight judge) answer {
	seen := upTo(evidence, deadline)
	if len(seen) == 0 {
		return t.answerAt(deadline, false)
	}
	latest := &seen[len(seen)-1]
	if latest.Final && len(seen) == len(evidence) {
		return t.answerAt(latest.At, isRight(latest, false))
	}
	return t.answerAt(deadline, isRight(latest, false))
}

// atThresholds appends the answer on first reaching each of the rising thresholds. It is at Forever if that never happens.
func (t *scoreTable) atThresholds(answers []answer, v variable, thresholds []float64, evidence []results.Evidence, isRight judge) []answer {
	for _, threshold := range thresholds {
		for len(evidence) > 0 && v.of(&evidence[0]) < threshold {
			evidence = evidence[1:]
		}
		if len(evidence) == 0 {
			answers = append(answers, answer{at: engine.Forever})
		} else {
			answers = append(answers, t.answerAt(evidence[0].At, isRight(&evidence[0], true)))
		}
	}
	return answers
}

// dropRepeats follows the last trial. It drops each rule that scored as an earlier one did in every part, and so
// could never be chosen.
func (t *scoreTable) dropRepeats() {
	hashes := make([]engine.Seed, t.rules.count(margin))
	for _, part := range t.byPart {
		for rule := range hashes {
			hashes[rule] = engine.Seed(uint64(hashes[rule]) ^ math.Float64bits(part.ms[rule])).Nth(int(part.right[rule]))
		}
	}
	seen, byStrength := map[engine.Seed]bool{}, t.rules.count(strength)
	var kept []int
	for rule, hash := range hashes {
		if !seen[hash] {
			seen[hash] = true
			kept = append(kept, rule)
		}
		if rule < byStrength {
			t.columns[strength] = len(kept)
		}
	}
	t.columns[margin] = len(kept)
	for i, part := range t.byPart {
		t.byPart[i] = newScores(len(kept))
		for column, rule := range kept {
			t.byPart[i].ms[column], t.byPart[i].right[column] = part.ms[rule], part.right[rule]
		}
	}
}

// curve lists those of the first so many rules that no other beats in both time and accuracy, over all trials.
// It also returns an interval for the accuracy of each.
func (t *scoreTable) curve(rules int) (curve []CurvePoint, intervals [][2]float64) {
	all := newScores(rules)
	weights := t.units.EvenWeights()
	for i, part := range t.parts.all {
		all.add(weights[part.unit], t.byPart[i])
	}
	points, order := make([]CurvePoint, rules), make([]int, rules)
	for rule := range points {
		points[rule] = CurvePoint{t.origin().Milliseconds() + all.ms[rule], all.right[rule]}
		order[rule] = rule
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(points[a].Ms, points[b].Ms), cmp.Compare(points[b].Accuracy, points[a].Accuracy))
	})
	for _, rule := range order {
		if curve == nil || points[rule].Accuracy > curve[len(curve)-1].Accuracy+rounding {
			curve = append(curve, points[rule])
			intervals = append(intervals, t.units.ShareInterval(t.rightByUnit(rule)))
		}
	}
	return curve, intervals
}

func (t *scoreTable) rightByUnit(rule int) []float64 {
	sums := make([]float64, len(t.units.Units))
	for i, part := range t.parts.all {
		sums[part.unit] += t.byPart[i].right[rule]
	}
	return sums
}
