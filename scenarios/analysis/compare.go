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
	// baseline is the contrast with the condition baselineName, which may be a rival.
	baseline     *contrast
	baselineName string
	// control is nil if there is none.
	control     *contrast
	controlName string
}

// comparer sets each condition beside the baseline and the rivals, one sweep point after another.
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

// controlOf is a condition's blind control, or nil. A rival has no feedback that could be made blind.
func (p *comparison) controlOf(g *scoredGroup) *scoredGroup {
	if g.Condition == blind || strings.HasSuffix(g.Condition, "-"+blind) {
		return nil
	}
	if own := p.group(g.Condition + "-" + blind); own != nil || g.declared.Rival {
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
		g.Paired.SharedBound = g.sharesBoundWith(baseline.tally)
		c.addToFamily(g, baseline, "", g.Paired.Ms, g.Paired.Accuracy)
		c.setBeside(g, baseline, p.controlOf(g))
	}
	for _, rival := range p.groups[1:] {
		for i := 0; i < len(p.groups) && rival.declared.Rival; i++ {
			if g := p.groups[i]; g != rival {
				c.setBeside(g, rival, nil)
			}
		}
	}
	if p.rescuedBy != nil {
		c.describeRescue(p)
	}
}

// setBeside prepares a group's verdicts beside another. The control may be nil.
func (c *comparer) setBeside(g, other, control *scoredGroup) {
	for _, question := range Questions() {
		v := pendingVerdict{Where: g.Where, question: question, baseline: c.contrast(g, other, question), baselineName: other.Condition}
		if v.baseline == nil {
			continue
		}
		if control == other {
			v.control = v.baseline
		} else if control != nil {
			v.control = c.contrast(g, control, question)
		}
		if v.control != nil {
			v.controlName = control.Condition
		}
		if m := g.matched(question); m != nil && other.Condition == c.summary.Baseline {
			m.setVersus(v)
		}
		if c.isWorthAVerdict(g, other, v) {
			c.pending = append(c.pending, v)
		}
	}
	c.noteMissingVerdicts(g, other)
}

// contrast is nil unless both groups can answer the question. Its intervals come when the sweep is over.
func (c *comparer) contrast(g, other *scoredGroup, question Question) *contrast {
	difference := g.contrast(other, question)
	if difference != nil {
		c.addToFamily(g, other, question, difference.ms, difference.accuracy)
	}
	return difference
}

// addToFamily takes the differences of a question, or for no question the paired ones.
func (c *comparer) addToFamily(g, other *scoredGroup, question Question, ms, accuracy *Difference) {
	add := func(d *Difference, alone quantity) {
		key := family{g.Phase, g.Condition, other.Condition, question, alone}
		if g.performances[question] != nil {
			key.quantity = timeAndAccuracy
		}
		if d.isResampled() {
			c.families[key] = append(c.families[key], d)
		}
	}
	if accuracy != nil {
		accuracy.ofShares = true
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
			onAccuracy = append(onAccuracy, v.verdict())
		} else {
			c.summary.Verdicts = append(c.summary.Verdicts, v.verdict())
		}
	}
	c.summary.Verdicts = append(c.summary.Verdicts, onAccuracy...)
}
