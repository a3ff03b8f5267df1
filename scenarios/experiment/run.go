package experiment

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"go.uber.org/zap"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Options say where results go, and who is told of progress. Only Out is required.
type Options struct {
	// Out is the results folder.
	Out string
	// Version is the program's, for the manifest.
	Version string
	// Save, if not empty, is the file for all that the first cell's areas have learned by its end.
	Save string
	// Progress is called, by one goroutine at a time, with each number of further trials that are done.
	Progress func(trials int)
	Log      *zap.Logger
}

type runner struct {
	*Plan
	Options
	writer  *results.Writer
	lessons []*lesson // The latest first.
	saved   *brain
	doubts  []string // Those already logged.
}

// Run runs every trial, and writes the results folder as it goes. If it fails or the context ends, the folder is
// left marked incomplete.
func (p *Plan) Run(ctx context.Context, options Options) (folder *results.Folder, err error) {
	r := &runner{Plan: p, Options: options}
	r.Log = cmp.Or(r.Log, zap.NewNop())
	if r.Save != "" {
		if err := p.CheckSave(r.Save); err != nil {
			return nil, err
		}
	}
	s, scenario := p.scenario, p.scenario.YAML()
	r.writer, err = results.Create(r.Out, results.Manifest{
		Version: r.Version, Name: s.Name, Description: s.Description, Seed: s.Cells[0].Seed, Inputs: p.inputs(scenario), Layout: p.layout,
	}, scenario)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, r.writer.Close()) }()
	for _, cell := range p.cells {
		if err := r.runCell(ctx, cell); err != nil {
			return nil, err
		}
	}
	if folder, err = r.writer.Finish(); err == nil && r.saved != nil {
		err = r.saved.write(r.Save)
	}
	return folder, err
}

func (r *runner) runCell(ctx context.Context, cell *cellPlan) error {
	r.Log.Info("cell", zap.String("condition", cell.Condition), zap.Strings("point", cell.Point))
	first, err := newWorker(cell, &r.layout)
	if err != nil {
		return err
	}
	for _, doubt := range first.network.Doubts() {
		if !slices.Contains(r.doubts, doubt) {
			r.doubts = append(r.doubts, doubt)
			r.Log.Warn(doubt)
		}
	}
	if err := r.learn(ctx, first); err != nil {
		return err
	}
	for _, phase := range cell.phases[cell.Lessons():] {
		if err := r.runPhase(ctx, first, phase, nil); err != nil {
			return err
		}
	}
	if r.Save == "" {
		return nil
	}
	learned, err := newBrain(cell.Cell, first.network)
	if r.saved = cmp.Or(r.saved, learned); err == nil && !learned.equals(r.saved) {
		r.Log.Warn("this cell learned differently from the first, whose brain is the one saved; choose with --condition or --set",
			zap.String("condition", cell.Condition), zap.Strings("point", cell.Point))
	}
	return err
}

// runPhase runs the trials on first alone if they may change its state, and otherwise on as many workers as help.
// If keep is not nil it is called, in order, with each trial of a phase that learns.
func (r *runner) runPhase(ctx context.Context, first *worker, phase *phasePlan, keep func(*results.Trial)) error {
	workers, states := []*worker{first}, first.network.States()
	for phase.Learn == scenarios.Frozen && !carries(states) && len(workers) < min(r.workers, phase.trials()) {
		w, err := newWorker(first.cell, &r.layout)
		if err != nil {
			return err
		}
		share(w.network, states)
		workers = append(workers, w)
	}
	err := r.inBlocks(ctx, workers, phase.trials(), func(w *worker, i int, block *results.Block) error {
		t, err := w.run(phase, i)
		if err != nil {
			return err
		}
		if block.Add(&r.layout, w.cell.place(t, phase, i)); keep != nil {
			keep(t)
		}
		return nil
	})
	if err != nil || phase.Learn == scenarios.Frozen {
		return err
	}
	return first.network.Consolidate()
}

func carries(states map[string]areas.State) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(states)), areas.State.Carried)
}

func share(network *scenarios.Network, states map[string]areas.State) {
	for name, state := range network.States() {
		state.Share(states[name])
	}
}
