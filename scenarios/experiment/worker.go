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
	"github.com/ventral-sim/ventral/scenarios/internal/wiring"
	"github.com/ventral-sim/ventral/scenarios/results"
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

	// details has the place of each column among the layout's Details.
	details map[string]int
	// answers has those of the areas that answer for companions.
	answers map[string]*answer
	tracks  []track

	// stored is what the areas held when the phase storedIn began.
	stored   results.Cost
	storedIn *phasePlan

	// limit, unless it is 0, cuts trials short.
	limit engine.Time
	setup setup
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
	w.details = map[string]int{}
	for i, column := range layout.Details {
		w.details[column] = i
	}
	w.hearFurtherAnswers()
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

func (w *worker) hearFurtherAnswers() {
	w.answers = map[string]*answer{}
	for _, phase := range w.variant.phases {
		for _, c := range phase.With {
			if c.Answer == nil || w.answers[*c.Answer] != nil {
				continue
			}
			given := new(answer)
			w.answers[*c.Answer] = given
			for _, out := range w.network.Declaration(*c.Answer).Outputs {
				engine.Observe(out.Value, func(now engine.Time, d areas.Decision) {
					if given.Label == "" {
						*given = answer{d.Label, now}
					}
				})
			}
		}
	}
}

func (w *worker) seeEvidence(now engine.Time, e areas.Evidence) {
	w.trial.Best = e.Label
	w.trial.Evidence = append(w.trial.Evidence, results.Evidence{At: now, Evidence: e})
}

func (w *worker) seeDecision(now engine.Time, d areas.Decision) {
	if w.trial.Decision == "" {
		w.trial.Decision, w.trial.DecidedAt = d.Label, now
		w.trial.Cost.Work = w.workSoFar()
	}
}

// prepare settles the ith trial of a phase, and sets the network to it.
func (w *worker) prepare(phase *phasePlan, i int) error {
	t, s := &w.trial, &w.setup
	*t = results.Trial{Measures: t.Measures[:0], Details: t.Details[:0], Evidence: t.Evidence[:0], Spikes: t.Spikes[:0], Samples: t.Samples[:0]}
	for _, given := range w.answers {
		*given = answer{}
	}
	if i == 0 || len(w.tracks) != len(phase.drawn) {
		w.tracks = phase.newTracks()
	}
	s.slot = phase.slot(i)
	s.seed = w.variant.seed(phase, i)
	s.drawn = phase.draw(s.drawn[:0], s.seed, w.tracks)
	if err := w.variant.prepare(s, phase); err != nil {
		return err
	}
	return w.variant.blameTrial(s, phase, wiring.Vary(w.network, s.settings))
}

// run runs the ith trial of a phase. The result is valid until the next run, and lacks what place adds.
func (w *worker) run(phase *phasePlan, i int) (*results.Trial, error) {
	if err := w.prepare(phase, i); err != nil {
		return nil, err
	}
	target, t, s := phase.stimulus(i), &w.trial, &w.setup
	answers := w.variant.Answer != nil && len(s.shown) > 0
	known := !answers || w.knows == nil || w.knows(target.Label) || phase.Task != nil

	if w.recording.layout.Costs && phase.Learn == scenarios.Frozen {
		t.Cost = w.storedAtStart(phase)
	}
	w.recording.begin(phase, i)
	end, err := w.network.Run(endingBy(s.phase, w.limit), s.shown, s.seed)
	if err == nil {
		w.recording.finish(end)
	}
	err = cmp.Or(w.recording.err, err)
	if located, ok := errors.AsType[*scenarios.InputError](err); ok {
		return nil, located
	} else if err != nil {
		return nil, fmt.Errorf("trial %d (condition %s, phase %s, stimulus %q): %w", phase.first+i, w.variant.Condition, phase.Name, target.Name, err)
	}
	if t.Decision == "" {
		t.Cost.Work = w.workSoFar()
	}
	t.Scored = answers && (phase.Learn == scenarios.Frozen || t.Decision != "")
	t.Correct = known && answer{Label: t.Decision}.isRight(s.phase.Task, target) || !known && t.Decision == areas.Novel
	for k, v := range phase.drawn {
		w.tracks[k].follow(v.Distribution, t.Correct)
	}
	w.measure(known)
	w.describe(phase)
	return t, nil
}

// endingBy is a phase with its trial cut short, if limit is not 0 and it has a longer duration.
func endingBy(p *scenarios.Phase, limit engine.Time) *scenarios.Phase {
	if limit == 0 || p.Duration == nil || *p.Duration <= limit {
		return p
	}
	short := *p
	short.Duration = &limit
	return &short
}

// describe passes over any detail that the layout lacks, as that of an older folder does.
func (w *worker) describe(phase *phasePlan) {
	if len(phase.columns) == 0 {
		return
	}
	w.trial.Details = append(w.trial.Details, make([]string, len(w.details))...)
	w.variant.describe(&w.setup, phase, w.answers, func(d detail, value string) {
		if i, kept := w.details[phase.columns[d]]; kept {
			w.trial.Details[i] = value
		}
	})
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

// place says which trial of which variant an outcome is.
func (c *variantPlan) place(t *results.Trial, phase *phasePlan, i int) *results.Trial {
	target := phase.stimulus(i)
	t.Number = phase.first + i
	t.Pair = c.pair(phase, i)
	t.Condition = c.Condition
	t.Point = c.Point
	t.Phase = phase.Name
	t.Stimulus = target.Name
	t.Label = target.Label
	return t
}

func cloneTrial(t results.Trial) results.Trial {
	t.Measures = slices.Clone(t.Measures)
	t.Details = slices.Clone(t.Details)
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
