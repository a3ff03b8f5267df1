package scoring

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

// The measures of behaviour, in the order in which they are calculated.
func behaviourMeasures() []string {
	return []string{"accuracy_r", "rt_r", "confusions_r", "error_consistency"}
}

// correlations are the first three measures. Weights are by picture.
func (s *items) correlations(a, b observer, weights []float64) []float64 {
	accuracy, time := make(statistics.Pairs, len(s.cells)), make(statistics.Pairs, len(s.cells))
	for i, item := range s.all {
		accuracy.Add(item.cell, a[i].right.Value(), b[i].right.Value(), weights[item.picture])
		time.Add(item.cell, a[i].ms.Value(), b[i].ms.Value(), weights[item.picture])
	}
	return []float64{accuracy.Correlation(), time.Correlation(), s.confusions(a, b, weights)}
}

// confusions correlates the shares of each wrong response to each right one, over the items that both answered.
func (s *items) confusions(a, b observer, weights []float64) float64 {
	type matrixRow struct {
		cell, expected int
		weight         float64
		a, b           []float64
	}
	var rows []*matrixRow
	places := make([]*matrixRow, len(s.cells)*len(s.responses))
	for i, item := range s.all {
		if a[i].right.N == 0 || b[i].right.N == 0 {
			continue
		}
		expected, weight := s.expected[item.picture], weights[item.picture]
		place := item.cell*len(s.responses) + expected
		if places[place] == nil {
			places[place] = &matrixRow{item.cell, expected, 0, make([]float64, len(s.responses)), make([]float64, len(s.responses))}
			rows = append(rows, places[place])
		}
		row := places[place]
		row.weight += weight
		for _, response := range a[i].errors {
			row.a[response] += weight / float64(a[i].right.N)
		}
		for _, response := range b[i].errors {
			row.b[response] += weight / float64(b[i].right.N)
		}
	}
	shares := make(statistics.Pairs, len(s.cells))
	for _, row := range rows {
		for response := range s.responses {
			if response != row.expected && len(s.responses) > 2 { // With two, the errors say no more than the accuracy.
				shares.Add(row.cell, row.a[response]/row.weight, row.b[response]/row.weight, 1)
			}
		}
	}
	return shares.Correlation()
}

// accuracies is an observer's accuracy on each item, or NaN, and its number of trials.
type accuracies struct{ share, trials []float64 }

func accuraciesOf(o observer) (a accuracies) {
	for _, own := range o {
		a.share = append(a.share, own.right.Value())
		a.trials = append(a.trials, float64(own.right.N))
	}
	return a
}

// addConsistency adds κ within each cell. Each trial of the subject is set beside all the other's of that item.
func (s *items) addConsistency(mean *statistics.Mean, subject, other accuracies, weights []float64) {
	type sums struct{ weight, subject, other, both float64 }
	cells := make([]sums, len(s.cells))
	for i, item := range s.all {
		if both := subject.share[i] * other.share[i]; !math.IsNaN(both) {
			cell, weight := &cells[item.cell], weights[item.picture]*subject.trials[i]
			cell.weight += weight
			cell.subject += weight * subject.share[i]
			cell.other += weight * other.share[i]
			cell.both += weight * both
		}
	}
	for _, c := range cells {
		mean.Add(statistics.Kappa(c.subject/c.weight, c.other/c.weight, c.both/c.weight))
	}
}

// scorer holds what all the observers that are scored share.
type scorer struct {
	*items
	everyone observer
	each     []accuracies
	sample   *statistics.Sample
}

func newScorer(s *items) *scorer {
	c := &scorer{items: s, everyone: make(observer, len(s.all)), sample: statistics.SampleOf(s.pictures)}
	for _, subject := range s.subjects {
		c.everyone.join(subject)
		c.each = append(c.each, accuraciesOf(subject))
	}
	return c
}

func (c *scorer) score(model observer) []statistics.Resampled {
	own := accuraciesOf(model)
	return resample(c.sample, func(weights []float64) []float64 {
		var consistency statistics.Mean
		for _, subject := range c.each {
			c.addConsistency(&consistency, subject, own, weights)
		}
		return append(c.correlations(model, c.everyone, weights), consistency.Value())
	})
}

// ceilings are NaN for one subject. For the correlations they are those between random halves of the subjects,
// stepped up to their whole number (Spearman–Brown). For consistency it is the mean over pairs of subjects.
func (c *scorer) ceilings() (all []float64) {
	const splits = 100
	var halves [3]statistics.Mean
	even := c.sample.EvenWeights()
	random := engine.Seed(0).For("halves").Rand()
	for range splits {
		half := [2]observer{make(observer, len(c.all)), make(observer, len(c.all))}
		for i, subject := range random.Perm(len(c.subjects)) {
			half[i%2].join(c.subjects[subject])
		}
		for measure, r := range c.correlations(half[0], half[1], even) {
			halves[measure].Add(r)
		}
	}
	for _, r := range halves {
		all = append(all, 2*r.Value()/(1+math.Abs(r.Value())))
	}
	var consistency statistics.Mean
	for i, subject := range c.each {
		for _, other := range c.each[:i] {
			c.addConsistency(&consistency, subject, other, even)
		}
	}
	return append(all, consistency.Value())
}
