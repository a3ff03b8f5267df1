package analysis

import (
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

type decision struct {
	at                        engine.Time
	present, decided, correct bool
}

func decisionOf(t *results.Trial) decision {
	return decision{at: t.DecidedAt, present: true, decided: t.Decision != "", correct: t.Correct}
}

// decisionsByPair holds a group's decisions. The pairs of a phase are numbered consecutively.
type decisionsByPair struct {
	firstPair int
	decisions []decision
}

func (d *decisionsByPair) add(t *results.Trial) {
	if len(d.decisions) == 0 {
		d.firstPair = t.Pair
	}
	if t.Pair < d.firstPair {
		d.decisions = append(make([]decision, d.firstPair-t.Pair), d.decisions...)
		d.firstPair = t.Pair
	}
	if missing := t.Pair - d.firstPair + 1 - len(d.decisions); missing > 0 {
		d.decisions = append(d.decisions, make([]decision, missing)...)
	}
	d.decisions[t.Pair-d.firstPair] = decisionOf(t)
}

func (d *decisionsByPair) of(pair int) decision {
	i := pair - d.firstPair
	if i < 0 || i >= len(d.decisions) {
		return decision{}
	}
	return d.decisions[i]
}

// pairedSums holds the differences of a group's decisions from the baseline's.
type pairedSums struct {
	ms, correct      stimulusMeans
	pairs, undecided int
}

func (p *pairedSums) add(shown stimulus, baseline, own decision) {
	if !baseline.present {
		return
	}
	p.pairs++
	p.correct.add(shown, statistics.Indicator(own.correct)-statistics.Indicator(baseline.correct))
	if own.decided && baseline.decided {
		p.ms.add(shown, (own.at - baseline.at).Milliseconds())
	} else {
		p.undecided++
	}
}

func (p *pairedSums) result(workers int) *Paired {
	return &Paired{Pairs: p.pairs, Undecided: p.undecided, Ms: p.ms.resample(workers), Accuracy: p.correct.resample(workers)}
}
