package standard

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// stdp is a rule of plasticity. A sender's spike counts when it reaches the synapse, after all its delay, and comes
// before a cell's own spike of the same instant.
type stdp struct {
	Rule     string         `key:"rule" default:"additive" oneof:"additive multiplicative order" doc:"Every pair of spikes counts, with hard or soft bounds; or only their order does, as in Masquelier and Thorpe (2007)."`
	Min      engine.Voltage `key:"min" default:"0mV" min:"-1000V" max:"1000V" doc:"The weakest weight."`
	Max      engine.Voltage `key:"max" min:"-1000V" max:"1000V" doc:"The strongest weight; negative for inhibition."`
	APlus    float64        `key:"a_plus" default:"0.01" min:"0" max:"1" doc:"The gain when the sender's spike comes first, as a share of max − min."`
	AMinus   float64        `key:"a_minus" default:"0.0105" min:"0" max:"1" doc:"The loss when it comes later."`
	TauPlus  engine.Time    `key:"tau_plus" default:"20ms" min:"1us" doc:"How fast the gain falls with the time between the spikes."`
	TauMinus engine.Time    `key:"tau_minus" default:"20ms" min:"1us" doc:"The time constant with which the loss of weight falls as the time between the two spikes grows."`
}

func (s *stdp) Check() error {
	if s.Min == s.Max {
		return param.Errorf("max", "it equals min, so nothing could change; write another")
	}
	return nil
}

func (s *stdp) clip(w float64) float64 {
	return min(max(w, float64(min(s.Min, s.Max))), float64(max(s.Min, s.Max)))
}

func (s *stdp) change(w *float64, amount float64) {
	if amount == 0 {
		return
	}
	x := (*w - float64(s.Min)) / float64(s.Max-s.Min)
	switch s.Rule {
	case "additive":
		x = neurons.Additive(x, amount)
	case "multiplicative":
		x = neurons.Multiplicative(x, amount)
	default:
		x = neurons.OrderOnly(x, amount)
	}
	*w = float64(s.Min) + float64(x*float64(s.Max-s.Min))
}

// learned is a population's plastic weights, by link.
type learned struct{ Links map[string]learnedLink }

type learnedLink struct {
	Wiring  engine.Seed
	Weights []float64
}

// plasticity is what a projection remembers within a trial that learns.
type plasticity struct {
	// Pre is by synapse, or for a kernel by sender. Post is by cell.
	Pre, Post []neurons.SpikeHistory
	// Taught has, for the order rule, each cell or kernel's map that has learned in this trial.
	Taught []bool
}

// recall takes up the learned weights, and in a trial that learns makes them the ones that change.
func (p *projection) recall(learning bool) error {
	all, w := p.owner.Learned.Get(), p.Table
	known, ok := all.Links[p.Link]
	if ok && (known.Wiring != w.fingerprint || p.spec.Kernel == nil && len(known.Weights) != len(w.weights)) {
		return p.LearnedElsewhere("weight")
	}
	p.weights = known.Weights
	if !ok && !learning {
		p.weights = w.weights
	} else if len(p.weights) < len(w.weights) {
		p.weights = slices.Concat(p.weights, w.weights[len(p.weights):])
	}
	if !learning {
		return nil
	}
	if all.Links == nil {
		all.Links = map[string]learnedLink{}
	}
	all.Links[p.Link] = learnedLink{w.fingerprint, p.weights}
	if p.spec.Kernel == nil && p.senders == nil {
		p.senders = w.byCell(p.Target.Size())
	}
	return nil
}

func (p *projection) newPlasticity() *plasticity {
	histories := len(p.weights)
	if p.spec.Kernel != nil {
		histories = p.source.Size()
	}
	return &plasticity{make([]neurons.SpikeHistory, histories), p.ownSpikes(), make([]bool, p.Target.Size())}
}

// ownSpikes gives each cell's history, with any spikes that it fired before the link's first volley showed its shape.
func (p *projection) ownSpikes() []neurons.SpikeHistory {
	histories := make([]neurons.SpikeHistory, p.Target.Size())
	for _, s := range p.owner.state.Early {
		histories[s.Cell].Spike(s.At, p.spec.STDP.TauMinus)
	}
	return histories
}

// incoming lists each cell's synapses: slots[first[cell]:first[cell+1]].
type incoming struct{ first, slots []int }

func (w *synapseTable) byCell(cells int) *incoming {
	in := &incoming{make([]int, cells+1), make([]int, len(w.weights))}
	for _, g := range w.segments {
		for _, post := range g.posts {
			in.first[g.From+int(post)+1]++
		}
	}
	for cell := range cells {
		in.first[cell+1] += in.first[cell]
	}
	next := slices.Clone(in.first)
	for _, g := range w.segments {
		for at, post := range g.posts {
			in.slots[next[g.From+int(post)]] = g.base + at
			next[g.From+int(post)]++
		}
	}
	return in
}

// depress pairs a spike that reaches a synapse with the cell's earlier ones.
func (p *projection) depress(slot, post int, now engine.Time) {
	if s := p.spec.STDP; s.Rule != "order" {
		s.change(&p.weights[slot], -s.AMinus*p.plastic.Post[post].Read(now, s.TauMinus))
	}
}

// potentiate pairs a cell's spike with those that have reached its synapses.
func (p *projection) potentiate(post int, now engine.Time) {
	s, state := p.spec.STDP, p.plastic
	state.Post[post].Spike(now, s.TauMinus)
	if s.Rule == "order" {
		learner := post
		if p.spec.Kernel != nil {
			learner /= p.Target.Rows * p.Target.Columns
		}
		if state.Taught[learner] {
			return
		}
		state.Taught[learner] = true
	}
	pair := func(history, slot int) {
		switch pre := state.Pre[history]; {
		case s.Rule != "order":
			s.change(&p.weights[slot], s.APlus*pre.Read(now, s.TauPlus))
		case pre.Value > 0:
			s.change(&p.weights[slot], s.APlus)
		default:
			s.change(&p.weights[slot], -s.AMinus)
		}
	}
	if p.spec.Kernel != nil {
		p.spec.Kernel.EachSender(post, p.Table.source, p.Target, pair)
		return
	}
	for _, slot := range p.senders.slots[p.senders.first[post]:p.senders.first[post+1]] {
		pair(slot, slot)
	}
}
