package analysis

import "github.com/ventral-sim/ventral/scenarios/internal/statistics"

const rounding = statistics.Rounding

// family names the differences whose intervals hold all at once: one at every point of the sweep. A verdict at
// matched accuracy may rest on the time or on the accuracy, so its family has both.
type family struct {
	phase, condition, other string
	question                Question
	quantity                quantity
}

type quantity int

const (
	timeAndAccuracy quantity = iota
	timeAlone
	accuracyAlone
)

func newDifference(r statistics.Resampled, scope Scope) *Difference {
	return &Difference{Estimate: r.Estimate, resampled: r, scope: scope}
}

func (d *Difference) isResampled() bool { return d != nil && d.resampled.Replicates != nil }

// minus is the difference of two resampled means.
func (d *Difference) minus(other *Difference) *Difference {
	return newDifference(d.resampled.Minus(other.resampled), d.scope.narrower(other.scope))
}

// narrower is the scope of a difference between two groups.
func (s Scope) narrower(other Scope) Scope {
	if other == OtherStimuli {
		return other
	}
	return s
}

// setIntervals takes a family.
func setIntervals(differences []*Difference) {
	var all []statistics.Resampled
	for _, d := range differences {
		all = append(all, d.resampled)
	}
	for i, interval := range statistics.Simultaneous(all) {
		d := differences[i]
		if d.ofShares {
			interval = [2]float64{max(interval[0], -1), min(interval[1], 1)}
		}
		d.Interval, d.SpeaksOf = &interval, d.scope
		d.resampled = statistics.Resampled{}
	}
}

func (d *Difference) sign() int { return statistics.Sign(*d.Interval) }
