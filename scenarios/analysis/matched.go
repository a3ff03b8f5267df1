package analysis

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// tolerance is how far below the baseline's best accuracy a rule may be.
	tolerance = 0.02
	// matchedReplicates each give six splits.
	matchedReplicates = 600
)

// outcome is a condition's held-out score, as a mean over splits.
type outcome struct{ ms, accuracy, reached float64 }

// match finds each side's time at matched accuracy for a question, if the baseline can answer it.
func (c *contest) match(question Question, workers int) {
	if c.sides[0].scores[question] == nil {
		return
	}
	sides := slices.DeleteFunc(slices.Clone(c.sides), func(s *side) bool { return s.scores[question] == nil })
	var tables []*scoreTable
	for _, s := range sides {
		tables = append(tables, s.scores[question])
	}
	// Each replicate resamples the stimuli and chooses the rules again, so intervals include the luck of the choice.
	// Estimates are means over the replicates. An estimate from the stimuli as they are jumps when one rule just
	// misses the target, and intervals about it excluded a true zero twice as often as they should.
	runs := make([][]outcome, matchedReplicates)
	replicate(len(runs), workers, func() func(int, *rand.Rand) {
		splitter := newSplitter(tables)
		return func(b int, random *rand.Rand) { runs[b] = splitter.run(random) }
	})
	if runs = withoutEmpty(runs); runs == nil {
		return
	}
	difference := func(a, b int) *Difference {
		offset := (tables[a].deadlines[0] - tables[b].deadlines[0]).Milliseconds()
		between := func(o []outcome) float64 { return o[a].ms - o[b].ms }
		d := &Difference{Estimate: offset + average(runs, between), units: len(tables[0].units)}
		for _, o := range runs {
			d.replicates = append(d.replicates, between(o))
		}
		return d
	}
	for i, s := range sides {
		m := &Matched{
			Question: question, Silent: *tables[i].silent, Curve: tables[i].curve(),
			Ms:       tables[i].deadlines[0].Milliseconds() + average(runs, func(o []outcome) float64 { return o[i].ms }),
			Accuracy: average(runs, func(o []outcome) float64 { return o[i].accuracy }),
			Reached:  average(runs, func(o []outcome) float64 { return o[i].reached }),
		}
		if i > 0 {
			m.VersusBaseline = difference(i, 0)
			if control := controlOf(s.Condition, sides); control >= 0 {
				m.Control, m.VersusControl = sides[control].Condition, difference(i, control)
			}
		}
		s.Matched = append(s.Matched, m)
	}
}

// withoutEmpty fills the places of runs in which no split had trials on both sides with the other runs, in turn,
// so that every difference has as many replicates. It is nil if all are empty.
func withoutEmpty(runs [][]outcome) [][]outcome {
	full := slices.DeleteFunc(slices.Clone(runs), func(o []outcome) bool { return o == nil })
	if len(full) == 0 {
		return nil
	}
	for i := range runs {
		if runs[i] == nil {
			runs[i] = full[i%len(full)]
		}
	}
	return runs
}

func average(runs [][]outcome, of func([]outcome) float64) float64 {
	var m mean
	for _, o := range runs {
		m.add(of(o))
	}
	return *m.value()
}

// splitter chooses rules on half of the stimuli and scores them on the other half.
type splitter struct {
	tables   []*scoreTable
	quarters [][4]scores // By table.
	half     scores
}

func newSplitter(tables []*scoreTable) *splitter {
	s := &splitter{tables: tables, quarters: make([][4]scores, len(tables))}
	most := 0
	for i, t := range tables {
		for q := range 4 {
			s.quarters[i][q] = newScores(t.count)
		}
		most = max(most, t.count)
	}
	s.half = newScores(most)
	return s
}

func (s *scores) add(times float64, other scores) {
	s.weight += times * other.weight
	floats.AddScaled(s.ms, times, other.ms[:len(s.ms)])
	floats.AddScaled(s.right, times, other.right[:len(s.right)])
}

