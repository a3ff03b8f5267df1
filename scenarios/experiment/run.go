package experiment

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/spool"
	"github.com/ventral-sim/ventral/scenarios/internal/synopsis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Options say where results go, and who is told of progress. None is required.
type Options struct {
	// Out is the results folder. If it is empty, the results stay in memory.
	Out string
	// Version is the program's, for the manifest.
	Version string
	// Save, if not empty, is the file for all that the first variant's areas have learned by its end.
	Save string
	// Resume goes on from an earlier run of the same inputs in Out, if there is one.
	Resume bool
	// Checkpoint is the wall time after which a running trial is saved in Out, for Resume. It is also saved when the
	// context ends. With 0 it never is.
	Checkpoint time.Duration
	// Shard, if not nil, is the only share of the trials to run.
	Shard *results.Shard
	// LearningCache, if not empty, is the folder that Teach fills.
	LearningCache string
	// Lessons stands for an empty LearningCache.
	//
	// Deprecated: Use LearningCache.
	Lessons string
	// Replays says that Replay will follow, so that the last variant's learning is worth keeping too.
	Replays bool
	// Progress is called, by one goroutine at a time, with each number of further trials that are done.
	Progress func(trials int)
	Log      *zap.Logger
}

type runner struct {
	*Plan
	Options
	writer resultsWriter
	// earlier is the manifest of the run that is resumed, if there is one.
	earlier *results.Manifest
	// wanted is the trials to write. Earlier ones are run too where they change state.
	wanted  span
	stored  map[int]string
	saved   *brain
	unsaved sync.Once // Warns that trials cannot be saved.
}

// resultsWriter is a *results.Writer or a *results.Collector.
type resultsWriter interface {
	Trials() int
	Append(*results.Block) error
	Finish() (*results.Folder, error)
	Close() error
}

// Run runs all of a scenario's trials on every core, and returns the results in memory.
func Run(ctx context.Context, s *scenarios.Scenario) (*results.Folder, error) {
	plan, err := Prepare(s, runtime.GOMAXPROCS(0))
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx, Options{})
}

func (r *runner) openWriter() (resultsWriter, error) {
	if earlier, err := results.Peek(r.Out); err == nil && r.Resume && r.Out != "" {
		// An older folder keeps its tables and columns.
		r.layout.Details, r.layout.Costs = earlier.Details, earlier.Costs
		r.earlier = &earlier.Manifest
	}
	m := r.manifest()
	m.Analysis = analysisOf(r.scenario.Analysis)
	m.Version = r.Version
	m.Shard = r.Shard
	m.Observers = r.observers()
	m.Warnings = r.warnings
	switch {
	case r.Out == "":
		return results.Collect(m, r.scenario.YAML())
	case r.Resume:
		return results.Resume(r.Out, m, r.scenario.YAML())
	}
	return results.Create(r.Out, m, r.scenario.YAML())
}

func (p *Plan) newRunner(options Options) *runner {
	options.Log = cmp.Or(options.Log, zap.NewNop())
	if options.Progress == nil {
		options.Progress = func(int) {}
	}
	return &runner{Plan: p, Options: options}
}

// newWorker spools to the results folder. Without a writer, large recordings are dropped.
func (r *runner) newWorker(variant *variantPlan) (*worker, error) {
	rows := &spool.Spool{Folder: r.Out}
	if r.writer == nil {
		rows = new(spool.Spool)
	} else if r.Out == "" {
		rows = nil
	}
	w, err := newWorker(variant, &r.layout, rows)
	return w, cmp.Or(r.checkFiles(variant.Variant), err)
}

// manifest describes the plan, as a results folder will.
func (p *Plan) manifest() results.Manifest {
	s, identity := p.scenario, p.scenario.Identity()
	var variants []*language.Variant
	for _, v := range s.Variants() {
		variants = append(variants, (*language.Variant)(v))
	}
	return results.Manifest{
		Name: s.Name, Description: s.Description, Seed: s.Variants()[0].Seed, Inputs: p.inputs(identity), Layout: p.layout, Planned: p.trials,
		Synopsis: synopsis.Of(variants, identity),
	}
}

