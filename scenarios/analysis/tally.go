package analysis

import (
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/internal/synopsis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// tally is what the first reading learns of a group.
type tally struct {
	*Group
	key      groupKey
	layout   *results.Layout
	observer observer
	declared synopsis.Condition
	// knownColumns are the measures that say whether a stimulus was known.
	knownColumns []int

	correct, best, novel, spikes statistics.Mean
	hits, falseAlarms            statistics.Mean
	views, numbers, work         statistics.Mean
	// strength is that of the evidence while the right label leads.
	strength                   statistics.Mean
	times                      timeCounts
	decided                    int
	measures                   []statistics.Mean
	knownStimuli, novelStimuli stratum
	// expected and led count the known stimuli's trials by their right answer, and by the one that led at the end.
	expected, led       map[string]int
	right, rightLed, ms stimulusMeans
	task                taskTally
	// fitted is where its decisions go, if a function is fitted to them.
	fitted *functionData
	sample evidenceSample
	// earlyDecisions and earlyEvidence count the trials that had one before the scored stimulus could arrive.
	earlyDecisions, earlyEvidence int
}

func newTally(key groupKey, point []string, m *results.Manifest) *tally {
	layout, where := &m.Layout, Where{key.phase, point, key.condition}
	g := &tally{
		Group: &Group{Where: where, Measures: map[string]float64{}}, key: key, layout: layout, observer: observerOf(m, where), declared: m.Synopsis.Condition(key.condition),
		times: timeCounts{}, measures: make([]statistics.Mean, len(layout.Measures)),
		knownStimuli: stratum{}, novelStimuli: stratum{}, expected: map[string]int{}, led: map[string]int{},
	}
	if key.value != "" {
		g.Point = append(slices.Clone(point), key.value)
	}
	g.task = newTaskTally(g.observer.Observer, layout)
	for i, name := range layout.Measures {
		if strings.HasSuffix(name, results.KnownMeasure) {
			g.knownColumns = append(g.knownColumns, i)
		}
	}
	return g
}

func (g *tally) known(t *results.Trial) bool {
	return !slices.ContainsFunc(g.knownColumns, func(i int) bool {
		value, set := t.Measures[i].Value()
		return set && value == 0
	})
}

func (g *tally) add(t *results.Trial) {
	g.Trials++
	for i := range t.Measures {
		addMeasure(&g.measures[i], t.Measures[i])
	}
	if !t.Scored {
		return
	}
	g.correct.Count(t.Correct)
	g.right.add(stimulusOf(t), statistics.Indicator(t.Correct))
	g.task.add(t)
	addMeasure(&g.views, t.Cost.Views)
	addMeasure(&g.numbers, t.Cost.Numbers)
	addMeasure(&g.work, t.Cost.Work)
	g.novel.Count(t.Decision == areas.Novel)
	named := t.Decision != "" && t.Decision != areas.Novel
	if g.known(t) {
		g.knownStimuli.add(stimulusOf(t))
		g.expected[strings.Clone(t.Expected())]++
		g.countLeader(t.Best)
		g.rightLed.add(stimulusOf(t), statistics.Indicator(t.Best == t.Expected()))
		g.best.Count(t.Best == t.Expected())
		g.hits.Count(named)
	} else {
		g.novelStimuli.add(stimulusOf(t))
		g.falseAlarms.Count(named)
	}
	readable := from(t.Evidence, g.observer.Earliest)
	g.sample.add(readable)
	for i := range readable {
		if readable[i].Label == t.Expected() {
			g.strength.Add(readable[i].Strength)
		}
	}
	if len(readable) > 0 && readable[0].At < g.observer.Arrival {
		g.earlyEvidence++
	}
	if t.Decision != "" {
		g.addDecision(t)
	}
}

// countLeader passes over answers that have not been right so far, once there are very many. A decoder's wrong answers
// are nearly all different, and say nothing of chance.
func (g *tally) countLeader(answer string) {
	const mostAnswers = 1 << 12
	if len(g.led) < mostAnswers || g.expected[answer] > 0 {
		g.led[strings.Clone(answer)]++
	}
}

func (g *tally) addDecision(t *results.Trial) {
	g.decided++
	if t.DecidedAt < g.observer.Arrival {
		g.earlyDecisions++
	}
	g.times[t.DecidedAt]++
	g.ms.add(stimulusOf(t), t.DecidedAt.Milliseconds())
	if seen := upTo(t.Evidence, t.DecidedAt); len(seen) > 0 {
		g.spikes.Add(float64(seen[len(seen)-1].Spikes))
	}
}

func (g *tally) describe() *Group {
	for i, name := range g.layout.Measures {
		if value := g.measures[i].Defined(); value != nil {
			g.Measures[name] = *value
		}
	}
	if g.correct.N == 0 {
		return g.Group
	}
	g.Answers = &Answers{
		Accuracy: g.correct.Value(), BestAccuracy: g.best.Defined(), Spikes: g.spikes.Defined(), MedianMs: g.times.median(),
		Decided: float64(g.decided) / float64(g.correct.N), Undecided: g.correct.N - g.decided, Novel: g.novel.Value(),
	}
	g.Answers.AccuracyInterval = g.right.share().Interval
	g.Answers.MeanMs = g.ms.estimate()
	if led := g.rightLed.share(); led != nil {
		g.Answers.BestInterval = led.Interval
	}
	if g.layout.Costs {
		g.Cost = &Cost{Views: g.views.Defined(), Numbers: g.numbers.Defined(), Work: g.work.Defined()}
	}
	g.task.describe(g.Group)
	if g.hits.N > 0 && g.falseAlarms.N > 0 {
		g.Answers.Detection = &Detection{g.hits.N, g.falseAlarms.N, g.hits.Value(), g.falseAlarms.Value(), dPrime(g.hits, g.falseAlarms)}
	}
	return g.Group
}

// dPrime is z(hits) − z(false alarms). The correction of zScore is larger for the fewer trials, so by itself it can
// make a difference that the rates do not have; d′ is then 0.
func dPrime(hits, falseAlarms statistics.Mean) float64 {
	d := zScore(hits) - zScore(falseAlarms)
	if d*(hits.Value()-falseAlarms.Value()) <= 0 {
		return 0
	}
	return d
}

// zScore adds half a trial to each outcome (the log-linear rule), which keeps d′ finite at rates of 0 and 1.
func zScore(rate statistics.Mean) float64 {
	return distuv.UnitNormal.Quantile((rate.Sum + 0.5) / float64(rate.N+1))
}

// timeCounts has the number of decisions at each time.
type timeCounts map[engine.Time]int

// median is in ms, and nil without any decision.
func (c timeCounts) median() *float64 {
	all := 0
	for _, n := range c {
		all += n
	}
	var middle statistics.Mean
	before := 0
	for _, time := range slices.Sorted(maps.Keys(c)) {
		for _, rank := range []int{(all - 1) / 2, all / 2} {
			if before <= rank && rank < before+c[time] {
				middle.Add(time.Milliseconds())
			}
		}
		before += c[time]
	}
	return middle.Defined()
}

// chance is the accuracy, on known stimuli, of the same final answers dealt to the trials at random. Where only one
// answer is ever right, that would be the accuracy itself, so it is 0.
func (g *tally) chance() float64 {
	if len(g.expected) == 1 {
		return 0
	}
	agreeing := 0
	for answer, trials := range g.expected {
		agreeing += trials * g.led[answer]
	}
	return float64(agreeing) / float64(g.best.N) / float64(g.best.N)
}
