package standard

import (
	"math"

	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// stepped is what cells on a grid have in common. A step takes its input, tests the threshold, and then integrates
// up to the next. Input that comes between steps counts at the next.
type stepped struct {
	*part
	threshold, resetTo float64
	noise              *neurons.PoissonInput
	crossed            []int32
	counts             []uint8
}

func newStepped(p *part, threshold, reset engine.Voltage) stepped {
	s := stepped{part: p, threshold: float64(threshold), resetTo: float64(reset)}
	if b := p.owner.Background; b != nil {
		s.noise = neurons.NewPoissonInput(float64(b.Rate)*float64(p.owner.grid)/float64(engine.Second), float64(b.Weight))
	}
	return s
}

func padded(cells int) int {
	return (cells + neurons.LeakLanes - 1) / neurons.LeakLanes * neurons.LeakLanes
}

// begin pads V to whole vectors with cells that are held for ever.
func (s *stepped) begin(potential func() float64) {
	s.V = spiking.Zeroed(s.V, padded(s.Size()))
	s.Clock = 0
	s.Change = 0
	for cell := range s.V {
		s.V[cell] = held
		if cell < s.Size() {
			s.V[cell] = potential()
		}
	}
}

func (s *stepped) next() engine.Time { return s.Clock }

// target is the variable that a weight adds to, and what it is multiplied by.
func (s *stepped) target(weight float64) (variable []float64, scale float64) {
	switch {
	case s.E == nil:
		return s.V, 1
	case weight > 0:
		return s.E, 1 / s.Excite
	}
	return s.I, 1 / s.Inhibit
}

func (s *stepped) receive(cell int, weight float64) {
	variable, scale := s.target(weight)
	variable[cell] += float64(weight * scale)
}

// receiveEach is receive without a branch that the weights' signs would decide.
func (s *stepped) receiveEach(inputs []input) {
	var variables [2][]float64
	var scales [2]float64
	variables[0], scales[0] = s.target(-1)
	variables[1], scales[1] = s.target(1)
	for _, in := range inputs {
		side := 0
		if in.Weight > 0 {
			side = 1
		}
		variables[side][in.Cell] += float64(in.Weight * scales[side])
	}
}

func (s *stepped) receiveAll(senders []int32, g *segment, offset int, weight float64) {
	variable, scale := s.target(weight)
	cells := variable[offset:][:padded(g.Size())]
	// Counting first pays if the cells overflow the fastest cache, and a good share of them is reached.
	if reached := len(senders) * (len(g.posts) / len(g.first)); len(cells) > 4096 && 2*reached > len(cells) && !g.repeats {
		if len(s.counts) < len(cells) {
			s.counts = make([]uint8, len(cells))
		}
		g.fanout.Tally(cells, s.counts[:len(cells)], weight*scale, senders)
	} else {
		g.fanout.Deliver(cells, weight*scale, senders)
	}
}

func (s *stepped) height(cell int) float64 { return s.V[cell] }

func (s *stepped) inhibit(cell int, now, until engine.Time) {
	if until > now || s.V[cell] == held {
		s.holdUntil(cell, until)
	} else {
		s.V[cell] = s.resetTo
	}
}

func (s *stepped) takeInput() {
	for s.Agenda.next() <= s.Clock {
		s.V[s.Agenda.pop()] = s.resetTo
	}
	s.deliver(s.Clock)
	if s.noise != nil {
		variable, scale := s.target(float64(s.owner.Background.Weight))
		s.noise.Add(variable, scale, &s.Random)
	}
}

// test fires the cells at threshold, and then reads v if into is not nil.
func (s *stepped) test(into []float64) {
	s.crossed = s.crossed[:0]
	for cell, v := range s.V {
		if v >= s.threshold {
			s.crossed = append(s.crossed, int32(cell))
		}
	}
	s.fire(s.crossed, s.Clock)
	for cell := range into {
		into[cell] = s.V[cell]
		if into[cell] == held {
			into[cell] = s.resetTo
		}
	}
}

// gridLIF integrates exactly from step to step.
type gridLIF struct {
	stepped
	model *lif
	over  neurons.Propagator
}

func newGridLIF(l *lif, p *part) *gridLIF {
	g := &gridLIF{newStepped(p, l.Threshold, l.Reset), l, l.membrane.Over(l.grid)}
	g.over.VV = max(g.over.VV, math.SmallestNonzeroFloat64) // A held cell stays held.
	return g
}

func (g *gridLIF) start(potential func() float64) {
	g.begin(potential)
	if g.model.membrane.Excite > 0 {
		g.E = spiking.Zeroed(g.E, len(g.V))
		g.I = spiking.Zeroed(g.I, len(g.V))
		g.Excite = 1
		g.Inhibit = 1
	}
}

func (g *gridLIF) advance(until engine.Time) {
	for g.Clock < until && g.err == nil {
		g.step(nil)
	}
}

func (g *gridLIF) sample(_ engine.Time, into []float64) { g.step(into) }

func (g *gridLIF) step(into []float64) {
	l := g.model
	g.takeInput()
	if g.Clock >= g.Change {
		g.Drive, g.Change = l.Current.at(g.Clock)
		g.Drive = (g.Drive + float64(l.Rest)) * (1 - g.over.VV)
	}
	// Leak tests the threshold on its way, which is enough unless firing needs v or leaves a v to integrate.
	if into != nil || l.WinnerTakeAll != nil || l.Refractory == 0 || l.trial.Learning {
		g.test(into)
	}
	over := neurons.Propagator{VV: g.over.VV, VE: g.over.VE * g.Excite, VI: g.over.VI * g.Inhibit}
	g.crossed = neurons.Leak(g.V, g.E, g.I, &over, g.Drive, g.threshold, g.crossed[:0])
	if len(g.crossed) > 0 {
		g.fire(g.crossed, g.Clock)
	}
	g.Excite = decay(g.E, g.Excite*g.over.EE)
	g.Inhibit = decay(g.I, g.Inhibit*g.over.II)
	g.Clock += l.grid
}

// decay returns a current's new factor. Before that could underflow, it is multiplied into the cells.
func decay(current []float64, factor float64) float64 {
	if factor > 1e-100 {
		return factor
	}
	for cell := range current {
		current[cell] *= factor
	}
	return 1
}

func (g *gridLIF) reset(cell int, now engine.Time) { g.inhibit(cell, now, now+g.model.Refractory) }
