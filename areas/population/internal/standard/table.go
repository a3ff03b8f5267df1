package standard

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/files"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// synapseTable is the synapses of one projection as first built. It is never changed, and workers share it.
type synapseTable struct {
	source   areas.Shape
	segments []segment // None for a kernel.
	// weights has one for each synapse, segment after segment, or a kernel's. It is nil if all are equal and fixed.
	weights []float64
	// longest is the longest of the delays that vary.
	longest engine.Time
	// fingerprint tells wirings apart, so that learned weights are never put on other synapses.
	fingerprint engine.Seed
}

// segment holds the synapses that end on one span of cells, sender by sender, and each sender's by delay.
type segment struct {
	spiking.Span
	base  int      // The number of its first synapse in the wiring.
	first []uint32 // By sender, with one more at the end.
	posts []uint16 // From the span's first cell.
	// Where delays vary, a synapse has its own in delays, or on a grid, if all are short, in steps.
	delays []engine.Time
	steps  []uint16
	fanout neurons.Fanout // Of first and posts.
	// repeats says that a sender may reach a cell twice.
	repeats bool
}

// Build draws the senders twice, to count and then to fill, so it needs no more memory than the result.
func (p *projection) Build(source areas.Shape) (*synapseTable, error) {
	t := p.owner.trial
	if p.spec.Kernel != nil {
		return p.buildKernel(source), nil
	}
	w, spans := &synapseTable{source: source}, spiking.SpansOf(p.Target.Size())
	w.segments = make([]segment, len(spans))
	w.longest = p.longestDelay()
	t.Parallel(len(spans), func(i int) {
		first, c := make([]uint32, source.Size()+1), synaptic.Chooser{Connection: &p.Connection, Source: source}
		for post := spans[i].From; post < spans[i].To; post++ {
			for _, pre := range c.SendersOf(post) {
				first[pre+1]++
			}
		}
		for pre := range source.Size() {
			first[pre+1] += first[pre]
		}
		w.segments[i] = segment{Span: spans[i], first: first, repeats: p.spec.Listed != nil}
	})
	total := 0
	for i := range w.segments {
		w.segments[i].base = total
		total += int(w.segments[i].first[source.Size()])
	}
	if p.spec.weightsVary() {
		w.weights = make([]float64, total)
	}
	posts := spiking.PreferHugePages(make([]uint16, total))
	failures := make([]error, len(spans))
	t.Parallel(len(spans), func(i int) {
		g := &w.segments[i]
		g.posts = posts[g.base:][:g.first[source.Size()]]
		failures[i] = p.fill(w, g)
		g.fanout = neurons.NewFanout(g.first, g.posts)
	})
	for i := 0; i < len(w.segments) && p.spec.STDP != nil; i++ {
		for _, first := range w.segments[i].first {
			w.fingerprint = w.fingerprint.Nth(int(first))
		}
		for _, post := range w.segments[i].posts {
			w.fingerprint = w.fingerprint.Nth(int(post))
		}
	}
	return w, cmp.Or(failures...)
}

func (p *projection) fill(w *synapseTable, g *segment) error {
	next, c, own := slices.Clone(g.first), synaptic.Chooser{Connection: &p.Connection, Source: w.source}, p.newOwnValues()
	posts := g.posts
	if p.spec.delaysVary() && p.grid > 0 && w.longest/p.grid < longestRing {
		g.steps = make([]uint16, len(posts))
	} else if p.spec.delaysVary() {
		g.delays = make([]engine.Time, len(posts))
	}
	for post := g.From; post < g.To; post++ {
		senders, local := c.SendersOf(post), uint16(post-g.From)
		if w.weights == nil && !p.spec.delaysVary() {
			for _, pre := range senders {
				posts[next[pre]] = local
				next[pre]++
			}
			continue
		}
		if err := cmp.Or(own.drawWeights(post, senders), own.drawDelays(post, senders)); err != nil {
			return err
		}
		for k, pre := range senders {
			at := int(next[pre])
			posts[at] = local
			next[pre]++
			if w.weights != nil {
				w.weights[g.base+at] = own.weights[k]
			}
			if g.delays != nil {
				g.delays[at] = own.delays[k]
			} else if g.steps != nil {
				g.steps[at] = uint16(own.delays[k] / p.grid)
			}
		}
	}
	if g.delays != nil {
		g.sortByDelay(w.weights)
	} else if g.steps != nil {
		g.sortBySteps(w.weights, int(w.longest/p.grid))
	}
	return c.Err
}

// ownValues has the weight and the delay of each of one cell's synapses.
type ownValues struct {
	*projection
	weights                     []float64
	delays                      []engine.Time
	weightFormula, delayFormula *equations.Evaluator
}

func (p *projection) newOwnValues() *ownValues {
	o := &ownValues{projection: p}
	if p.weightOf != nil {
		o.weightFormula = p.weightOf.NewEvaluator(p.Seed.For("weight"))
	}
	if p.delayOf != nil {
		o.delayFormula = p.delayOf.NewEvaluator(p.Seed.For("delay"))
	}
	return o
}

