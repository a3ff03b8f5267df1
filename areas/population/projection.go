package population

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/engine"
)

// projection is the synapses of one link onto one population, in one worker. It is the link's route.
type projection struct {
	connection
	spec     *synapses
	owner    *cells
	number   int32 // Among the owner's.
	grid     engine.Time
	shortest engine.Time
	// These are nil unless a formula gives them.
	weightOf, delayOf *equations.PairFormula

	wiring       *wiring
	weights      []float64 // The wiring's, or those learned.
	senders      *incoming
	calendarDays int
	*linkState
}

// linkState is what a projection knows within a trial.
type linkState struct {
	// source is the sender's shape, once that is known.
	source areas.Shape
	// plastic is nil unless the synapses learn in this trial.
	plastic *plasticity
}

// bound reports whether this trial has settled the wiring, the weights and whether to learn.
func (s *linkState) bound() bool { return s.source.Size() > 0 }

func (c *cells) project(link areas.Projection) (engine.Route, error) {
	spec, ok := link.Synapses.(*synapses)
	if !ok {
		return nil, param.Errorf("", "%s needs synapses; add them, as in synapses: {probability: 0.1, weight: 0.5mV}", link.To)
	}
	delays := spec.statedDelays()
	p := &projection{
		connection: connection{Projection: link, pattern: &spec.pattern, target: c.shape()},
		spec:       spec, owner: c, number: int32(len(c.projections)), grid: c.grid, shortest: slices.Min(delays),
	}
	for _, own := range delays {
		if c.grid > 0 && (link.Delay+own)%c.grid != 0 {
			return nil, param.Errorf("", "a delay of %s is off the grid of %s, which steps by %s; write a multiple of that", link.Delay+own, link.To, c.grid)
		}
	}
	if err := p.adapt(link.Source); err != nil {
		return nil, err
	}
	c.projections = append(c.projections, p)
	c.lookahead = min(c.lookahead, link.Delay+p.shortest)
	return p, nil
}

// adapt compiles any formulas for a sender's shape, and checks the pattern against that unless it is zero.
func (p *projection) adapt(source areas.Shape) error {
	formulas := equations.NewWiring(p.geometry(source))
	err := p.compileChance(formulas)
	if w := p.spec.Weight; err == nil && w != nil && w.Formula != nil {
		p.weightOf, err = formulas.Quantity("weight.formula", w.Formula, equations.Voltage)
	}
	if d := p.spec.Delay; err == nil && d != nil && d.Formula != nil {
		p.delayOf, err = formulas.Quantity("delay.formula", d.Formula, equations.Time)
	}
	if err != nil || source.Size() == 0 {
		return underSynapses(err)
	}
	return p.fit(source)
}

// Shortest implements engine.Route.
func (p *projection) Shortest() engine.Time { return p.shortest }

// bytes estimates the memory of the synapses from a sender of that shape.
func (p *projection) bytes(source areas.Shape) float64 {
	each := 2 + 8*count(p.spec.weightsVary()) + 8*count(p.spec.delaysVary()) + 32*count(p.spec.STDP != nil)
	return float64(p.expected(source)*float64(each)) + float64(4*float64(source.Size())*float64(len(spansOf(p.target.Size()))+1))
}

// mostLateBytes bounds the synapses from a sender whose shape was not known at load, when memory was checked.
const mostLateBytes = 4e9

// bind makes the projection ready for a trial's spikes from a sender of that shape.
func (p *projection) bind(t *areas.Trial, source areas.Shape) error {
	p.source = source
	if err := p.takeUpWeights(t); err != nil {
		return err
	}
	if p.spec.STDP != nil && t.Learning {
		p.plastic = p.newPlasticity()
	}
	return nil
}

// takeUpWeights finds the wiring for the sender's shape, and the weights to use on it.
func (p *projection) takeUpWeights(t *areas.Trial) error {
	source := p.source
	if p.wiring == nil || p.wiring.source != source {
		if err := p.adapt(source); err != nil {
			return err
		}
		if need := p.bytes(source); p.Source != source && need > mostLateBytes || p.expected(source)/float64(len(spansOf(p.target.Size()))) > 4e9 {
			return param.Errorf("", "the synapses of link %s need about %.1f GB of memory, which is too much; use fewer, or a kernel", p.Link, need/1e9)
		}
		built, err := p.spec.built.shared(wiringKey{to: p.To, source: source}, func() (*wiring, error) { return p.build(t, source) })
		if err != nil {
			return p.blameWiring(err)
		}
		p.wiring = built
		p.calendarDays = p.days()
		p.senders = nil
	}
	p.weights = p.wiring.weights
	if p.spec.STDP == nil {
		return nil
	}
	return p.recall(t.Learning)
}

