package custom

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
)

// Shortest implements engine.Route.
func (l *projection) Shortest() engine.Time { return l.shortest }

// follow binds the link to a signal's shape, or checks that it is the same as before.
func (l *projection) follow(shape areas.Shape) error {
	mustBind, err := l.Follow(shape, l.Sender)
	if mustBind {
		return l.bind(shape)
	}
	return err
}

// Carry implements engine.Router.
func (l *projection) Carry(volley areas.Spikes, arrives engine.Time) error {
	if len(volley.Neurons) == 0 {
		return nil
	}
	if err := l.follow(volley.Shape); err != nil {
		return err
	}
	state, w := &l.owner.state, l.Table
	if len(state.Spikes) >= engine.PendingLimit {
		return synaptic.TooManyWaiting(l.owner.trial.Now(), l.To)
	}
	state.Volleys++
	a := synaptic.Arrival{At: arrives + l.shortest, Projection: l.number, Volley: state.Volleys, Senders: volley.Neurons}
	if w.delays == nil {
		state.Spikes.Push(a)
		return nil
	}
	for i, sender := range volley.Neurons {
		if first := w.firstFrom[sender]; first < w.firstFrom[sender+1] {
			a.At = arrives + w.delays[first]
			a.Senders = volley.Neurons[i : i+1]
			a.Synapse = uint32(first)
			state.Spikes.Push(a)
		}
	}
	return nil
}

// deliver passes the earliest arrival through its synapses.
func (l *projection) deliver(waiting *synaptic.Inbox) error {
	a, w := &(*waiting)[0], l.Table
	if w.fanout != nil && l.onlyAdds() {
		for _, write := range l.model.onPre.Writes {
			c := &l.columns[write.Slot]
			w.fanout.Deliver(c.values, c.unscaled(*write.Fixed), a.Senders)
		}
		waiting.Pop()
		return nil
	}
	if w.delays == nil {
		for _, sender := range a.Senders {
			if err := l.transmit(spiking.Span{From: int(w.firstFrom[sender]), To: int(w.firstFrom[sender+1])}); err != nil {
				return err
			}
		}
		waiting.Pop()
		return nil
	}
	due, end := spiking.Span{From: int(a.Synapse), To: int(a.Synapse)}, int(w.firstFrom[a.Senders[0]+1])
	for due.To < end && w.delays[due.To] == w.delays[due.From] {
		due.To++
	}
	if due.To < end {
		a.At += w.delays[due.To] - w.delays[due.From]
		a.Synapse = uint32(due.To)
		waiting.Sink()
	} else {
		waiting.Pop()
	}
	return l.transmit(due)
}

// onlyAdds reports whether a spike does nothing but add fixed amounts to its cells.
func (l *projection) onlyAdds() bool {
	g := l.model.onPre
	return g != nil && g.needsNoRun && !slices.ContainsFunc(g.Writes, func(w equations.Write) bool { return !w.Adds })
}

func (l *projection) transmit(synapses spiking.Span) error {
	return l.owner.run(l.model.onPre, l.columns, &l.Table.rows, synapses)
}

// afterSpikes runs on_post at the synapses of the cells that have fired. Taken together, their misses of the cache
// overlap. But the cells of a kernel share variables, and so take turns.
func (l *projection) afterSpikes(fired []int32) error {
	if l.spec == nil || l.model.onPost == nil || !l.bound() || len(fired) == 0 {
		return nil
	}
	together := len(fired)
	if l.spec.Kernel != nil {
		together = 1
	}
	for cells := range slices.Chunk(fired, together) {
		l.listOnto(cells)
		if err := l.owner.run(l.model.onPost, l.columns, &l.onto, spiking.Span{From: 0, To: len(l.onto.bySynapse)}); err != nil {
			return err
		}
	}
	return nil
}

func (l *projection) listOnto(cells []int32) {
	w, onto := l.Table, &l.onto
	*onto = rows{byCell: onto.byCell[:0], bySender: onto.bySender[:0], bySynapse: onto.bySynapse[:0], byTap: onto.byTap[:0], repeats: true, all: &w.rows}
	for _, cell := range cells {
		onto.bySynapse = append(onto.bySynapse, w.incoming[w.firstOnto[cell]:w.firstOnto[cell+1]]...)
	}
	if l.model.onPost.uses(l.columns, byCell) {
		onto.byCell = appendAt(onto.byCell, w.byCell, onto.bySynapse)
	}
	if l.model.onPost.uses(l.columns, bySender) {
		onto.bySender = appendAt(onto.bySender, w.bySender, onto.bySynapse)
	}
	if w.byTap != nil {
		onto.byTap = appendAt(onto.byTap, w.byTap, onto.bySynapse)
	}
}

// update steps the synapses' equations that the clock drives.
func (l *projection) update() error {
	if l.spec == nil || l.model.update == nil || !l.bound() {
		return nil
	}
	return l.owner.run(l.model.update, l.columns, &l.Table.rows, spiking.Span{From: 0, To: len(l.Table.byCell)})
}
