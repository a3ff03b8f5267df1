package standard

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/files"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
)

// projection is the synapses of one link onto one population, in one worker. It is the link's route.
type projection struct {
	synaptic.Connection
	spec     *synapses
	owner    *population
	number   int32 // Among the owner's.
	grid     engine.Time
	shortest engine.Time
	// These are nil unless a formula gives them.
	weightOf, delayOf *equations.PairFormula

	synaptic.Wired[synapseTable]
	// adapted is the shape that the formulas were compiled for.
	adapted    areas.Shape
	weights    []float64 // The wiring's, or those learned.
	senders    *incoming
	ringLength int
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

func (c *population) project(link areas.Projection) (engine.Route, error) {
	spec, ok := link.Synapses.(*synapses)
	if !ok {
		return nil, param.Errorf("", "%s needs synapses; add them, as in synapses: {probability: 0.1, weight: 0.5mV}", link.To)
	}
	delays := spec.statedDelays()
	p := &projection{
		Connection: synaptic.Connection{Projection: link, Pattern: &spec.Pattern, Declared: link.Source, Target: c.Shape()},
		spec:       spec, owner: c, number: int32(len(c.projections)), grid: c.grid, shortest: slices.Min(delays),
	}
	if err := cmp.Or(p.CheckGrid(delays, c.grid), p.compile(link.Source)); err != nil {
		return nil, err
	}
	c.projections = append(c.projections, p)
	c.lookahead = min(c.lookahead, link.Delay+p.shortest)
	return p, nil
}

// Adapt implements synaptic.Builder.
func (p *projection) Adapt(source areas.Shape) (recipe string, needsTable bool, err error) {
	if source != p.adapted {
		err = p.compile(source)
	}
	if err == nil {
		p.adapted = source
	}
	return "", true, err
}

// compile checks the pattern too, unless the sender's shape is zero.
func (p *projection) compile(source areas.Shape) error {
	formulas := equations.NewWiring(p.Geometry(source))
	err := p.CompileChance(formulas)
	if w := p.spec.Weight; err == nil && w != nil && w.Formula != nil {
		p.weightOf, err = formulas.Quantity("weight.formula", w.Formula, equations.Voltage)
	}
	if d := p.spec.Delay; err == nil && d != nil && d.Formula != nil {
		p.delayOf, err = formulas.Quantity("delay.formula", d.Formula, equations.Time)
	}
	if err != nil || source.Size() == 0 {
		return synaptic.UnderSynapses(err)
	}
	return p.Fit(source)
}

// Shortest implements engine.Route.
func (p *projection) Shortest() engine.Time { return p.shortest }

// bytes estimates the memory of the synapses from a sender of that shape.
func (p *projection) bytes(source areas.Shape) float64 {
	each := 2 + 8*spiking.Count(p.spec.weightsVary()) + 8*spiking.Count(p.spec.delaysVary()) + 32*spiking.Count(p.spec.STDP != nil)
	return float64(p.Expected(source)*float64(each)) + float64(4*float64(source.Size())*float64(len(spiking.SpansOf(p.Target.Size()))+1))
}

// TableSize implements synaptic.Builder. Each segment numbers its own synapses.
func (p *projection) TableSize(source areas.Shape) (bytes float64, fits bool) {
	return p.bytes(source), p.Expected(source)/float64(len(spiking.SpansOf(p.Target.Size()))) <= 4e9
}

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
	isNew, err := p.TakeUp(&p.Connection, &p.spec.built, p, p.source)
	if err != nil {
		return err
	}
	if isNew {
		p.ringLength = p.ringNeeded()
		p.senders = nil
	}
	p.weights = p.Table.weights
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
	mustBind, err := p.Follow(volley.Shape, p.source)
	if mustBind {
		err = p.bind(c.trial, volley.Shape)
	}
	if err != nil {
		return err
	}
	if p.ringLength > 0 && arrives%p.grid == 0 {
		p.fileAll(volley.Neurons, arrives)
		return nil
	}
	c.state.Volleys++
	earliest := engine.Forever
	for _, part := range c.parts {
		if len(part.Inbox) >= engine.PendingLimit {
			return synaptic.TooManyWaiting(c.trial.Now(), p.To)
		}
		a := synaptic.Arrival{At: arrives + p.shortest, Projection: p.number, Volley: c.state.Volleys, Senders: volley.Neurons}
		if !p.spec.delaysVary() {
			part.Inbox.Push(a)
			earliest = a.At
			continue
		}
		for i, pre := range volley.Neurons {
			for s := part.segments.From; s < part.segments.To; s++ {
				if g := &p.Table.segments[s]; g.first[pre] < g.first[pre+1] {
					a.At = arrives + g.delay(g.first[pre], p.grid)
					a.Senders = volley.Neurons[i : i+1]
					a.Segment = int32(s)
					a.Synapse = g.first[pre]
					part.Inbox.Push(a)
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

// deliver hands the part's earliest arrival to its cells.
func (p *projection) deliver(to *part, now engine.Time) {
	a := &to.Inbox[0]
	switch {
	case a.Senders == nil:
		p.deliverStep(to, now)
	case p.spec.Kernel != nil:
		for _, pre := range a.Senders {
			p.convolve(to, int(pre), now)
		}
	case p.spec.delaysVary():
		g := &p.Table.segments[a.Segment]
		delay, end, next := g.delay(a.Synapse, p.grid), g.first[a.Senders[0]+1], a.Synapse
		for next < end && g.delay(next, p.grid) == delay {
			next++
		}
		p.transmit(to, g, a.Synapse, next, now)
		if next < end {
			a.At += g.delay(next, p.grid) - delay
			a.Synapse = next
			to.Inbox.Sink()
			return
		}
	default:
		for s := to.segments.From; s < to.segments.To; s++ {
			g := &p.Table.segments[s]
			if !p.spec.weightsVary() {
				to.membranes.receiveAll(a.Senders, g, g.From-to.From, float64(*p.spec.Weight.Value))
				continue
			}
			for _, pre := range a.Senders {
				p.transmit(to, g, g.first[pre], g.first[pre+1], now)
			}
		}
	}
	to.Inbox.Pop()
}

// transmit passes a spike through a run of a segment's synapses.
func (p *projection) transmit(to *part, g *segment, from, until uint32, now engine.Time) {
	for at := int(from); at < int(until); at++ {
		post, slot := g.From+int(g.posts[at]), g.base+at
		to.membranes.receive(post-to.From, p.weight(slot))
		if p.plastic != nil {
			p.depress(slot, post, now)
			p.plastic.Pre[slot].Spike(now, p.spec.STDP.TauPlus)
		}
	}
}

func (p *projection) convolve(to *part, pre int, now engine.Time) {
	places := p.Target.Rows * p.Target.Columns
	p.spec.Kernel.EachPlace(pre, p.Table.source, p.Target, func(place, slot int) {
		for m, w := range p.weights[slot:][:p.Target.Maps] {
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
		for m := range p.Target.Maps {
			for slot := m; slot < len(p.weights); slot += p.Target.Maps {
				list = append(list, p.weights[slot])
			}
		}
		return list
	}
	var row []files.Synapse
	for pre := range p.Table.source.Size() {
		row = row[:0]
		for _, g := range p.Table.segments {
			for at := int(g.first[pre]); at < int(g.first[pre+1]); at++ {
				row = append(row, files.Synapse{Post: int32(g.From + int(g.posts[at])), Weight: p.weight(g.base + at)})
			}
		}
		slices.SortStableFunc(row, func(a, b files.Synapse) int { return cmp.Compare(a.Post, b.Post) })
		for _, s := range row {
			list = append(list, s.Weight)
		}
	}
	return list
}