func (o *ownValues) drawWeights(post int, senders []int32) error {
	const millivolts = 1000
	o.weights = o.weights[:0]
	switch {
	case o.weightFormula != nil:
		volts, err := o.weightFormula.At(post, senders)
		for _, weight := range volts {
			o.weights = append(o.weights, o.bounded(weight*millivolts))
		}
		return err
	case o.spec.Weight == nil:
		for _, row := range o.spec.Listed.Onto(post) {
			o.weights = append(o.weights, row.Weight)
		}
	default:
		random := engine.Stream(o.Seed.For("weight").Nth(post))
		for range senders {
			o.weights = append(o.weights, o.drawWeight(&random))
		}
	}
	return nil
}

func (o *ownValues) drawDelays(post int, senders []int32) (err error) {
	o.delays = o.delays[:0]
	switch step := max(1, o.grid); {
	case !o.spec.delaysVary():
	case o.delayFormula != nil:
		o.delays, err = synaptic.DelaysAt(o.delayFormula, post, senders, step, o.delays)
	case o.spec.Delay == nil:
		for _, row := range o.spec.Listed.Onto(post) {
			o.delays = append(o.delays, row.Delay)
		}
	default:
		random, low, high := engine.Stream(o.Seed.For("delay").Nth(post)), o.spec.Delay.Uniform[0], o.spec.Delay.Uniform[1]
		for range senders {
			o.delays = append(o.delays, low+step*engine.Time(random.Below(int((high-low)/step)+1)))
		}
	}
	return err
}

func (p *projection) drawWeight(random *engine.Stream) float64 {
	return p.bounded(p.spec.Weight.draw(random))
}

func (p *projection) bounded(weight float64) float64 {
	if p.spec.STDP != nil {
		return p.spec.STDP.clip(weight)
	}
	return weight
}

func (g *segment) sortByDelay(weights []float64) {
	var row []files.Synapse
	for pre := range len(g.first) - 1 {
		row = row[:0]
		for at := int(g.first[pre]); at < int(g.first[pre+1]); at++ {
			row = append(row, files.Synapse{Post: int32(g.posts[at]), Delay: g.delays[at]})
			if weights != nil {
				row[len(row)-1].Weight = weights[g.base+at]
			}
		}
		slices.SortStableFunc(row, func(a, b files.Synapse) int { return cmp.Compare(a.Delay, b.Delay) })
		for k, s := range row {
			at := int(g.first[pre]) + k
			g.posts[at], g.delays[at] = uint16(s.Post), s.Delay
			if weights != nil {
				weights[g.base+at] = s.Weight
			}
		}
	}
}

// longestDelay is half of Forever unless the delays are known beforehand, and are whole steps.
func (p *projection) longestDelay() engine.Time {
	onGrid := p.grid > 0 && p.Delay%p.grid == 0
	if p.delayOf != nil || !onGrid {
		return engine.Forever / 2
	}
	return slices.Max(p.spec.statedDelays())
}

// delay is that of a synapse whose link's delays vary.
func (g *segment) delay(synapse uint32, grid engine.Time) engine.Time {
	if g.steps != nil {
		return engine.Time(g.steps[synapse]) * grid
	}
	return g.delays[synapse]
}

// sortBySteps is sortByDelay by counting.
func (g *segment) sortBySteps(weights []float64, longest int) {
	var posts, steps []uint16
	var own []float64
	places := make([]int, longest+2)
	for pre := range len(g.first) - 1 {
		first, end := int(g.first[pre]), int(g.first[pre+1])
		if end-first < 2 {
			continue
		}
		posts = append(posts[:0], g.posts[first:end]...)
		steps = append(steps[:0], g.steps[first:end]...)
		if weights != nil {
			own = append(own[:0], weights[g.base+first:g.base+end]...)
		}
		clear(places)
		for _, step := range steps {
			places[step+1]++
		}
		for step := range longest {
			places[step+1] += places[step]
		}
		for k, step := range steps {
			at := first + places[step]
			places[step]++
			g.posts[at], g.steps[at] = posts[k], step
			if weights != nil {
				weights[g.base+at] = own[k]
			}
		}
	}
}

func (p *projection) buildKernel(source areas.Shape) *synapseTable {
	k, maps, random := p.spec.Kernel, p.Target.Maps, engine.Stream(p.Seed.For("weight"))
	taps := source.Maps * k.Size * k.Size
	w := &synapseTable{source: source, weights: make([]float64, taps*maps), fingerprint: engine.Seed(k.Size).Nth(maps)}
	for slot := range w.weights {
		if k.Weights != nil {
			w.weights[slot] = float64(k.Weights[slot%maps*taps+slot/maps])
		} else {
			w.weights[slot] = p.drawWeight(&random)
		}
	}
	return w
}