// deal resamples the units, and sums them into four random quarters. All copies of a unit go to the same one.
func (s *splitter) deal(random *rand.Rand) {
	units := len(s.tables[0].units)
	copies := make([]float64, units)
	for range copies {
		copies[random.IntN(units)]++
	}
	order := slices.DeleteFunc(random.Perm(units), func(unit int) bool { return copies[unit] == 0 })
	for i, t := range s.tables {
		for q := range s.quarters[i] {
			quarter := &s.quarters[i][q]
			quarter.weight = 0
			clear(quarter.ms)
			clear(quarter.right)
			for j := q; j < len(order); j += 4 {
				quarter.add(copies[order[j]], t.units[order[j]])
			}
		}
	}
}

// run returns each table's mean over the six ways to choose on two quarters and score on the other two.
func (s *splitter) run(random *rand.Rand) []outcome {
	s.deal(random)
	outcomes, splits := make([]outcome, len(s.tables)), 0.0
	for _, q := range [6][4]int{{0, 1, 2, 3}, {2, 3, 0, 1}, {0, 2, 1, 3}, {1, 3, 0, 2}, {0, 3, 1, 2}, {1, 2, 0, 3}} {
		if slices.ContainsFunc(s.quarters, func(of [4]scores) bool {
			return of[q[0]].weight+of[q[1]].weight == 0 || of[q[2]].weight+of[q[3]].weight == 0
		}) {
			continue
		}
		splits++
		var target float64
		for i := range s.tables {
			a, b, c, d := &s.quarters[i][q[0]], &s.quarters[i][q[1]], &s.quarters[i][q[2]], &s.quarters[i][q[3]]
			n := len(a.ms)
			half := scores{a.weight + b.weight, floats.AddTo(s.half.ms[:n], a.ms, b.ms), floats.AddTo(s.half.right[:n], a.right, b.right)}
			if i == 0 {
				target = floats.Max(half.right)/half.weight - tolerance
			}
			rule, reached := half.fastest(target)
			outcomes[i].ms += (c.ms[rule] + d.ms[rule]) / (c.weight + d.weight)
			outcomes[i].accuracy += (c.right[rule] + d.right[rule]) / (c.weight + d.weight)
			outcomes[i].reached += indicator(reached)
		}
	}
	if splits == 0 {
		return nil
	}
	for i, o := range outcomes {
		outcomes[i] = outcome{o.ms / splits, o.accuracy / splits, o.reached / splits}
	}
	return outcomes
}

// fastest returns the fastest rule with the target's accuracy, or failing that the fastest of the most accurate.
// Of equally fast ones it takes the more accurate.
func (s *scores) fastest(target float64) (rule int, reached bool) {
	rule = -1
	needed := target * s.weight
	for i, right := range s.right {
		if right >= needed && (rule < 0 || s.ms[i] < s.ms[rule] || s.ms[i] == s.ms[rule] && right > s.right[rule]) {
			rule = i
		}
	}
	if rule >= 0 {
		return rule, true
	}
	rule, _ = s.fastest(floats.Max(s.right)/s.weight - 1e-12)
	return rule, false
}

// curve lists the rules that no other beats in both time and accuracy.
func (t *scoreTable) curve() []CurvePoint {
	all := newScores(t.count)
	for _, unit := range t.units {
		all.add(1, unit)
	}
	points := make([]CurvePoint, t.count)
	for i := range points {
		points[i] = CurvePoint{t.deadlines[0].Milliseconds() + all.ms[i]/all.weight, all.right[i] / all.weight}
	}
	slices.SortFunc(points, func(a, b CurvePoint) int { return cmp.Or(cmp.Compare(a.Ms, b.Ms), cmp.Compare(b.Accuracy, a.Accuracy)) })
	curve := []CurvePoint{points[0]}
	for _, p := range points {
		if p.Accuracy > curve[len(curve)-1].Accuracy+1e-12 {
			curve = append(curve, p)
		}
	}
	return curve
}
