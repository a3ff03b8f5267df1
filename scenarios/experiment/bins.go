package experiment

import (
	"cmp"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// bins gathers one trial's activity of a signal.
type bins struct {
	// Sums has the units of each bin, as far as any signal had them.
	Sums  [][]float64
	Units int
	// Held is the latest values, which have been summed up to the time Until. Spikes hold none.
	Held  []float64
	Until engine.Time
	// Counted is how many values the limit on recordings knows of.
	Counted int
}

// pooling numbers the units of a signal's cells.
type pooling struct {
	from, to areas.Shape
	// only is the one cell that is kept, or −1.
	only int
}

func (r *recorder) poolingOf(shape areas.Shape) pooling {
	p := pooling{shape, shape, -1}
	if r.At != nil {
		p.only, _ = r.cells(shape)
		p.to = areas.Shape{Maps: 1, Rows: 1, Columns: 1}
	} else if r.Regions != nil {
		p.to.Rows, p.to.Columns = min(*r.Regions, shape.Rows), min(*r.Regions, shape.Columns)
	}
	r.bins.Units = max(r.bins.Units, p.to.Size())
	return p
}

// unitOf is false for a cell that is not kept.
func (p pooling) unitOf(cell int) (unit int, kept bool) {
	switch {
	case p.only >= 0:
		return 0, cell == p.only
	case cell < 0 || cell >= p.from.Size():
		return 0, false
	}
	m, y, x := cell/(p.from.Rows*p.from.Columns), cell/p.from.Columns%p.from.Rows, cell%p.from.Columns
	return (m*p.to.Rows+y*p.to.Rows/p.from.Rows)*p.to.Columns + x*p.to.Columns/p.from.Columns, true
}

// reachBin makes room up to a bin, unless that would pass the limit on recordings.
func (r *recorder) reachBin(bin engine.Time) bool {
	b := &r.bins
	needed := min(float64(max(int(bin)+1, len(b.Sums)))*float64(max(1, b.Units)), float64(r.limit)+1)
	r.count(int(needed) - b.Counted)
	r.tally.Spilled += int(needed) - b.Counted // Bins stay in memory until the trial ends.
	b.Counted = int(needed)
	if r.err == nil && int(bin) >= len(b.Sums) {
		b.Sums = append(b.Sums, make([][]float64, int(bin)+1-len(b.Sums))...)
	}
	return r.err == nil
}

func (b *bins) sumsOf(bin engine.Time) []float64 {
	b.Sums[bin] = append(b.Sums[bin], make([]float64, b.Units-len(b.Sums[bin]))...)
	return b.Sums[bin]
}

func (r *recorder) binSpikes(now engine.Time, volley areas.Spikes) {
	if r.isOff() {
		return
	}
	p := r.poolingOf(volley.Shape)
	if !r.reachBin(now / *r.Bin) {
		return
	}
	sums := r.bins.sumsOf(now / *r.Bin)
	for _, neuron := range volley.Neurons {
		if unit, kept := p.unitOf(int(neuron)); kept {
			sums[unit]++
		}
	}
}

func (r *recorder) binValues(now engine.Time, signal areas.Traceable) {
	if r.isOff() {
		return
	}
	field := signal.Field()
	p := r.poolingOf(field.Shape)
	if !r.reachBin(now / *r.Bin) {
		return
	}
	r.holdUntil(now)
	held, cells := make([]float64, p.to.Size()), make([]float64, p.to.Size())
	for cell := range field.Shape.Size() {
		if unit, kept := p.unitOf(cell); kept {
			held[unit] += field.At(cell)
			cells[unit]++
		}
	}
	for unit := range held {
		held[unit] /= cmp.Or(cells[unit], 1)
	}
	r.bins.Held = held
}

// holdUntil adds the held values to each bin, by the share of it for which they held.
func (r *recorder) holdUntil(end engine.Time) {
	b, width := &r.bins, *r.Bin
	for len(b.Held) > 0 && b.Until < end {
		bin := b.Until / width
		next := min(end, (bin+1)*width)
		sums, share := b.sumsOf(bin), float64(next-b.Until)/float64(width)
		for unit, value := range b.Held {
			sums[unit] += float64(share * value)
		}
		b.Until = next
	}
	b.Until = end
}

func (r *recorder) finishBins(end engine.Time) {
	if r.isOff() || !r.reachBin(max(0, end-1) / *r.Bin) {
		return
	}
	b := &r.bins
	r.holdUntil(engine.Time(len(b.Sums)) * *r.Bin)
	a := results.Activity{Signal: r.Signal, Units: b.Units, Bins: len(b.Sums), Values: make([]float32, b.Units*len(b.Sums)), After: make([]float32, b.Units)}
	for bin, sums := range b.Sums {
		for unit, sum := range sums {
			a.Values[unit*a.Bins+bin] = float32(sum)
		}
	}
	for unit, value := range b.Held {
		a.After[unit] = float32(value)
	}
	r.trial.Activity = append(r.trial.Activity, a)
}
