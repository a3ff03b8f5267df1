package v1

import (
	"math"

	"github.com/ventral-sim/ventral/areas/contour"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// phases follows one cell's output through the initial and the later phase of its response.
type phases struct {
	early, late  average
	latest, peak float64
}

// add takes the output at the end of a span, and joins it to the one before by a straight line.
func (p *phases) add(span engine.Window, rate float64) {
	p.early.add(span, (p.latest+rate)/2)
	p.late.add(span, (p.latest+rate)/2)
	p.latest, p.peak = rate, max(p.peak, rate)
}

// average is a mean over a window of time, once all of that has been added.
type average struct {
	engine.Window
	mean float64
}

func (a *average) add(span engine.Window, value float64) {
	if overlap := min(span.Until, a.Until) - max(span.From, a.From); overlap > 0 {
		a.mean += value * float64(overlap) / float64(a.Until-a.From)
	}
}

// orientationsOf gives each place the code nearest to the direction of its population vector ΣR·e^(2iφ), or a blank
// if that is no longer than blank.
func orientationsOf(later contour.Contours, blank float64, scratch *areas.Scratch[uint8]) areas.Orientations {
	out := areas.Orientations{Width: later.Shape.Columns, Height: later.Shape.Rows}
	out.Codes = scratch.Take(out.Width * out.Height)
	responses := make([]float64, len(later.Angles))
	for place := range out.Codes {
		total := 0.0
		for m := range responses {
			responses[m] = later.Values.Values[m*len(out.Codes)+place]
			total += responses[m]
		}
		out.Codes[place] = 0
		if preferred, sharpness := neurons.Tuning(later.Angles, responses); sharpness*total > blank {
			out.Codes[place] = 1 + uint8(math.Round(float64(preferred)/45))%4
		}
	}
	return out
}

// readout is the timer of a later phase. A new picture replaces the old one's.
type readout struct{ timer engine.Handle }

func (r *readout) restart(t *areas.Trial, after engine.Time) {
	t.Cancel(r.timer)
	r.timer = t.Schedule(t.Now()+after, readoutDue)
}
