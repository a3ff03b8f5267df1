package analysis

import (
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// contrast is one group minus another, on one question.
type contrast struct {
	own, other standing
	// accuracy is the difference of the best accuracies.
	ms, accuracy *Difference
	// reached is as in Matched.
	reached float64
}

// standing is one side of a contrast: its time and accuracy where the two are compared, and its best accuracy.
type standing struct {
	ms, accuracy, best float64
	// at is the time for which the question Accuracy is asked, or nil for the end of the trial.
	at *engine.Time
}

// pendingVerdict is a verdict that waits for its intervals, which depend on the whole sweep.
type pendingVerdict struct {
	Where
	question Question
	baseline *contrast
	// control is nil if there is none.
	control     *contrast
	controlName string
}

// comparer sets each condition beside the baseline, one sweep point after another.
type comparer struct {
	summary  *Summary
	trials   division
	workers  int
	pending  []pendingVerdict
	families map[family][]*Difference
}

// comparison is the groups of one phase at one sweep point, with the baseline's first.
type comparison struct {
	groups []*scoredGroup
	// rescuedBy, if not nil, makes every group keep its decisions, as the baseline's always does.
	rescuedBy *string
}

// comparePoint reads the trials of a sweep point for the second time.
func (c *comparer) comparePoint(r *results.Reader, point []string, tallies []*tally) {
	var inOrder []*comparison
	byBaseline := map[groupKey]*comparison{}
	comparisonOf := func(key groupKey) *comparison { return byBaseline[groupKey{key.value, key.phase, c.summary.Baseline}] }
	for _, t := range tallies {
		if t.Answers != nil && t.Condition == c.summary.Baseline && c.isComparable(t) {
			byBaseline[t.key] = &comparison{rescuedBy: t.observer.RescuedBy}
			inOrder = append(inOrder, byBaseline[t.key])
		}
		if p := comparisonOf(t.key); p != nil && t.Answers != nil && c.isComparable(t) {
			p.groups = append(p.groups, newScoredGroup(t))
		}
	}
	eachOfPoint(r, point, func(t *results.Trial) {
		key, _ := c.trials.keyOf(t)
		if p := comparisonOf(key); p != nil && t.Scored {
			p.score(t)
		}
	})
	for _, p := range inOrder {
		c.compare(p)
	}
}

func (c *comparer) isComparable(t *tally) bool {
	if t.observer.Staircases != nil && len(c.trials.Conditions) > 1 {
		c.summary.note("No verdict for %s: a staircase shows each condition other values, so compare their thresholds.", t.Phase)
	}
	return t.observer.Staircases == nil
}

func (p *comparison) score(t *results.Trial) {
	g := p.group(t.Condition)
	if g == nil {
		return
	}
	baseline := p.groups[0]
	if g == baseline || p.rescuedBy != nil {
		g.decisions.add(t)
	}
	if g != baseline {
		g.paired.add(stimulusOf(t), baseline.decisions.of(t.Pair), decisionOf(t))
	}
	g.score(t)
}

// group is that of a condition, or nil.
func (p *comparison) group(condition string) *scoredGroup {
	i := slices.IndexFunc(p.groups, func(g *scoredGroup) bool { return g.Condition == condition })
	if i < 0 {
		return nil
	}
	return p.groups[i]
}

// blind names the control of every condition; NAME-blind is the control of NAME alone.
const blind = "blind"

// controlOf is a condition's blind control, or nil.
func (p *comparison) controlOf(condition string) *scoredGroup {
	if condition == blind || strings.HasSuffix(condition, "-"+blind) {
		return nil
	}
	if own := p.group(condition + "-" + blind); own != nil {
		return own
	}
	return p.group(blind)
}

func (c *comparer) compare(p *comparison) {
	for _, g := range p.groups {
		g.resample(c.workers)
	}
	baseline := p.groups[0]
	for _, g := range p.groups[1:] {
		g.Paired = g.paired.result(c.workers)
		c.addToFamily(g, baseline, "", g.Paired.Ms, g.Paired.Accuracy)
		for _, question := range Questions() {
			c.prepareVerdict(p, g, question)
		}
		c.noteMissingVerdicts(g, baseline)
	}
	if p.rescuedBy != nil {
		c.describeRescue(p)
	}
}

func (c *comparer) prepareVerdict(p *comparison, g *scoredGroup, question Question) {
	baseline := p.groups[0]
	v := pendingVerdict{Where: g.Where, question: question, baseline: g.contrast(baseline, question)}
	if v.baseline == nil {
		return
	}
	c.addToFamily(g, baseline, question, v.baseline.ms, v.baseline.accuracy)
	if control := p.controlOf(g.Condition); control == baseline {
		v.control, v.controlName = v.baseline, control.Condition
	} else if control != nil {
		v.control = g.contrast(control, question)
		if v.control != nil {
			v.controlName = control.Condition
			c.addToFamily(g, control, question, v.control.ms, v.control.accuracy)
		}
	}
	if m := g.matched(question); m != nil {
		m.setVersus(v)
	}
	if c.isWorthAVerdict(g, baseline, v) {
		c.pending = append(c.pending, v)
	}
}

// addToFamily takes the differences of a question, or for no question the paired ones.
func (c *comparer) addToFamily(g, other *scoredGroup, question Question, ms, accuracy *Difference) {
	add := func(d *Difference, alone quantity) {
		key := family{g.Phase, g.Condition, other.Condition, question, alone}
		if g.performances[question] != nil {
			key.quantity = timeAndAccuracy
		}
		if d != nil && d.replicates != nil {
			c.families[key] = append(c.families[key], d)
		}
	}
	add(ms, timeAlone)
	add(accuracy, accuracyAlone)
}

func (g *Group) matched(question Question) *Matched {
	for _, m := range g.Matched {
		if m.Question == question {
			return m
		}
	}
	return nil
}

func (m *Matched) setFrom(c *contrast) {
	m.Ms = c.own.ms
	m.Accuracy = c.own.accuracy
	m.BestAccuracy = c.own.best
	m.BaselineMs, m.Reached = c.other.ms, c.reached
}

func (m *Matched) setVersus(v pendingVerdict) {
	m.setFrom(v.baseline)
	m.VersusBaseline = v.baseline.ms
	if v.control != nil {
		m.Control, m.VersusControl = v.controlName, v.control.ms
	}
}

// finish follows the last sweep point. Verdicts on accuracy come after all others.
func (c *comparer) finish() {
	scopes := map[Scope]bool{}
	for _, differences := range c.families {
		setIntervals(differences)
		for _, d := range differences {
			scopes[d.SpeaksOf] = true
		}
	}
	c.summary.Intervals = describeScopes(scopes)
	var onAccuracy []Verdict
	for _, v := range c.pending {
		if v.question == Accuracy {
			onAccuracy = append(onAccuracy, v.verdict(c.summary.Baseline))
		} else {
			c.summary.Verdicts = append(c.summary.Verdicts, v.verdict(c.summary.Baseline))
		}
	}
	c.summary.Verdicts = append(c.summary.Verdicts, onAccuracy...)
}