// ShardTrials is the number of trials in a shard, or in all of them for nil.
func (p *Plan) ShardTrials(shard *results.Shard) int {
	return p.share(shard).end - p.share(shard).first
}

// Run runs the trials, and writes the results folder as it goes. If it fails or the context ends, the folder is
// left marked incomplete.
func (p *Plan) Run(ctx context.Context, options Options) (folder *results.Folder, err error) {
	r := p.newRunner(options)
	if r.Save != "" {
		if err := p.CheckSave(r.Save); err != nil {
			return nil, err
		}
	}
	for _, warning := range p.warnings {
		r.Log.Warn(warning)
	}
	r.writer, err = r.openWriter()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, r.writer.Close()) }()
	r.wanted = p.share(r.Shard)
	r.wanted.first += r.writer.Trials()
	r.Progress(r.writer.Trials())
	for i, variant := range p.variants {
		if !variant.span().within(r.wanted).empty() || i == 0 && r.Save != "" {
			if err := r.runVariant(ctx, variant); err != nil {
				return nil, err
			}
		}
	}
	if r.saved != nil {
		if err := r.saved.write(r.Save); err != nil {
			return nil, err
		}
	}
	return r.writer.Finish()
}

func (r *runner) runVariant(ctx context.Context, variant *variantPlan) error {
	r.Log.Info("variant", zap.String("condition", variant.Condition), zap.Strings("point", variant.Point))
	first, err := r.newWorker(variant)
	if err != nil {
		return err
	}
	if err := r.learn(ctx, first); err != nil {
		return err
	}
	for _, phase := range variant.phases[variant.LearningPhases():] {
		if err := r.runPhase(ctx, first, phase, nil); err != nil {
			return err
		}
	}
	if r.Save == "" {
		return nil
	}
	learned, err := newBrain(variant.Variant, first.network)
	r.saved = cmp.Or(r.saved, learned)
	if err == nil && !learned.equals(r.saved) {
		r.Log.Warn("this variant learned differently from the first, whose brain is the one saved; choose with --condition or --set",
			zap.String("condition", variant.Condition), zap.Strings("point", variant.Point))
	}
	return err
}

// runPhase runs the trials on first alone if they may change its state, and otherwise on as many workers as help.
// If keep is not nil it is called, in order, after each trial of a phase that learns.
func (r *runner) runPhase(ctx context.Context, first *worker, phase *phasePlan, keep func(*worker)) error {
	workers, states, needed := []*worker{first}, first.network.States(), phase.span().within(r.wanted)
	inOrder := first.variant.inOrder(phase)
	if inOrder && (phase.first < r.wanted.end || keep != nil || r.Save != "") {
		needed = phase.span()
	}
	for !inOrder && len(workers) < min(first.network.Room(r.workers), needed.end-needed.first) {
		w, err := r.newWorker(first.variant)
		if err != nil {
			return err
		}
		share(w.network, states)
		workers = append(workers, w)
	}
	watched := map[*worker]*checkpoints{}
	for _, w := range workers {
		watched[w] = r.watchTrials(ctx, w)
		w.network.SetWorkers(r.workers / len(workers))
	}
	err := r.inBlocks(ctx, workers, needed, func(w *worker, trial int, block *results.Block) error {
		t, err := watched[w].run(phase, trial)
		if err != nil {
			return err
		}
		w.variant.place(t, phase, trial-phase.first)
		if keep != nil {
			keep(w)
		}
		if trial < r.wanted.first || trial >= r.wanted.end {
			return nil
		}
		return w.addTo(block)
	})
	if err != nil || phase.Learn == scenarios.Frozen {
		return err
	}
	return first.network.Consolidate()
}

func share(network *scenarios.Network, states map[string]areas.State) {
	for name, state := range network.States() {
		state.Share(states[name])
	}
}
