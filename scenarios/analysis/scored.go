package analysis

import "github.com/ventral-sim/ventral/scenarios/results"

// The strata of the questions of known or novel.
const (
	knownStratum = iota
	novelStratum
)

// scoredGroup is what the second reading gathers of a group.
type scoredGroup struct {
	*tally
	paired    pairedSums
	decisions decisionsByPair
	// which and novelty are nil if the trials cannot answer their questions.
	which, novelty *scoreTable
	accuracySums   accuracySums

	performances map[Question]*performance
	reading      *reading
}

func newScoredGroup(t *tally) *scoredGroup {
	g := &scoredGroup{tally: t, accuracySums: accuracySums{at: t.observer.AccuracyAt}, performances: map[Question]*performance{}}
	if rules := t.sample.rules(); rules != nil {
		g.which = newScoreTable(rules, t.knownStimuli)
		g.novelty = newScoreTable(rules, t.knownStimuli, t.novelStimuli)
	}
	return g
}

func (g *scoredGroup) score(t *results.Trial) {
	known, shown := g.known(t), stimulusOf(t)
	evidence := from(t.Evidence, g.observer.Earliest)
	if g.which != nil && known {
		g.which.add(knownStratum, shown, evidence, func(e *results.Evidence, _ bool) bool { return e.Label == t.Expected() })
		g.accuracySums.add(t, g.sample.last)
	}
	if g.novelty != nil {
		stratum := novelStratum
		if known {
			stratum = knownStratum
		}
		g.novelty.add(stratum, shown, evidence, func(_ *results.Evidence, reached bool) bool { return reached == known })
	}
}

// resample follows the last trial. It gives the group an entry of Matched for each question that it can answer, as
// if it were matched with itself.
func (g *scoredGroup) resample(workers int) {
	g.reading = g.accuracySums.result(workers)
	for _, table := range []*scoreTable{g.which, g.novelty} {
		if table != nil {
			table.dropRepeats()
		}
	}
	g.addPerformance(WhichLabel, g.which, margin, workers)
	g.addPerformance(KnownByStrength, g.novelty, strength, workers)
	g.addPerformance(Known, g.novelty, margin, workers)
}

func (g *scoredGroup) addPerformance(question Question, table *scoreTable, last variable, workers int) {
	if table == nil {
		return
	}
	rules := table.columns[last]
	p := &performance{curves: table.heldOutCurves(rules, workers), origin: table.origin(), units: table.units}
	g.performances[question] = p
	m := &Matched{Question: question, Silent: table.silent}
	m.Curve, m.CurveIntervals = table.curve(rules)
	m.setFrom(p.match(p))
	g.Matched = append(g.Matched, m)
}

// contrast sets the group beside another on a question. It is nil unless both can answer it.
func (g *scoredGroup) contrast(other *scoredGroup, question Question) *contrast {
	switch {
	case question == Accuracy && g.reading != nil && other.reading != nil:
		return g.reading.contrast(other.reading)
	case g.performances[question] != nil && other.performances[question] != nil:
		return g.performances[question].match(other.performances[question])
	}
	return nil
}

// guesses reports whether the best rule for a question is not reliably better than answers that ignore the stimulus.
func (g *scoredGroup) guesses(question Question) bool {
	chance := 0.5
	if question == WhichLabel {
		chance = g.chance()
	}
	return !g.performances[question].exceeds(chance)
}
