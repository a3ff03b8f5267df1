package experiment

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"time"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/spool"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	// pilotTrials are run of each phase, and a trial that shows nothing is cut to pilotDuration.
	pilotTrials   = 16
	pilotDuration = 50 * engine.Millisecond
	// programBytes is what the program and the analysis take before any trial.
	programBytes = 30 << 20
)

// Estimate is what a run will roughly take.
type Estimate struct {
	Memory, Output int64 // In bytes.
	// Time is for one core.
	Time time.Duration
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// Estimate tries a few trials of each phase of the first variant, and scales what they take to all variants. Its error
// is one that a run would meet.
func (p *Plan) Estimate(ctx context.Context) (Estimate, error) {
	e, err := p.estimate(ctx, pilotTrials)
	if err != nil && p.variants[0].LearningPhases() > 0 { // Too little learning may have been to blame.
		return p.estimate(ctx, math.MaxInt)
	}
	return e, err
}

func (p *Plan) estimate(ctx context.Context, mostLearned int) (Estimate, error) {
	variant := p.variants[0]
	w, err := newWorker(variant, &p.layout, new(spool.Spool))
	if err == nil {
		err = w.begin()
	}
	if err != nil {
		return Estimate{}, err
	}
	var learned, output, seconds float64
	for _, phase := range variant.phases {
		warmUp(w, phase)
		tried, before, began := min(pilotTrials, phase.trials()), liveBytes(), time.Now()
		if phase.Learn != scenarios.Frozen {
			tried = min(mostLearned, phase.trials())
		}
		bytes, stretch, err := p.pilot(ctx, w, phase, tried)
		if err != nil {
			return Estimate{}, err
		}
		if tried == 0 {
			continue
		}
		scale := float64(phase.trials()) / float64(tried)
		output += float64(bytes * stretch)
		seconds += float64(time.Since(began).Seconds() * scale * stretch)
		if phase.Learn != scenarios.Frozen {
			learned += float64(max(0, liveBytes()-before) * (scale - 1))
		}
	}
	// The garbage collector lets the heap grow to twice what is in use.
	memory, variants := programBytes+2*(liveBytes()+learned), float64(p.trials)/float64(max(1, variant.span().end))
	runtime.KeepAlive(w)
	return Estimate{int64(memory), int64(output * variants), time.Duration(min(seconds*variants, 9e9) * float64(time.Second))}, nil
}

// warmUp makes large areas build their wiring, which happens once and must not be scaled with the trials. An area may
// refuse such an empty trial, as before it has learned; the pilot meets any error that a run would.
func warmUp(w *worker, phase *phasePlan) {
	if w.network.Bytes(1) == 0 {
		return
	}
	w.recording.muted = true
	w.recording.begin(phase, 0)
	_, _ = w.network.Run(&scenarios.Phase{Name: phase.Name, Duration: new(engine.Picosecond), EventLimit: phase.EventLimit}, nil, 0)
	w.recording.muted = false
}

// pilot runs evenly spaced trials of a phase. It returns the bytes that the whole phase would write at that
// duration, and how many times longer a real trial lasts.
func (p *Plan) pilot(ctx context.Context, w *worker, phase *phasePlan, trials int) (bytes, stretch float64, err error) {
	w.limit, stretch = 0, 1
	if phase.Show == nil {
		w.limit = min(pilotDuration, *phase.Duration)
		stretch = float64(*phase.Duration) / float64(w.limit)
	}
	for k := range trials {
		first, end := k*phase.trials()/trials, (k+1)*phase.trials()/trials
		t, err := w.run(phase, first)
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return 0, 0, err
		}
		var whole, bare results.Block
		whole.Add(&p.layout, w.variant.place(t, phase, first))
		t.Spikes = nil
		t.Samples = nil
		t.Pictures = nil
		t.Rows = nil
		t.Activity = nil
		bare.Add(&p.layout, t)
		recorded := float64(whole.Size()-bare.Size()) + float64(w.recording.spool.Size())
		bytes += float64(bare.Size()*(end-first))/stretch + float64(recorded*float64(w.variant.recorded(first, end)))
	}
	if phase.Learn != scenarios.Frozen {
		err = w.network.Consolidate()
	}
	return bytes, stretch, err
}

// recorded is in how many of a phase's trials, from first to end, anything is recorded.
func (c *variantPlan) recorded(first, end int) (trials int) {
	for _, r := range c.Record {
		last := end
		if r.First != nil {
			last = min(end, *r.First)
		}
		trials = max(trials, last-first)
	}
	return trials
}
