// Package replay simulates a trial again, and keeps what its areas sent and why.
package replay

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// mostValues bounds the numbers kept of one signal.
const mostValues = 4_000_000

// Trial is a trial with its signals and its causes.
type Trial struct {
	results.Trial
	Variant *scenarios.Variant
	Tracks  []*Track // In the order of their names.
	Causes  *engine.Causes
	// CutShort says that the limit ended it early.
	CutShort bool
}

// Track is what one output sent.
type Track struct {
	Name, Area string
	Frames     []Frame
	// Cut says that later frames were dropped, to bound the memory.
	Cut    bool
	values int
}

// Frame is one signal.
type Frame struct {
	At   engine.Time
	Step int
	// Signal stays as it was sent, since its network runs no further trial. Plain Values are emptied once copied.
	Signal any
	Shape  areas.Shape
	// Values is a copy of a Traceable's field, and Neurons of a volley.
	Values  []float32
	Neurons []int32
}

// Options say what to keep.
type Options struct {
	// Limit, if not 0, ends the trial early.
	Limit engine.Time
	// Keep chooses the outputs, by name and port. Nil keeps all.
	Keep func(variant *scenarios.Variant, name string, port engine.Output) bool
	// Values says whether to copy the numbers that signals hold.
	Values bool
}

// Consequential keeps spikes, answers and whatever travels on a link, but not what is only there to be recorded.
func Consequential(variant *scenarios.Variant, name string, port engine.Output) bool {
	for _, link := range variant.Links {
		if link.Enabled && link.From == name {
			return true
		}
	}
	return slices.Contains([]reflect.Type{reflect.TypeFor[areas.Spikes](), reflect.TypeFor[areas.Evidence](), reflect.TypeFor[areas.Decision]()}, port.Signal())
}

// Run simulates a trial of the plan.
func Run(ctx context.Context, plan *experiment.Plan, number int, options Options) (*Trial, error) {
	t := &Trial{Causes: new(engine.Causes)}
	outcome, err := plan.ReplayUnrecorded(ctx, number, options.Limit, func(variant *scenarios.Variant, network *scenarios.Network) {
		t.Variant = variant
		network.KeepCauses(t.Causes)
		outputs := network.Outputs()
		for _, name := range slices.Sorted(maps.Keys(outputs)) {
			if options.Keep == nil || options.Keep(variant, name, outputs[name]) {
				area, _, _ := strings.Cut(name, ".")
				track := &Track{Name: name, Area: area}
				engine.Observe(outputs[name], func(now engine.Time, signal any) {
					track.add(Frame{At: now, Step: t.Causes.Current(), Signal: signal}, options.Values)
				})
				t.Tracks = append(t.Tracks, track)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	t.Trial = *outcome
	for _, phase := range t.Variant.Protocol {
		if phase.Name == t.Phase && phase.Duration != nil && options.Limit > 0 {
			t.CutShort = options.Limit < *phase.Duration || phase.Vary != nil || phase.Trials != nil
		}
	}
	t.Tracks = slices.DeleteFunc(t.Tracks, func(track *Track) bool { return track.Frames == nil })
	return t, nil
}

func (t *Track) add(f Frame, values bool) {
	t.Cut = t.values > mostValues
	if t.Cut {
		return
	}
	if volley, ok := f.Signal.(areas.Spikes); ok {
		f.Shape = volley.Shape
		f.Neurons = slices.Clone(volley.Neurons)
	} else if traceable, ok := f.Signal.(areas.Traceable); ok && values {
		field := traceable.Field()
		f.Shape = field.Shape
		f.Values = make([]float32, field.Shape.Size())
		for i := range f.Values {
			f.Values[i] = float32(field.At(i))
		}
		if _, plain := f.Signal.(areas.Values); plain {
			f.Signal = areas.Values{} // The copy takes half the memory.
		}
	}
	t.Frames = append(t.Frames, f)
	t.values = t.values + 16 + len(f.Values) + len(f.Neurons)
}

// Is reports whether a track's signals are of type T.
func Is[T any](t *Track) bool {
	_, ok := t.Frames[0].Signal.(T)
	return ok
}

// timingsOf is how the kth spike of a frame got its time, if its area scheduled it as an item of a volley.
func (t *Trial) timingsOf(f Frame, k int) []engine.Timing {
	if items := t.Causes.Steps[f.Step].Items; len(items) == len(f.Neurons) && t.Causes.Steps[f.Step].At == f.At {
		return items[k]
	}
	return nil
}

// Advanced reports whether the kth spike of a frame was moved to an earlier time than it first had.
func (t *Trial) Advanced(f Frame, k int) bool {
	timings := t.timingsOf(f, k)
	return len(timings) > 1 && timings[0].To > f.At
}
