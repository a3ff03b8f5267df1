package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/spool"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// worker runs trials of one variant on a network of its own, and scores them.
type worker struct {
	variant *variantPlan
	network *scenarios.Network
	// measures are in the order of the layout, with nil for those that this variant lacks.
	measures  []*areas.Measure
	knows     func(label string) bool
	known     *areas.Measure
	recording recording

	shown []stimuli.Stimulus
	trial results.Trial
}

// measuresOf returns a network's measures by column. That of results.KnownMeasure is new, for the caller to set.
func measuresOf(variant *scenarios.Variant, network *scenarios.Network) map[string]*areas.Measure {
	measures := map[string]*areas.Measure{}
	for name := range variant.Areas {
		declaration := network.Declaration(name)
		for _, m := range declaration.Measures {
			measures[name+"."+m.Name] = m.Value
		}
		if declaration.Knows != nil && variant.Answer != nil && *variant.Answer == name {
			measures[name+results.KnownMeasure] = new(areas.Measure)
		}
	}
	return measures
}

// newWorker takes a spool of its own, or nil to keep all recordings in memory.
func newWorker(variant *variantPlan, layout *results.Layout, spool *spool.Spool) (*worker, error) {
	network, err := variant.Wire()
	if err != nil {
		return nil, err
	}
	w := &worker{variant: variant, network: network}
	measures, outputs := measuresOf(variant.Variant, network), network.Outputs()
	for _, name := range layout.Measures {
		w.measures = append(w.measures, measures[name])
	}
	w.recording = recording{variant: variant.Variant, layout: layout, trial: &w.trial, spool: spool}
	for _, r := range variant.Record {
		w.recording.add(r, outputs[r.Signal])
	}
	network.SetPauses(scenarios.Pauses{Between: func() error { return w.recording.err }})
	if variant.Answer != nil {
		answering := network.Declaration(*variant.Answer)
		w.knows = answering.Knows
		w.known = measures[*variant.Answer+results.KnownMeasure]
		for _, out := range answering.Outputs {
			engine.Observe(out.Value, w.seeEvidence)
			engine.Observe(out.Value, w.seeDecision)
		}
	}
	return w, nil
}

func (w *worker) seeEvidence(now engine.Time, e areas.Evidence) {
	w.trial.Best = e.Label
	w.trial.Evidence = append(w.trial.Evidence, results.Evidence{At: now, Evidence: e})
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
	seed := engine.Seed(w.variant.Seed).For(phase.Name).For(target.Name).Nth(phase.repeat(i))
	w.shown = w.shown[:0]
	if len(phase.shown) > 0 {
		w.shown = append(w.shown, target)
	}
	for c := range phase.companions {
		w.shown = append(w.shown, phase.companions[c].pick(target, seed))
	}
	answers := w.variant.Answer != nil && len(w.shown) > 0
	known := !answers || w.knows == nil || w.knows(target.Label)

	w.recording.begin(phase, i)
	end, err := w.network.Run(phase.Phase, w.shown, seed)
	if err == nil {
		w.recording.finish(end)
	}
	err = cmp.Or(w.recording.err, err)
	if located, ok := errors.AsType[*scenarios.InputError](err); ok {
		return nil, located
	} else if err != nil {
		return nil, fmt.Errorf("trial %d (condition %s, phase %s, stimulus %q): %w", phase.first+i, w.variant.Condition, phase.Name, target.Name, err)
	}
	t.Scored = answers && (phase.Learn == scenarios.Frozen || t.Decision != "")
	t.Correct = known && t.Decision == target.Label || !known && t.Decision == areas.Novel
	w.measure(known)
	return t, nil
}

func (w *worker) measure(known bool) {
	if w.known != nil {
		*w.known = (areas.Measure{})
		if w.trial.Scored {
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

// place says which trial of which variant an outcome is.
func (c *variantPlan) place(t *results.Trial, phase *phasePlan, i int) *results.Trial {
	target := phase.stimulus(i)
	t.Number = phase.first + i
	t.Pair = phase.pairs.number(target.Name, phase.repeat(i))
	t.Condition = c.Condition
	t.Point = c.Point
	t.Phase = phase.Name
	t.Stimulus = target.Name
	t.Label = target.Label
	return t
}

func cloneTrial(t results.Trial) results.Trial {
	t.Measures = slices.Clone(t.Measures)
	t.Evidence = slices.Clone(t.Evidence)
	t.Spikes = slices.Clone(t.Spikes)
	t.Samples = slices.Clone(t.Samples)
	t.Pictures = slices.Clone(t.Pictures)
	t.Rows = slices.Clone(t.Rows)
	return t
}

// addTo adds the latest trial, once it is placed.
func (w *worker) addTo(block *results.Block) error {
	if w.recording.spool == nil {
		block.Add(w.recording.layout, &w.trial)
		return nil
	}
	return block.AddSpooled(w.recording.layout, &w.trial, w.recording.spool)
}
