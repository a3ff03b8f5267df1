package population

import (
	"cmp"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// wiring is the synapses of one projection as first built. It is never changed, and workers share it.
type wiring struct {
	source   areas.Shape
	segments []segment // None for a kernel.
	// weights has one for each synapse, segment after segment, or a kernel's. It is nil if all are equal and fixed.
	weights []float64
	// fingerprint tells wirings apart, so that learned weights are never put on other synapses.
	fingerprint engine.Seed
}

// segment holds the synapses that end on one span of cells, sender by sender, and each sender's by delay.
type segment struct {
	span
	base   int      // The number of its first synapse in the wiring.
	first  []uint32 // By sender, with one more at the end.
	posts  []uint16 // From the span's first cell.
	delays []engine.Time
	fanout neurons.Fanout // Of first and posts.
	// repeats says that a sender may reach a cell twice.
	repeats bool
}

type span struct{ from, to int }

// spansOf divides cells into spans that fit a cache and can run in parallel. It ignores the number of workers, so
// that results do.
func spansOf(cells int) []span {
	const widest = 1 << 15
	n := max(4, 2*((cells+2*widest-1)/(2*widest)))
	if cells < 2048 {
		n = 1
	} else if cells < 8192 {
		n = 2
	}
	width := (cells + n*neurons.LeakLanes - 1) / (n * neurons.LeakLanes) * neurons.LeakLanes
	var spans []span
	for from := 0; from < cells; from += width {
		spans = append(spans, span{from, min(cells, from+width)})
	}
	return spans
}

// excludesSelf reports whether a cell is kept from being its own sender.
func (p *projection) excludesSelf() bool { return p.Recurrent && !p.spec.Self }

// fit checks the synapses against a sender's shape. Its keys start from the link.
func (p *projection) fit(source areas.Shape) error {
	s, senders, cells := p.spec, source.Size(), p.target.Size()
	switch {
	case s.Connect != nil && *s.Connect == "one-to-one" && senders != cells:
		return param.Errorf("synapses.connect", "%d cells send and %s has %d; give both the same number", senders, p.To, cells)
	case s.Indegree != nil && *s.Indegree > senders-count(p.excludesSelf()):
		return param.Errorf("synapses.indegree", "a cell has only %d senders to choose from; write at most that", senders-count(p.excludesSelf()))
	case s.Kernel != nil:
		return s.Kernel.fit(source, p.target)
	case s.listed != nil:
		for _, row := range s.listed.rows {
			if int(row.pre) >= senders || int(row.post) >= cells {
				return param.Errorf("synapses.file", "it connects %d to %d, but %d cells send and %s has %d; count from 0", row.pre, row.post, senders, p.To, cells)
			}
		}
	}
	return nil
}

// expected is about how many weights there are from a sender of that shape.
func (p *projection) expected(source areas.Shape) float64 {
	s, senders, cells := p.spec, float64(source.Size()), float64(p.target.Size())
	switch {
	case s.Probability != nil:
		return *s.Probability * senders * cells
	case s.Indegree != nil:
		return float64(*s.Indegree) * cells
	case s.Gaussian != nil:
		across := func(n int) float64 { return min(float64(n), max(1, math.Sqrt(2*math.Pi)*s.Gaussian.Sigma)) }
		return s.Gaussian.Peak * across(source.Rows) * across(source.Columns) * float64(source.Maps) * cells
	case s.Kernel != nil:
		return float64(s.Kernel.Size*s.Kernel.Size*source.Maps) * float64(p.target.Maps)
	case s.listed != nil:
		return float64(len(s.listed.rows))
	case *s.Connect == "one-to-one":
		return cells
	}
	return senders * cells
}

// build draws the senders twice, to count and then to fill, so it needs no more memory than the result.
func (p *projection) build(t *areas.Trial, source areas.Shape) *wiring {
	if p.spec.Kernel != nil {
		return p.buildKernel(source)
	}
	w, spans := &wiring{source: source}, spansOf(p.target.Size())
	w.segments = make([]segment, len(spans))
	t.Parallel(len(spans), func(i int) {
		first, c := make([]uint32, source.Size()+1), chooser{projection: p, source: source}
		for post := spans[i].from; post < spans[i].to; post++ {
			for _, pre := range c.sendersOf(post) {
				first[pre+1]++
			}
		}
		for pre := range source.Size() {
			first[pre+1] += first[pre]
		}
		w.segments[i] = segment{span: spans[i], first: first, repeats: p.spec.listed != nil}
	})
	total := 0
	for i := range w.segments {
		w.segments[i].base = total
		total += int(w.segments[i].first[source.Size()])
	}
	if p.spec.weightsVary() {
		w.weights = make([]float64, total)
	}
	posts := make([]uint16, total)
	preferHugePages(posts)
	t.Parallel(len(spans), func(i int) {
		g := &w.segments[i]
		g.posts = posts[g.base:][:g.first[source.Size()]]
		p.fill(w, g)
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
	return w
}

func (p *projection) fill(w *wiring, g *segment) {
	s, next, c := p.spec, slices.Clone(g.first), chooser{projection: p, source: w.source}
	posts := g.posts
	if s.delaysVary() {
		g.delays = make([]engine.Time, len(posts))
	}
	for post := g.from; post < g.to; post++ {
		senders, local := c.sendersOf(post), uint16(post-g.from)
		if w.weights == nil && g.delays == nil {
			for _, pre := range senders {
				posts[next[pre]] = local
				next[pre]++
			}
			continue
		}
		weights, delays := engine.Stream(p.Seed.For("weight").Nth(post)), engine.Stream(p.Seed.For("delay").Nth(post))
		var rows []listedSynapse
		if s.listed != nil {
			rows = s.listed.onto(post)
		}
		for k, pre := range senders {
			at := int(next[pre])
			posts[at], next[pre] = local, next[pre]+1
			if s.Weight == nil {
				w.weights[g.base+at] = rows[k].weight
			} else if w.weights != nil {
				w.weights[g.base+at] = p.drawWeight(&weights)
			}
			if g.delays != nil && s.Delay == nil {
				g.delays[at] = rows[k].delay
			} else if g.delays != nil {
				low, step := s.Delay.Uniform[0], max(1, p.grid)
				g.delays[at] = low + step*engine.Time(delays.Below(int((s.Delay.Uniform[1]-low)/step)+1))
			}
		}
	}
	if g.delays != nil {
		g.sortByDelay(w.weights)
	}
}

func (p *projection) drawWeight(random *engine.Stream) float64 {
	if p.spec.STDP != nil {
		return p.spec.STDP.clip(p.spec.Weight.draw(random))
	}
	return p.spec.Weight.draw(random)
}

func (g *segment) sortByDelay(weights []float64) {
	var row []listedSynapse
	for pre := range len(g.first) - 1 {
		row = row[:0]
		for at := int(g.first[pre]); at < int(g.first[pre+1]); at++ {
			row = append(row, listedSynapse{post: int32(g.posts[at]), delay: g.delays[at]})
			if weights != nil {
				row[len(row)-1].weight = weights[g.base+at]
			}
		}
		slices.SortStableFunc(row, func(a, b listedSynapse) int { return cmp.Compare(a.delay, b.delay) })
		for k, s := range row {
			at := int(g.first[pre]) + k
			g.posts[at], g.delays[at] = uint16(s.post), s.delay
			if weights != nil {
				weights[g.base+at] = s.weight
			}
		}
	}
}
