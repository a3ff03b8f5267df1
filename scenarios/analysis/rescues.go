package analysis

import "github.com/ventral-sim/ventral/scenarios/internal/statistics"

// Rescue sorts the pairs of one phase by whether a condition and the baseline decided rightly. Sorting by the outcome
// favours the condition on the rescued pairs by construction, so only the other conditions and the times are news.
type Rescue struct {
	Where
	// Rescued pairs are right in the condition alone, and Spoiled ones in the baseline alone.
	Rescued     PairSort `json:"rescued"`
	RightInBoth PairSort `json:"right_in_both"`
	Spoiled     PairSort `json:"spoiled"`
	WrongInBoth PairSort `json:"wrong_in_both"`
}

// PairSort is some of the pairs, and how each condition did on them.
type PairSort struct {
	Pairs      int             `json:"pairs"`
	Conditions []PairDecisions `json:"conditions"`
}

// PairDecisions is one condition's decisions on some pairs. Either figure is nil if it has no trial to go by.
type PairDecisions struct {
	Condition string   `json:"condition"`
	Accuracy  *float64 `json:"accuracy"`
	MeanMs    *float64 `json:"mean_decision_ms"`
}

// describeRescue follows the last trial of a comparison whose groups have all kept their decisions.
func (c *comparer) describeRescue(p *comparison) {
	baseline, rescuer := p.groups[0], p.group(*p.rescuedBy)
	if rescuer == nil || rescuer == baseline {
		c.summary.note("No pairs were sorted, since observer.rescued_by names %q, which was not run beside the baseline.", *p.rescuedBy)
		return
	}
	sortOf := func(baselineRight, rescuerRight bool) PairSort {
		var pairs []int
		for i, before := range baseline.decisions.decisions {
			pair := baseline.decisions.firstPair + i
			after := rescuer.decisions.of(pair)
			if before.present && after.present && before.correct == baselineRight && after.correct == rescuerRight {
				pairs = append(pairs, pair)
			}
		}
		sort := PairSort{Pairs: len(pairs)}
		for _, g := range p.groups {
			sort.Conditions = append(sort.Conditions, g.onPairs(pairs))
		}
		return sort
	}
	c.summary.Rescues = append(c.summary.Rescues, Rescue{
		Where: rescuer.Where, Rescued: sortOf(false, true), RightInBoth: sortOf(true, true), Spoiled: sortOf(true, false), WrongInBoth: sortOf(false, false),
	})
}

func (g *scoredGroup) onPairs(pairs []int) PairDecisions {
	var right, ms statistics.Mean
	for _, pair := range pairs {
		d := g.decisions.of(pair)
		if d.present {
			right.Count(d.correct)
		}
		if d.decided {
			ms.Add(d.at.Milliseconds())
		}
	}
	return PairDecisions{g.Condition, right.Defined(), ms.Defined()}
}
