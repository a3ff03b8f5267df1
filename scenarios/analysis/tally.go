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

// tally is what the first reading learns of a group.
type tally struct {
	*Group
	layout   *results.Layout
	observer results.Observer
	// knownColumns are the measures that say whether a stimulus was known.
	knownColumns []int

	correct, best, novel, spikes mean
	hits, falseAlarms            mean
	times                        map[engine.Time]int
	decided                      int
	measures                     []mean
	knownStimuli, novelStimuli   stratum
	// led counts the known stimuli's trials by the label that led at the end.
	led    map[string]int
	sample evidenceSample
	// earlyDecisions and earlyEvidence count the trials that had one before the scored stimulus could arrive.
	earlyDecisions, earlyEvidence int
}

func tallyPoint(r *results.Reader, point []string, m *results.Manifest) (tallies []*tally) {
	var current *tally
	eachOfPoint(r, point, func(t *results.Trial) {
		if current == nil || !current.holds(t) {
			current = newTally(Where{t.Phase, point, t.Condition}, m)
			tallies = append(tallies, current)
		}
		current.add(t)
	})
	return tallies
}

func newTally(where Where, m *results.Manifest) *tally {
	layout := &m.Layout
	g := &tally{
		Group: &Group{Where: where, Measures: map[string]float64{}}, layout: layout, observer: observerOf(m, where),
		times: map[engine.Time]int{}, measures: make([]mean, len(layout.Measures)),
		knownStimuli: stratum{}, novelStimuli: stratum{}, led: map[string]int{},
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
	g.correct.count(t.Correct)
	g.novel.count(t.Decision == areas.Novel)
	named := t.Decision != "" && t.Decision != areas.Novel
	if g.known(t) {
		g.knownStimuli.add(stimulusOf(t))
		g.led[strings.Clone(t.Best)]++
		g.best.count(t.Best == t.Label)
		g.hits.count(named)
	} else {
		g.novelStimuli.add(stimulusOf(t))
		g.falseAlarms.count(named)
	}
	readable := from(t.Evidence, g.observer.Earliest)
	g.sample.add(readable)
	if len(readable) > 0 && readable[0].At < g.observer.Arrival {
		g.earlyEvidence++
	}
	if t.Decision != "" {
		g.addDecision(t)
	}
}

func (g *tally) addDecision(t *results.Trial) {
	g.decided++
	if t.DecidedAt < g.observer.Arrival {
		g.earlyDecisions++
	}
	g.times[t.DecidedAt]++
	if seen := upTo(t.Evidence, t.DecidedAt); len(seen) > 0 {
		g.spikes.add(float64(seen[len(seen)-1].Spikes))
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
		g.Answers.Detection = &Detection{g.hits.n, g.falseAlarms.n, *g.hits.value(), *g.falseAlarms.value(), dPrime(g.hits, g.falseAlarms)}
	}
	return g.Group
}

// dPrime is z(hits) − z(false alarms). The correction of zScore is larger for the fewer trials, so by itself it can
// make a difference that the rates do not have; d′ is then 0.
func dPrime(hits, falseAlarms mean) float64 {
	d := zScore(hits) - zScore(falseAlarms)
	if d*(*hits.value()-*falseAlarms.value()) <= 0 {
		return 0
	}
	return d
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

// chance is the accuracy, on known stimuli, of the same final labels dealt to the trials at random. Where only one
// label is shown, that would be the accuracy itself, so it is 0.
func (g *tally) chance() float64 {
	shown := map[string]int{}
	for each, trials := range g.knownStimuli {
		shown[each.label] += trials
	}
	if len(shown) == 1 {
		return 0
	}
	agreeing := 0
	for label, trials := range shown {
		agreeing += trials * g.led[label]
	}
	return float64(agreeing) / float64(g.best.n) / float64(g.best.n)
}
