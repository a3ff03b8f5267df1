package analysis

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func (s *Summary) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
}

// name words a group: "feedback at probe.noise 0.1 in test".
func (s *Summary) name(w Where) string {
	if s.PointName(w.Point) == "" {
		return w.Condition + " in " + w.Phase
	}
	return w.Condition + " at " + s.PointName(w.Point) + " in " + w.Phase
}

func (s *Summary) noteNothingToCompare(folder *results.Folder) {
	switch {
	case !slices.ContainsFunc(s.Groups, func(g *Group) bool { return g.Answers != nil }):
		s.NothingToCompare = "Nothing to compare: no trial was answered. Name an area under answer, and show it stimuli in a phase that does not learn."
	case len(folder.Conditions) == 1:
		s.NothingToCompare = "Nothing to compare: there is one condition. Add another under conditions."
	case !folder.Evidence:
		s.note("No verdict: times at one threshold can mislead, and matching accuracy takes evidence.csv. Run with evidence: true.")
	}
	if s.NothingToCompare != "" {
		s.note("%s", s.NothingToCompare)
	}
}

// noteMissingVerdicts says why a question that the trials seem to ask has no verdict.
func (c *comparer) noteMissingVerdicts(g, baseline *scoredGroup) {
	if !c.trials.Evidence {
		return
	}
	if g.observer.EndsAtAnswer || baseline.observer.EndsAtAnswer {
		c.summary.note("Trials of %s end with the answer, so a verdict cannot tell what a more patient observer would have seen.", g.Phase)
	}
	for _, side := range []*scoredGroup{g, baseline} {
		if side.which == nil {
			c.summary.note("No verdict for %s: %s.", c.summary.name(g.Where), side.whyUnscored())
			return
		}
	}
	for _, side := range []*scoredGroup{g, baseline} {
		if side.novelty == nil && len(side.novelStimuli) > 0 {
			c.summary.note("No verdict on known or novel for %s: it takes %d stimuli or more that are novel, and %s has %d.",
				c.summary.name(g.Where), fewestStimuli, side.Condition, len(side.novelStimuli))
			return
		}
	}
}

func (g *scoredGroup) whyUnscored() string {
	switch {
	case len(g.knownStimuli) == 0:
		return "none of its labels was studied in " + g.Condition
	case len(g.knownStimuli) < fewestStimuli:
		return fmt.Sprintf("it takes %d stimuli or more whose labels were studied, and %s has %d", fewestStimuli, g.Condition, len(g.knownStimuli))
	case g.decided == 0:
		return "nothing was answered in " + g.Condition + ", as when a link is cut or trials end too soon"
	}
	return "the answering area of " + g.Condition + " sent no evidence"
}

// isWorthAVerdict is false if neither side was ever right. It also notes when both sides only guess, since the time
// of a guess can differ too.
func (c *comparer) isWorthAVerdict(g, baseline *scoredGroup, v pendingVerdict) bool {
	name := c.summary.name(g.Where)
	if v.baseline.own.best == 0 && v.baseline.other.best == 0 {
		if v.baseline.own.at == nil {
			c.summary.note("No verdict for %s: %s was never right, and nor was this. Were its objects studied, and are the pictures more than black?", name, baseline.Condition)
		} else {
			c.summary.note("No verdict on accuracy for %s: %s was never right at %s, and nor was this. Does any evidence come by then?", name, baseline.Condition, v.baseline.own.at)
		}
		return false
	}
	if v.question != Accuracy && g.guesses(v.question) && baseline.guesses(v.question) {
		c.summary.note("Asked %q, neither %s nor %s does reliably better than guessing, so their times say little.", v.question.Asked(), name, baseline.Condition)
	}
	return true
}

// earlyAnswers holds the groups that answered before the scored stimulus could have reached the answering area.
type earlyAnswers struct{ decisions, evidence []earlyGroup }

type earlyGroup struct {
	Where
	arrival    engine.Time
	trials, of int
}

func (e *earlyAnswers) add(t *tally) {
	if t.earlyDecisions > 0 {
		e.decisions = append(e.decisions, earlyGroup{t.Where, t.observer.start + t.observer.Arrival, t.earlyDecisions, t.correct.N})
	}
	if t.earlyEvidence > 0 {
		e.evidence = append(e.evidence, earlyGroup{t.Where, t.observer.start + t.observer.Arrival, t.earlyEvidence, t.correct.N})
	}
}

func (e *earlyAnswers) warnings(s *Summary) (all []string) {
	warn := func(groups []earlyGroup, what, cure string) {
		if len(groups) == 0 {
			return
		}
		g, others := groups[0], ""
		if len(groups) > 1 {
			others = fmt.Sprintf(" (and some in %d more groups)", len(groups)-1)
		}
		all = append(all, fmt.Sprintf("%d of %d trials of %s%s %s before %s, when the scored stimulus can first reach the answering area; "+cure,
			g.trials, g.of, s.name(g.Where), others, what, g.arrival))
	}
	warn(e.decisions, "are decided", "those decisions are about something else, such as a prime, so make the area wait until %[6]s or later")
	warn(e.evidence, "have evidence", "a verdict's rules may answer by it, so set observer.earliest to %[6]s or later")
	return all
}
