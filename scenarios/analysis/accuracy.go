package analysis

import (
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// accuracySums gathers, over a group's known stimuli, whether the right label leads at one time, and since when the
// evidence has stood so.
type accuracySums struct {
	at        *engine.Time // Nil for the end of the trial.
	right, ms stimulusMeans
}

// add counts a trial without evidence as wrong, and as taking until the time given, or else until last.
func (a *accuracySums) add(t *results.Trial, last engine.Time) {
	seen := t.Evidence
	if a.at != nil {
		seen = upTo(seen, *a.at)
		last = *a.at
	}
	right := false
	if len(seen) > 0 {
		right = seen[len(seen)-1].Label == t.Expected()
		last = seen[len(seen)-1].At
	}
	a.right.add(stimulusOf(t), statistics.Indicator(right))
	a.ms.add(stimulusOf(t), last.Milliseconds())
}

// reading is a group's answer to the question Accuracy.
type reading struct {
	at        *engine.Time
	right, ms *Difference
}

// result is nil if there were too few stimuli.
func (a *accuracySums) result(workers int) *reading {
	right := a.right.resample(workers)
	if !right.isResampled() {
		return nil
	}
	return &reading{at: a.at, right: right, ms: a.ms.resample(workers)}
}

func (r *reading) standing() standing {
	return standing{ms: r.ms.Estimate, accuracy: r.right.Estimate, best: r.right.Estimate, at: r.at}
}

func (r *reading) contrast(other *reading) *contrast {
	return &contrast{own: r.standing(), other: other.standing(), ms: r.ms.minus(other.ms), accuracy: r.right.minus(other.right)}
}
