package experiment

import (
	"cmp"

	"github.com/ventral-sim/ventral/areas/contour"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func (o Options) cacheFolder() string { return cmp.Or(o.LearningCache, o.Lessons) }

// keepDeprecated fills in the Segments of a trial that is replayed.
//
//nolint:staticcheck // That field is deprecated.
func (w *worker) keepDeprecated() {
	for _, r := range w.recording.recorders {
		engine.Observe(w.network.Outputs()[r.Signal], func(now engine.Time, s contour.Segment) {
			if !r.idle {
				w.trial.Segments = append(w.trial.Segments, results.Segment{At: now, Signal: r.Signal, Segment: s})
			}
		})
	}
}
