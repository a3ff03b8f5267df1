package report

import (
	"context"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
)

const (
	mostRows    = 3 // Trials side by side in a figure of signals.
	mostColumns = 6
	// unshownLimit is how much is drawn of a trial without a stimulus, which may be very long.
	unshownLimit = 300 * engine.Millisecond
)

// sample is one trial's track of a signal.
type sample struct {
	*replay.Track
	trial *replay.Trial
	name  string
}

func whole(r scenarios.Record) bool { return r.At == nil && r.Bin == nil }

// drawnSignal keeps what is recorded whole, and all spikes if nothing is shown.
func drawnSignal(phase *scenarios.Phase) func(*scenarios.Variant, string, engine.Output) bool {
	return func(variant *scenarios.Variant, name string, port engine.Output) bool {
		spikes := port.Signal() == reflect.TypeFor[areas.Spikes]()
		return spikes && phase.Show == nil || slices.ContainsFunc(variant.Record, func(r scenarios.Record) bool { return r.Signal == name && whole(r) })
	}
}

// drawSignals draws, for each phase that does not learn, its first trial in a few variants; or, if there is only one
// variant, a few of its stimuli.
func (r *Report) drawSignals(ctx context.Context) error {
	groups := slices.DeleteFunc(r.firstFolds(), func(g experiment.Group) bool {
		return g.Trials == 0 || g.Phase.Learn != scenarios.Frozen || g.Phase.Show != nil && !slices.ContainsFunc(g.Variant.Record, whole)
	})
	for _, phase := range some(r, lists.Split(groups, func(g experiment.Group) string { return g.Phase.Name }), mostPhases, "phases") {
		var samples []sample
		options := replay.Options{Keep: drawnSignal(phase[0].Phase), Values: true}
		if phase[0].Phase.Show == nil {
			options.Limit = unshownLimit
		}
		for _, number := range r.trialsToDraw(phase) {
			t, err := r.replay(ctx, number, options)
			if err != nil {
				return err
			}
			name := r.variantName(t.Condition, t.Point)
			if len(phase) == 1 {
				name = t.Stimulus
			}
			for _, track := range t.Tracks {
				samples = append(samples, sample{track, t, name})
			}
		}
		for _, signal := range lists.Split(samples, func(s sample) string { return s.Name }) {
			before := len(r.Signals.Figures)
			r.drawSignal(signal, signal[0].Name+" in "+phase[0].Phase.Name)
			if len(r.Signals.Figures) > before {
				r.drawn[signal[0].Name] = true
			}
		}
	}
	return nil
}

func (r *Report) trialsToDraw(phase []experiment.Group) (trials []int) {
	variants, most := phase, figure.MostSeries
	if points := lists.Split(phase, func(g experiment.Group) string { return r.Summary.PointName(g.Variant.Point) }); len(points[0]) > 1 {
		variants = points[len(points)/2]
	}
	if phase[0].Phase.Show == nil || phase[0].Variant.Answer != nil {
		most = mostRows
	}
	for _, g := range some(r, variants, most, "variants' signals") {
		trials = append(trials, g.First)
	}
	if g := phase[0]; len(phase) == 1 && !g.InOrder {
		for k, n := 1, min(g.Stimuli, mostColumns); k < n; k++ {
			trials = append(trials, g.First+k*g.Stimuli/n)
		}
	}
	return trials
}

func (r *Report) drawSignal(samples []sample, title string) {
	first, of := samples[0].Frames[len(samples[0].Frames)-1], ""
	if stimulus := samples[0].trial.Stimulus; stimulus != "" && stimulus == samples[len(samples)-1].trial.Stimulus {
		of = "The stimulus is " + stimulus + ". "
	}
	switch signal := first.Signal.(type) {
	case areas.Spikes:
		if first.Shape.Rows > 1 && len(samples[0].Frames) <= 4*mostColumns {
			r.Signals.add(r.waves(samples), "Waves of "+title, of+"Each square is the sheet of cells at the time of one wave, and each row is one trial.")
		} else {
			r.Signals.add(r.rasters(samples), "Spikes of "+title, of+"On the left, each tick is a spike of one of some neurons. On the right is the mean rate of all.")
		}
	case areas.Drawable:
		drawing := signal.Drawing()
		if drawing.Title != "" {
			title = drawing.Title + " of " + title
		}
		r.Signals.add(drawings(samples), title, of+drawing.Caption)
	case areas.Traceable:
		if first.Shape.Rows > 2 && first.Shape.Columns > 2 {
			r.Signals.add(r.heatMaps(samples), "Maps of "+title, of+"Rows and columns are the signal's own. Of a signal with many maps, the one with the highest value is shown.")
		}
	}
}
