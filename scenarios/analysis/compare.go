package analysis

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// contest is the groups of one phase at one sweep point, with the baseline's first.
type contest struct {
	sides []*side
	// stimuli numbers the stimuli in an order that looks random, and depends only on their names.
	stimuli map[string]int
	// baseline holds the baseline's decisions, by pair from firstPair.
	baseline  []decision
	firstPair int
}

// side is what the second reading gathers of a group.
type side struct {
	*tally
	contest *contest
	paired  pairedSums
	scores  map[Question]*scoreTable
}

func comparePoint(r *results.Reader, point []string, tallies []*tally, baseline string, workers int) {
	contests := map[string]*contest{}
	var sides []*side
	for _, g := range tallies {
		if g.Answers != nil && g.Condition == baseline {
			contests[g.Phase] = &contest{firstPair: -1}
		}
		if c := contests[g.Phase]; c != nil && g.Answers != nil {
			c.sides = append(c.sides, &side{tally: g, contest: c})
			sides = append(sides, c.sides[len(c.sides)-1])
		}
	}
	for _, c := range contests {
		c.prepare()
	}
	eachOfPoint(r, point, func(t *results.Trial) {
		if i := slices.IndexFunc(sides, func(s *side) bool { return s.holds(t) }); i >= 0 && t.Scored {
			sides[i].score(t)
		}
	})
	for _, c := range contests {
		for _, s := range c.sides[1:] {
			s.Paired = s.paired.result(workers)
		}
		for _, question := range []Question{WhichLabel, KnownByStrength, Known} {
			c.match(question, workers)
		}
	}
}

func (c *contest) prepare() {
	all := map[string]bool{}
	for _, s := range c.sides {
		maps.Copy(all, s.stimuli)
	}
	c.stimuli = map[string]int{}
	for i, name := range slices.SortedFunc(maps.Keys(all), func(a, b string) int {
		return cmp.Or(cmp.Compare(engine.Seed(0).For(a), engine.Seed(0).For(b)), cmp.Compare(a, b))
	}) {
		c.stimuli[name] = i
	}
	for _, s := range c.sides {
		s.paired.byStimulus, s.scores = make([]pairedStimulus, len(all)), map[Question]*scoreTable{}
		rules, units := s.sample.rules(), min(len(all), mostUnits)
		if rules == nil || units < fewestUnits {
			continue
		}
		if s.hits.n > 0 {
			s.scores[WhichLabel] = newScoreTable(rules, units)
		}
		if s.Answers.Detection != nil {
			s.scores[Known] = newScoreTable(rules, units)
			s.scores[KnownByStrength] = s.scores[Known].byStrength()
		}
	}
}

func (s *side) score(t *results.Trial) {
	c, known := s.contest, s.known(t)
	stimulus := c.stimuli[t.Stimulus]
	if s == c.sides[0] {
		c.remember(t)
	} else if i := t.Pair - c.firstPair; 0 <= i && i < len(c.baseline) && c.baseline[i].present {
		s.paired.add(stimulus, c.baseline[i], decisionOf(t))
	}
	if table := s.scores[WhichLabel]; table != nil && known {
		table.add(stimulus, 1, t.Evidence, func(e *results.Evidence, _ bool) bool { return e.Label == t.Label })
	}
	if table := s.scores[Known]; table != nil {
		// Known and novel stimuli weigh the same in all, or always giving the commoner answer would score well.
		weight := float64(s.hits.n) / float64(s.falseAlarms.n)
		if known {
			weight = 1
		}
		table.add(stimulus, weight, t.Evidence, func(_ *results.Evidence, crossed bool) bool { return crossed == known })
	}
}

func (c *contest) remember(t *results.Trial) {
	if c.firstPair < 0 {
		c.firstPair = t.Pair
	}
	if t.Pair < c.firstPair {
		c.baseline, c.firstPair = append(make([]decision, c.firstPair-t.Pair), c.baseline...), t.Pair
	}
	if missing := t.Pair - c.firstPair + 1 - len(c.baseline); missing > 0 {
		c.baseline = append(c.baseline, make([]decision, missing)...)
	}
	c.baseline[t.Pair-c.firstPair] = decisionOf(t)
}
