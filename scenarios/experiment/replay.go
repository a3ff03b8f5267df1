package experiment

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// Group is the trials of one phase of one variant, or of one fold of it.
type Group struct {
	Variant *scenarios.Variant
	// Cell is the Variant.
	//
	// Deprecated: Use Variant.
	Cell  *scenarios.Variant
	Phase *scenarios.Phase
	// First is the number of its first trial. Each repeat shows Stimuli stimuli.
	First, Trials, Stimuli int
	// InOrder says that a trial depends on those before it in the phase.
	InOrder bool
	// Fold counts from 1, and is 0 without cross-validation.
	Fold int

	plan *phasePlan
}

// Set is all that the phase could show, in order. It must not be changed.
func (g Group) Set() []stimuli.Stimulus { return g.plan.set }

// Shown is what one repeat shows. It must not be changed.
func (g Group) Shown() []stimuli.Stimulus { return g.plan.shown }

// Groups lists the plan's trials, in order.
func (p *Plan) Groups() (groups []Group) {
	for _, variant := range p.variants {
		for _, phase := range variant.phases {
			groups = append(groups, Group{
				Variant: variant.Variant, Cell: variant.Variant, Phase: phase.Phase, First: phase.first, Trials: phase.trials(), Stimuli: len(phase.shown),
				InOrder: variant.inOrder(phase), Fold: variant.fold, plan: phase,
			})
		}
	}
	return groups
}

func scenarioOf(folder *results.Folder) (*scenarios.Scenario, error) {
	if isOnDisk := folder.Path != ""; isOnDisk {
		return scenarios.Load(folder.Scenario(), scenarios.Options{})
	}
	file, err := folder.OpenFile(folder.Scenario())
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(file)
	if err != nil {
		return nil, err
	}
	return scenarios.Parse(text, scenarios.Options{})
}

// Reopen prepares the scenario of a results folder, and refuses if any input has changed since the run.
func Reopen(folder *results.Folder, workers int) (*Plan, error) {
	s, err := scenarioOf(folder)
	if err != nil {
		return nil, err
	}
	p, err := Prepare(s, workers)
	if err != nil {
		return nil, err
	}
	if why := folder.DiffersFrom(new(p.manifest())); why != "" {
		return nil, blame.Input("the trials of %s cannot be simulated again: %s as when it ran; restore that, or run it again", folder.Path, why)
	}
	return p, nil
}

// Replay simulates one trial again, after whatever it depends on. Just before the trial, it calls attach, which may
// observe the network. If limit is not 0, the trial ends by then.
func (p *Plan) Replay(ctx context.Context, trial int, limit engine.Time, attach func(*scenarios.Variant, *scenarios.Network)) (*results.Trial, error) {
	return p.replay(ctx, trial, limit, func(w *worker) {
		w.recording.spool = nil
		w.keepDeprecated()
		attach(w.variant.Variant, w.network)
	})
}

// ReplayUnrecorded is Replay without what the scenario records, which might not fit in memory.
func (p *Plan) ReplayUnrecorded(ctx context.Context, trial int, limit engine.Time, attach func(*scenarios.Variant, *scenarios.Network)) (*results.Trial, error) {
	return p.replay(ctx, trial, limit, func(w *worker) {
		w.recording.muted = true
		attach(w.variant.Variant, w.network)
	})
}

func (p *Plan) replay(ctx context.Context, trial int, limit engine.Time, attach func(*worker)) (*results.Trial, error) {
	i := slices.IndexFunc(p.variants, func(c *variantPlan) bool { return trial < c.span().end })
	if i < 0 || trial < 0 {
		return nil, blame.Input("there is no trial %d; trials.csv has 0 to %d", trial, p.trials-1)
	}
	variant, r := p.variants[i], p.newRunner(Options{Replays: true})
	w, err := r.newWorker(variant)
	if err != nil {
		return nil, err
	}
	phases := variant.phases
	if learning := variant.LearningPhases(); learning > 0 && trial < phases[learning-1].span().end {
		err = w.begin()
	} else {
		phases = phases[learning:]
		err = r.learn(ctx, w)
	}
	for ; err == nil; phases = phases[1:] {
		phase := phases[0]
		for k := 0; k < min(phase.trials(), trial-phase.first) && err == nil && variant.inOrder(phase); k++ {
			_, err = w.run(phase, k)
			err = cmp.Or(err, ctx.Err())
		}
		if err == nil && trial < phase.span().end {
			attach(w)
			w.limit = limit
			t, err := w.run(phase, trial-phase.first)
			if err != nil {
				return nil, err
			}
			return variant.place(t, phase, trial-phase.first), nil
		}
		if err == nil && phase.Learn != scenarios.Frozen {
			err = w.network.Consolidate()
		}
	}
	return nil, err
}
