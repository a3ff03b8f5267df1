package experiment

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/spool"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	// usualRecordLimit guards the disk, unless a phase has a record_limit.
	usualRecordLimit = 20_000_000
	// mostInMemory is how many values may gather before they go to the spool.
	mostInMemory = 1 << 14
	// pixelsPerValue is how many pixels of a PNG count as one value.
	pixelsPerValue = 10
)

func recordLimit(phase *scenarios.Phase) int {
	return *cmp.Or(phase.RecordLimit, new(usualRecordLimit))
}

func recordsIn(r scenarios.Record, phase *scenarios.Phase) bool {
	return r.Phase == nil || slices.Contains(r.Phase, phase.Name)
}

func tooManyValues(limit int) error {
	return param.Errorf("", "one trial records over %d values; keep fewer with at, every or regions, shorten the trial, or raise the phase's record_limit", limit)
}

// checkVolume refuses at once a phase whose areas say that it would record too much.
func checkVolume(variant *scenarios.Variant, network *scenarios.Network, phase *scenarios.Phase) error {
	total := 0.0
	for i, r := range variant.Record {
		area, port, _ := strings.Cut(r.Signal, ".")
		volume := network.Declaration(area).Volume
		if volume == nil || phase.Duration == nil || phase.Repeats == 0 || r.At != nil || r.Every != nil || r.Bin != nil || !recordsIn(r, phase) || variant.Areas[area].Off != nil {
			continue
		}
		total += volume(port, *phase.Duration)
		if total > float64(recordLimit(phase)) {
			return variant.Blame(tooManyValues(recordLimit(phase)), "record", strconv.Itoa(i))
		}
	}
	return nil
}

// recording gathers in a trial what its recorders see, in the order of time.
type recording struct {
	variant   *scenarios.Variant
	layout    *results.Layout
	trial     *results.Trial
	recorders []*recorder
	// spool is nil where recordings are wanted in memory.
	spool *spool.Spool
	// muted makes every recorder idle.
	muted bool

	limit int
	tally tally
	err   error
}

type tally struct {
	// Values is how many were recorded, and Spilled how many there were at the last spill.
	Values, Spilled int
	// Latest is the time of the last.
	Latest engine.Time
}

// begin is called before the ith trial of a phase.
func (g *recording) begin(phase *phasePlan, i int) {
	g.limit = recordLimit(phase.Phase)
	g.tally = tally{}
	g.err = nil
	if g.spool != nil {
		g.spool.Trial, g.spool.Parts = phase.first+i, nil
	}
	for _, r := range g.recorders {
		r.idle = g.muted || r.First != nil && i >= *r.First || !recordsIn(r.Record, phase.Phase)
		r.bins = bins{}
		r.held.Values = r.held.Values[:0]
	}
}

// advance takes all the samples that are due before a time.
func (g *recording) advance(now engine.Time) {
	for g.err == nil {
		var due *recorder
		for _, r := range g.recorders {
			if r.Every != nil && len(r.held.Values) > 0 && r.held.Next < now && (due == nil || r.held.Next < due.held.Next) {
				due = r
			}
		}
		if due == nil {
			break
		}
		g.reach(due.held.Next)
		due.keepHeld(due.held.Next)
		due.held.Next += *due.Every
	}
	g.reach(now)
}

// reach may spill only when time has moved on, since the rows of one instant are sorted together.
func (g *recording) reach(now engine.Time) {
	if now > g.tally.Latest && g.spool != nil && g.tally.Values-g.tally.Spilled > mostInMemory {
		g.tally.Spilled = g.tally.Values
		g.spill(g.trial)
	}
	g.tally.Latest = now
}

func (g *recording) spill(t *results.Trial) {
	sortRecordings(t)
	t.Number = g.spool.Trial
	g.err = cmp.Or(g.err, t.Spill(g.layout, g.spool))
}

// spillSignal spills the samples of one signal, even within an instant.
func (g *recording) spillSignal(signal string) {
	var own results.Trial
	g.trial.Samples = slices.DeleteFunc(g.trial.Samples, func(s results.Sample) bool {
		if s.Signal == signal {
			own.Samples = append(own.Samples, s)
		}
		return s.Signal == signal
	})
	g.spill(&own)
}

func (g *recording) hasSpilled() bool { return g.spool != nil && len(g.spool.Parts) > 0 }

func (g *recording) finish(end engine.Time) {
	g.advance(end)
	for _, r := range g.recorders {
		if r.Bin != nil {
			r.finishBins(end)
		}
	}
	sortRecordings(g.trial)
}

func (g *recording) checkpoint(c *engine.Checkpoint) {
	engine.Keep(c, &g.tally)
	for _, r := range g.recorders {
		engine.Keep(c, &r.held)
		engine.Keep(c, &r.bins)
	}
}

// sortRecordings hides the order within an instant, which nothing may depend on.
func sortRecordings(t *results.Trial) {
	slices.SortFunc(t.Spikes, func(a, b results.Spike) int {
		if a.At != b.At || a.Area != b.Area {
			return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Area, b.Area))
		}
		return cmp.Compare(a.Neuron, b.Neuron)
	})
	slices.SortStableFunc(t.Pictures, func(a, b results.Picture) int { return cmp.Compare(a.Signal, b.Signal) })
	slices.SortStableFunc(t.Rows, func(a, b results.SignalRow) int { return cmp.Compare(a.Signal, b.Signal) })
	slices.SortStableFunc(t.Samples, func(a, b results.Sample) int {
		return cmp.Or(cmp.Compare(a.Signal, b.Signal), cmp.Compare(a.At, b.At), cmp.Compare(a.Index, b.Index))
	})
}
