package experiment

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// worker runs trials of one cell on a network of its own, and scores them.
type worker struct {
	cell    *cellPlan
	network *scenarios.Network
	// measures are in the order of the layout, with nil for those that this cell lacks.
	measures   []*areas.Measure
	recogniser areas.Recogniser
	known      *areas.Measure
	recorders  []*recorder

	shown []stimuli.Stimulus
	trial results.Trial
}

// measuresOf returns a network's measures by column. That of results.KnownMeasure is new, for the caller to set.
func measuresOf(cell *scenarios.Cell, network *scenarios.Network) map[string]*areas.Measure {
	measures := map[string]*areas.Measure{}
	for name := range cell.Areas {
		area := network.Area(name)
		for _, m := range cell.Kind(name).Measures {
			measures[name+"."+m.Name] = m.Of(area)
		}
		if _, ok := area.(areas.Recogniser); ok && cell.Answer != nil && *cell.Answer == name {
			measures[name+results.KnownMeasure] = new(areas.Measure)
		}
	}
	return measures
}

func newWorker(cell *cellPlan, layout *results.Layout) (*worker, error) {
	network, err := cell.Wire()
	if err != nil {
		return nil, err
	}
	w := &worker{cell: cell, network: network}
	measures, outputs := measuresOf(cell.Cell, network), network.Outputs()
	for _, name := range layout.Measures {
		w.measures = append(w.measures, measures[name])
	}
	for i, r := range cell.Record {
		w.recorders = append(w.recorders, newRecorder(i, r, outputs[r.Signal], &w.trial))
	}
	if cell.Answer != nil {
		area := network.Area(*cell.Answer)
		w.recogniser, _ = area.(areas.Recogniser)
		w.known = measures[*cell.Answer+results.KnownMeasure]
		for _, out := range cell.Kind(*cell.Answer).Outputs {
			engine.Observe(out.Of(area), w.seeEvidence)
			engine.Observe(out.Of(area), w.seeDecision)
		}
	}
	return w, nil
}

func (w *worker) seeEvidence(now engine.Time, e areas.Evidence) {
	w.trial.Best, w.trial.Evidence = e.Label, append(w.trial.Evidence, results.Evidence{At: now, Evidence: e})
}

func (w *worker) seeDecision(now engine.Time, d areas.Decision) {
	if w.trial.Decision == "" {
		w.trial.Decision, w.trial.DecidedAt = d.Label, now
	}
}

// run runs the ith trial of a phase. The result is valid until the next run, and lacks what place adds.
func (w *worker) run(phase *phasePlan, i int) (*results.Trial, error) {
	target, t := phase.stimulus(i), &w.trial
	*t = results.Trial{Measures: t.Measures[:0], Evidence: t.Evidence[:0], Spikes: t.Spikes[:0], Samples: t.Samples[:0]}
	// The seed follows from what the pair stands for, not from its number, which depends on the other trials.
	seed := engine.Seed(w.cell.Seed).For(phase.Name).For(target.Name).Nth(phase.repeat(i))
	if w.shown = w.shown[:0]; len(phase.shown) > 0 {
		w.shown = append(w.shown, target)
	}
	for c := range phase.companions {
		w.shown = append(w.shown, phase.companions[c].pick(target, seed))
	}
	answers := w.cell.Answer != nil && len(w.shown) > 0
	known := !answers || w.recogniser == nil || w.recogniser.Knows(target.Label)

	for _, r := range w.recorders {
		r.idle = r.First != nil && i >= *r.First
	}
	end, err := w.network.Run(phase.Phase, w.shown, seed)
	for _, r := range w.recorders {
		if failure := r.finish(end); err == nil && failure != nil {
			err = w.cell.Blame(failure, "record", fmt.Sprint(r.index))
		}
	}
	if located, ok := errors.AsType[*scenarios.InputError](err); ok {
		return nil, located
	} else if err != nil {
		return nil, fmt.Errorf("trial %d (condition %s, phase %s, stimulus %q): %w", phase.first+i, w.cell.Condition, phase.Name, target.Name, err)
	}
	sortRecordings(t)
	t.Scored = answers && (phase.Learn == scenarios.Frozen || t.Decision != "")
	t.Correct = known && t.Decision == target.Label || !known && t.Decision == areas.Novel
	w.measure(known)
	return t, nil
}

func (w *worker) measure(known bool) {
	if w.known != nil {
		if *w.known = (areas.Measure{}); w.trial.Scored {
			w.known.Set(0)
		}
		if w.trial.Scored && known {
			w.known.Set(1)
		}
	}
	for _, m := range w.measures {
		if m == nil {
			m = new(areas.Measure)
		}
		w.trial.Measures = append(w.trial.Measures, *m)
	}
}

func (p *phasePlan) repeat(i int) int { return p.slot(i) / max(1, len(p.shown)) }

// place says which trial of which cell an outcome is.
func (c *cellPlan) place(t *results.Trial, phase *phasePlan, i int) *results.Trial {
	target := phase.stimulus(i)
	t.Number, t.Pair = phase.first+i, phase.pairs.number(target.Name, phase.repeat(i))
	t.Condition, t.Point, t.Phase, t.Stimulus, t.Label = c.Condition, c.Point, phase.Name, target.Name, target.Label
	return t
}

func cloneTrial(t results.Trial) results.Trial {
	t.Measures, t.Evidence, t.Spikes, t.Samples = slices.Clone(t.Measures), slices.Clone(t.Evidence), slices.Clone(t.Spikes), slices.Clone(t.Samples)
	t.Pictures, t.Segments = slices.Clone(t.Pictures), slices.Clone(t.Segments)
	return t
}