// Carry implements engine.Router. It files a volley in each part's inbox.
func (p *projection) Carry(volley areas.Spikes, arrives engine.Time) error {
	c := p.owner
	if len(volley.Neurons) == 0 {
		return nil
	}
	if !p.bound() {
		if err := p.bind(c.trial, volley.Shape); err != nil {
			return err
		}
	} else if volley.Shape != p.wiring.source {
		return param.Errorf("", "the spikes of link %s changed their shape within a trial; pass all pictures through one retina", p.Link)
	}
	if p.calendarDays > 0 && arrives%p.grid == 0 {
		p.fileAll(volley.Neurons, arrives)
		return nil
	}
	c.state.Volleys++
	earliest := engine.Forever
	for _, part := range c.parts {
		if len(part.Inbox) >= engine.PendingLimit {
			return tooManyWaiting(c.trial.Now(), p.To)
		}
		a := arrival{At: arrives + p.shortest, Projection: p.number, Volley: c.state.Volleys, Senders: volley.Neurons}
		if !p.spec.delaysVary() {
			part.Inbox.push(a)
			earliest = a.At
			continue
		}
		for i, pre := range volley.Neurons {
			for s := part.segments.from; s < part.segments.to; s++ {
				if g := &p.wiring.segments[s]; g.first[pre] < g.first[pre+1] {
					a.At = arrives + g.delay(g.first[pre], p.grid)
					a.Senders = volley.Neurons[i : i+1]
					a.Segment = int32(s)
					a.Synapse = g.first[pre]
					part.Inbox.push(a)
					earliest = min(earliest, a.At)
				}
			}
		}
	}
	if earliest < c.state.Next && c.grid == 0 {
		c.state.Next = earliest
		c.setTimer(c.trial)
	}
	return nil
}

func tooManyWaiting(now engine.Time, to string) error {
	return param.Errorf("", "at %s, over %d events are waiting on the links to %s; shorten the delays, or send fewer spikes", now, engine.PendingLimit, to)
}

// deliver hands the part's earliest arrival to its cells.
func (p *projection) deliver(to *part, now engine.Time) {
	a := &to.Inbox[0]
	switch {
	case a.Senders == nil:
		p.deliverDay(to, now)
	case p.spec.Kernel != nil:
		for _, pre := range a.Senders {
			p.convolve(to, int(pre), now)
		}
	case p.spec.delaysVary():
		g := &p.wiring.segments[a.Segment]
		delay, end, next := g.delay(a.Synapse, p.grid), g.first[a.Senders[0]+1], a.Synapse
		for next < end && g.delay(next, p.grid) == delay {
			next++
		}
		p.transmit(to, g, a.Synapse, next, now)
		if next < end {
			a.At += g.delay(next, p.grid) - delay
			a.Synapse = next
			to.Inbox.sink()
			return
		}
	default:
		for s := to.segments.from; s < to.segments.to; s++ {
			g := &p.wiring.segments[s]
			if !p.spec.weightsVary() {
				to.membranes.receiveAll(a.Senders, g, g.from-to.from, float64(*p.spec.Weight.Value))
				continue
			}
			for _, pre := range a.Senders {
				p.transmit(to, g, g.first[pre], g.first[pre+1], now)
			}
		}
	}
	to.Inbox.pop()
}

// transmit passes a spike through a run of a segment's synapses.
func (p *projection) transmit(to *part, g *segment, from, until uint32, now engine.Time) {
	for at := int(from); at < int(until); at++ {
		post, slot := g.from+int(g.posts[at]), g.base+at
		to.membranes.receive(post-to.from, p.weight(slot))
		if p.plastic != nil {
			p.depress(slot, post, now)
			p.plastic.Pre[slot].Spike(now, p.spec.STDP.TauPlus)
		}
	}
}

func (p *projection) convolve(to *part, pre int, now engine.Time) {
	places := p.target.Rows * p.target.Columns
	p.spec.Kernel.eachPlace(pre, p.wiring.source, p.target, func(place, slot int) {
		for m, w := range p.weights[slot:][:p.target.Maps] {
			to.membranes.receive(m*places+place, w)
			if p.plastic != nil {
				p.depress(slot+m, m*places+place, now)
			}
		}
	})
	if p.plastic != nil {
		p.plastic.Pre[pre].Spike(now, p.spec.STDP.TauPlus)
	}
}

func (p *projection) weight(slot int) float64 {
	if p.weights == nil {
		return float64(*p.spec.Weight.Value)
	}
	return p.weights[slot]
}

// appendWeights lists the weights by sender and then by cell, or a kernel's as its key `weights` does.
func (p *projection) appendWeights(list []float64) []float64 {
	if p.spec.Kernel != nil {
		for m := range p.target.Maps {
			for slot := m; slot < len(p.weights); slot += p.target.Maps {
				list = append(list, p.weights[slot])
			}
		}
		return list
	}
	var row []listedSynapse
	for pre := range p.wiring.source.Size() {
		row = row[:0]
		for _, g := range p.wiring.segments {
			for at := int(g.first[pre]); at < int(g.first[pre+1]); at++ {
				row = append(row, listedSynapse{post: int32(g.from + int(g.posts[at])), weight: p.weight(g.base + at)})
			}
		}
		slices.SortStableFunc(row, func(a, b listedSynapse) int { return cmp.Compare(a.post, b.post) })
		for _, s := range row {
			list = append(list, s.weight)
		}
	}
	return list
}
