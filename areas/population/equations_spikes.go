package population

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/engine"
)

// Shortest implements engine.Route.
func (l *equationLink) Shortest() engine.Time { return l.shortest }

// follow binds the link to a signal's shape, or checks that it is the same as before.
func (l *equationLink) follow(shape areas.Shape) error {
	if !l.bound() {
		return l.bind(shape)
	}
	if shape != l.Sender {
		return param.Errorf("", "the signals of link %s changed their shape within a trial; pass all pictures through one retina", l.Link)
	}
	return nil
}

// Carry implements engine.Router.
func (l *equationLink) Carry(volley areas.Spikes, arrives engine.Time) error {
	if len(volley.Neurons) == 0 {
		return nil
	}
	if err := l.follow(volley.Shape); err != nil {
		return err
	}
	state, w := &l.owner.state, l.wiring
	if len(state.Spikes) >= engine.PendingLimit {
		return tooManyWaiting(l.owner.trial.Now(), l.To)
	}
	state.Volleys++
	a := arrival{At: arrives + l.shortest, Projection: l.number, Volley: state.Volleys, Senders: volley.Neurons}
	if w.delays == nil {
		state.Spikes.push(a)
		return nil
	}
	for i, sender := range volley.Neurons {
		if first := w.firstFrom[sender]; first < w.firstFrom[sender+1] {
			a.At = arrives + w.delays[first]
			a.Senders = volley.Neurons[i : i+1]
			a.Synapse = uint32(first)
			state.Spikes.push(a)
		}
	}
	return nil
}

// deliver passes the earliest arrival through its synapses.
func (l *equationLink) deliver(waiting *inbox) error {
	a, w := &(*waiting)[0], l.wiring
	if w.fanout != nil && l.onlyAdds() {
		for _, write := range l.model.onPre.Writes {
			c := &l.table[write.Slot]
			w.fanout.Deliver(c.values, c.unscaled(*write.Fixed), a.Senders)
		}
		waiting.pop()
		return nil
	}
	if w.delays == nil {
		for _, sender := range a.Senders {
			if err := l.transmit(span{int(w.firstFrom[sender]), int(w.firstFrom[sender+1])}); err != nil {
				return err
			}
		}
		waiting.pop()
		return nil
	}
	due, end := span{int(a.Synapse), int(a.Synapse)}, int(w.firstFrom[a.Senders[0]+1])
	for due.to < end && w.delays[due.to] == w.delays[due.from] {
		due.to++
	}
	if due.to < end {
		a.At += w.delays[due.to] - w.delays[due.from]
		a.Synapse = uint32(due.to)
		waiting.sink()
	} else {
		waiting.pop()
	}
	return l.transmit(due)
}

// onlyAdds reports whether a spike does nothing but add fixed amounts to its cells.
func (l *equationLink) onlyAdds() bool {
	g := l.model.onPre
	return g != nil && g.needsNoRun && !slices.ContainsFunc(g.Writes, func(w equations.Write) bool { return !w.Adds })
}

func (l *equationLink) transmit(synapses span) error {
	return l.owner.run(l.model.onPre, l.table, &l.wiring.rows, synapses)
}

// afterSpikes runs on_post at the synapses of the cells that have fired. Taken together, their misses of the cache
// overlap. But the cells of a kernel share variables, and so take turns.
func (l *equationLink) afterSpikes(fired []int32) error {
	if l.spec == nil || l.model.onPost == nil || !l.bound() || len(fired) == 0 {
		return nil
	}
	together := len(fired)
	if l.spec.Kernel != nil {
		together = 1
	}
	for cells := range slices.Chunk(fired, together) {
		l.listOnto(cells)
		if err := l.owner.run(l.model.onPost, l.table, &l.onto, span{0, len(l.onto.bySynapse)}); err != nil {
			return err
		}
	}
	return nil
}

func (l *equationLink) listOnto(cells []int32) {
	w, onto := l.wiring, &l.onto
	*onto = rows{byCell: onto.byCell[:0], bySender: onto.bySender[:0], bySynapse: onto.bySynapse[:0], byTap: onto.byTap[:0], repeats: true, all: &w.rows}
	for _, cell := range cells {
		onto.bySynapse = append(onto.bySynapse, w.incoming[w.firstOnto[cell]:w.firstOnto[cell+1]]...)
	}
	if l.model.onPost.uses(l.table, byCell) {
		onto.byCell = appendAt(onto.byCell, w.byCell, onto.bySynapse)
	}
	if l.model.onPost.uses(l.table, bySender) {
		onto.bySender = appendAt(onto.bySender, w.bySender, onto.bySynapse)
	}
	if w.byTap != nil {
		onto.byTap = appendAt(onto.byTap, w.byTap, onto.bySynapse)
	}
}

// update steps the synapses' equations that the clock drives.
func (l *equationLink) update() error {
	if l.spec == nil || l.model.update == nil || !l.bound() {
		return nil
	}
	return l.owner.run(l.model.update, l.table, &l.wiring.rows, span{0, len(l.wiring.byCell)})
}
