package experiment

import (
	"context"
	"slices"

	"go.uber.org/zap"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	// mostShared bounds the learning that is remembered, and mostSharedRows the rows of each.
	mostShared     = 8
	mostSharedRows = 250_000
	bytesPerRow    = 64
)

// learning is the outcome of a variant's opening learning phases, for later variants that would repeat them exactly.
type learning struct {
	key    string
	used   map[string]bool
	trials []results.Trial
	rows   int
	// states may be shared as they are; if the variant went on to change them, saved holds a copy instead.
	states map[string]areas.State
	saved  *brain
}

// learn brings a variant's first worker to the end of its opening learning phases.
func (r *runner) learn(ctx context.Context, w *worker) error {
	variant := w.variant
	if known := slices.IndexFunc(r.remembered, func(l *learning) bool { return variant.learningKey(l.used) == l.key }); known >= 0 {
		l := r.remembered[known]
		r.remembered = slices.Insert(slices.Delete(r.remembered, known, known+1), 0, l)
		r.Log.Info("sharing an earlier variant's learning", zap.Int("trials", len(l.trials)))
		return r.recall(ctx, w, l)
	}
	if l := r.cachedLearningOf(variant); l != nil {
		r.Log.Info("using cached learning", zap.Int("trials", len(l.trials)))
		return r.recall(ctx, w, l)
	}
	remember := variant.LearningPhases() > 0 && (variant.span().end < r.wanted.end || r.Replays)
	l, err := r.study(ctx, w, remember)
	if err != nil || !remember || l.rows > mostSharedRows {
		return err
	}
	l.key = variant.learningKey(l.used)
	if changesState(w) {
		l.saved, err = newBrain(variant.Variant, w.network)
		if err != nil {
			return nil //nolint:nilerr // What cannot be copied is learned again, as it would be in a run of this variant alone.
		}
	} else {
		l.states = w.network.States()
	}
	r.remembered = slices.Insert(r.remembered[:min(len(r.remembered), mostShared-1)], 0, l)
	return err
}

// begin gives a fresh worker the state that its variant starts from.
func (w *worker) begin() error {
	if w.variant.brain != nil {
		if err := w.variant.brain.restore(w.network); err != nil {
			return err
		}
	}
	return w.network.Consolidate()
}

// study runs a variant's opening learning phases. The outcome is empty unless it is to be remembered.
func (r *runner) study(ctx context.Context, w *worker, remember bool) (*learning, error) {
	l := &learning{used: map[string]bool{}}
	var keep func(*worker)
	if remember {
		keep = l.keep
	}
	err := w.begin()
	for i := 0; i < w.variant.LearningPhases() && err == nil; i++ {
		err = r.runPhase(ctx, w, w.variant.phases[i], keep)
	}
	for name, port := range w.network.Outputs() {
		l.used[name] = engine.Used(port)
	}
	return l, err
}

// keep holds a trial, as long as the learning is small enough to be remembered.
func (l *learning) keep(w *worker) {
	t := &w.trial
	if w.recording.hasSpilled() {
		l.rows += mostSharedRows
	}
	l.rows += 1 + len(t.Evidence) + len(t.Spikes) + len(t.Samples) + len(t.Rows)
	for _, p := range t.Pictures {
		l.rows += len(p.Image.Pix) / bytesPerRow
	}
	for _, a := range t.Activity {
		l.rows += 4 * len(a.Values) / bytesPerRow
	}
	if l.rows <= mostSharedRows {
		l.trials = append(l.trials, cloneTrial(*t))
	}
}

// changesState reports whether anything after a variant's opening learning phases may change what they learned.
func changesState(w *worker) bool {
	learns := func(p *phasePlan) bool { return p.Learn != scenarios.Frozen }
	return w.variant.carries() || slices.ContainsFunc(w.variant.phases[w.variant.LearningPhases():], learns)
}

// recall writes the trials of shared learning as this variant's, and gives the worker what was learned.
func (r *runner) recall(ctx context.Context, w *worker, l *learning) (err error) {
	for _, phase := range w.variant.phases[:w.variant.LearningPhases()] {
		err := r.inBlocks(ctx, []*worker{w}, phase.span().within(r.wanted), func(_ *worker, trial int, block *results.Block) error {
			block.Add(&r.layout, w.variant.place(&l.trials[trial-w.variant.span().first], phase, trial-phase.first))
			return nil
		})
		if err != nil {
			return err
		}
	}
	saved := l.saved
	if saved == nil {
		share(w.network, l.states)
		if !changesState(w) {
			return nil
		}
		saved, err = newBrain(w.variant.Variant, w.network)
		if err != nil {
			return err
		}
	}
	if err := saved.restore(w.network); err != nil {
		return err
	}
	return w.network.Consolidate()
}
