package analysis

import (
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// mean is a running mean.
type mean struct {
	sum float64
	n   int
}

func (m *mean) add(x float64) { m.sum, m.n = m.sum+x, m.n+1 }

func (m *mean) count(yes bool) { m.add(indicator(yes)) }

func (m *mean) value() *float64 {
	if m.n == 0 {
		return nil
	}
	return new(m.sum / float64(m.n))
}

func indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// tally is what the first reading learns of a group.
type tally struct {
	*Group
	layout *results.Layout
	// knownColumns are the measures that say whether a stimulus was known.
	knownColumns []int

	correct, best, novel, spikes mean
	hits, falseAlarms            mean
	times                        map[engine.Time]int
	decided                      int
	measures                     []mean
	stimuli                      map[string]bool
	sample                       evidenceSample
}

func tallyPoint(r *results.Reader, point []string, layout *results.Layout) (tallies []*tally) {
	var current *tally
	eachOfPoint(r, point, func(t *results.Trial) {
		if current == nil || !current.holds(t) {
			current = newTally(Where{t.Phase, point, t.Condition}, layout)
			tallies = append(tallies, current)
		}
		current.add(t)
	})
	return tallies
}

func newTally(where Where, layout *results.Layout) *tally {
	g := &tally{
		Group: &Group{Where: where, Measures: map[string]float64{}}, layout: layout,
		times: map[engine.Time]int{}, measures: make([]mean, len(layout.Measures)), stimuli: map[string]bool{},
	}
	for i, name := range layout.Measures {
		if strings.HasSuffix(name, results.KnownMeasure) {
			g.knownColumns = append(g.knownColumns, i)
		}
	}
	return g
}

func (g *tally) holds(t *results.Trial) bool { return g.Phase == t.Phase && g.Condition == t.Condition }

func (g *tally) known(t *results.Trial) bool {
	return !slices.ContainsFunc(g.knownColumns, func(i int) bool {
		value, set := t.Measures[i].Value()
		return set && value == 0
	})
}

func (g *tally) add(t *results.Trial) {
	g.Trials++
	for i := range t.Measures {
		if value, set := t.Measures[i].Value(); set && !math.IsNaN(value) && !math.IsInf(value, 0) {
			g.measures[i].add(value)
		}
	}
	if !t.Scored {
		return
	}
	if !g.stimuli[t.Stimulus] {
		g.stimuli[strings.Clone(t.Stimulus)] = true
	}
	g.correct.count(t.Correct)
	g.novel.count(t.Decision == areas.Novel)
	if named := t.Decision != "" && t.Decision != areas.Novel; g.known(t) {
		g.best.count(t.Best == t.Label)
		g.hits.count(named)
	} else {
		g.falseAlarms.count(named)
	}
	g.sample.add(t.Evidence)
	if t.Decision == "" {
		return
	}
	g.decided++
	g.times[t.DecidedAt]++
	for _, e := range slices.Backward(t.Evidence) {
		if e.At <= t.DecidedAt {
			g.spikes.add(float64(e.Spikes))
			break
		}
	}
}

func (g *tally) describe() *Group {
	for i, name := range g.layout.Measures {
		if value := g.measures[i].value(); value != nil {
			g.Measures[name] = *value
		}
	}
	if g.correct.n == 0 {
		return g.Group
	}
	g.Answers = &Answers{
		Accuracy: *g.correct.value(), BestAccuracy: g.best.value(), Spikes: g.spikes.value(), MedianMs: g.median(),
		Decided: float64(g.decided) / float64(g.correct.n), Undecided: g.correct.n - g.decided, Novel: *g.novel.value(),
	}
	if g.hits.n > 0 && g.falseAlarms.n > 0 {
		g.Answers.Detection = &Detection{g.hits.n, g.falseAlarms.n, *g.hits.value(), *g.falseAlarms.value(), zScore(g.hits) - zScore(g.falseAlarms)}
	}
	return g.Group
}

// zScore adds half a trial to each outcome (the log-linear rule), which keeps d′ finite at rates of 0 and 1.
func zScore(rate mean) float64 {
	return distuv.UnitNormal.Quantile((rate.sum + 0.5) / float64(rate.n+1))
}

func (g *tally) median() *float64 {
	var middle mean
	before := 0
	for _, time := range slices.Sorted(maps.Keys(g.times)) {
		for _, rank := range []int{(g.decided - 1) / 2, g.decided / 2} {
			if before <= rank && rank < before+g.times[time] {
				middle.add(time.Milliseconds())
			}
		}
		before += g.times[time]
	}
	return middle.value()
}
