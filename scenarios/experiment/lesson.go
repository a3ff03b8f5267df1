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
	// mostLessons bounds the lessons remembered, and mostLessonRows the rows of each.
	mostLessons    = 8
	mostLessonRows = 250_000
	bytesPerRow    = 64
)

// lesson is the outcome of a cell's opening learning phases, for later cells that would repeat them exactly.
type lesson struct {
	key    string
	sent   map[string]bool
	trials []results.Trial
	rows   int
	// states may be shared as they are; if the cell went on to change them, saved holds a copy instead.
	states map[string]areas.State
	saved  *brain
}

// learn brings a cell's first worker to the end of its opening learning phases.
func (r *runner) learn(ctx context.Context, w *worker) error {
	cell := w.cell
	if known := slices.IndexFunc(r.lessons, func(l *lesson) bool { return cell.LessonsKey(l.sent) == l.key }); known >= 0 {
		l := r.lessons[known]
		r.lessons = slices.Insert(slices.Delete(r.lessons, known, known+1), 0, l)
		r.Log.Info("sharing an earlier cell's learning", zap.Int("trials", len(l.trials)))
		return r.recall(ctx, w, l)
	}
	if l := r.storedLesson(cell); l != nil {
		r.Log.Info("using a stored lesson", zap.Int("trials", len(l.trials)))
		return r.recall(ctx, w, l)
	}
	remember := cell.Lessons() > 0 && (cell.span().end < r.wanted.end || r.Replays)
	l, err := r.study(ctx, w, remember)
	if err != nil || !remember || l.rows > mostLessonRows {
		return err
	}
	l.key = cell.LessonsKey(l.sent)
	if changesState(w) {
		l.saved, err = newBrain(cell.Cell, w.network)
		if err != nil {
			return nil //nolint:nilerr // What cannot be copied is learned again, as it would be in a run of this cell alone.
		}
	} else {
		l.states = w.network.States()
	}
	r.lessons = slices.Insert(r.lessons[:min(len(r.lessons), mostLessons-1)], 0, l)
	return err
}

// begin gives a fresh worker the state that its cell starts from.
func (w *worker) begin() error {
	if w.cell.brain != nil {
		if err := w.cell.brain.restore(w.network); err != nil {
			return err
		}
	}
	return w.network.Consolidate()
}

// study runs a cell's opening learning phases. The lesson is empty unless it is to be remembered.
func (r *runner) study(ctx context.Context, w *worker, remember bool) (*lesson, error) {
	l := &lesson{sent: map[string]bool{}}
	var keep func(*results.Trial)
	if remember {
		keep = l.keep
	}
	err := w.begin()
	for i := 0; i < w.cell.Lessons() && err == nil; i++ {
		err = r.runPhase(ctx, w, w.cell.phases[i], keep)
	}
	for name, port := range w.network.Outputs() {
		l.sent[name] = engine.Used(port)
	}
	return l, err
}

// keep holds a trial, as long as the lesson is small enough to be remembered.
func (l *lesson) keep(t *results.Trial) {
	l.rows += 1 + len(t.Evidence) + len(t.Spikes) + len(t.Samples) + len(t.Segments)
	for _, p := range t.Pictures {
		l.rows += len(p.Image.Pix) / bytesPerRow
	}
	if l.rows <= mostLessonRows {
		l.trials = append(l.trials, cloneTrial(*t))
	}
}

// changesState reports whether anything after a cell's opening learning phases may change what they learned.
func changesState(w *worker) bool {
	learns := func(p *phasePlan) bool { return p.Learn != scenarios.Frozen }
	return w.cell.carries() || slices.ContainsFunc(w.cell.phases[w.cell.Lessons():], learns)
}

// recall writes a lesson's trials as this cell's, and gives the worker what was learned.
func (r *runner) recall(ctx context.Context, w *worker, l *lesson) (err error) {
	for _, phase := range w.cell.phases[:w.cell.Lessons()] {
		err := r.inBlocks(ctx, []*worker{w}, phase.span().within(r.wanted), func(_ *worker, trial int, block *results.Block) error {
			block.Add(&r.layout, w.cell.place(&l.trials[trial-w.cell.span().first], phase, trial-phase.first))
			return nil
		})
		if err != nil {
			return err
		}
	}
	saved := l.saved
	if saved == nil {
		if share(w.network, l.states); !changesState(w) {
			return nil
		}
		if saved, err = newBrain(w.cell.Cell, w.network); err != nil {
			return err
		}
	}
	if err := saved.restore(w.network); err != nil {
		return err
	}
	return w.network.Consolidate()
}
