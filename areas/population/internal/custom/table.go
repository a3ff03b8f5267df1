package custom

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// synapseTable is the synapses of one link onto cells with equations, as first built. It is never changed, and workers
// share it. Those of a link of values are numbered cell by cell. Those of spikes are numbered sender by sender, and
// each sender's by delay.
type synapseTable struct {
	source areas.Shape
	rows
	// firstFrom has each sender's first synapse, with one more at the end. It is nil for a link of values.
	firstFrom []int32
	delays    []engine.Time // Nil if all are alike.
	// fanout is there if the delays are alike and the cells few enough.
	fanout *neurons.Fanout
	// With on_post, incoming lists the synapses cell by cell. firstOnto has where each cell's begin in that order.
	incoming  []int32
	firstOnto []int32
	// starts has each variable's first values, unless it is fixed.
	starts        [][]float64
	senderIndices []float64
	// fingerprint tells wirings apart, so that what was learned is never put on other synapses.
	fingerprint engine.Seed
	// listing has the synapses by sender and then by cell.
	listing func() []int32
}

// Build implements synaptic.Builder.
func (l *projection) Build(source areas.Shape) (*synapseTable, error) {
	w := &synapseTable{source: source, starts: make([][]float64, len(l.model.Variables))}
	if err := l.connect(w); err != nil {
		return nil, err
	}
	for k := range w.starts {
		if err := l.fillStart(w, k); err != nil {
			return nil, err
		}
	}
	if err := l.fillDelays(w); err != nil {
		return nil, err
	}
	if l.parameter == nil {
		l.orderBySender(w)
		w.addFanout(l.Target.Size())
	}
	if l.spec.OnPost != nil {
		w.incoming, _ = countingSort(w.byCell, l.Target.Size())
	}
	for sender := range source.Size() {
		w.senderIndices = append(w.senderIndices, float64(sender))
	}
	if slices.ContainsFunc(l.model.Variables, func(d *equations.Definition) bool { return d.Has(equations.Learned) }) {
		for synapse, cell := range w.byCell {
			w.fingerprint = w.fingerprint.Nth(int(cell)<<32 | int(w.bySender[synapse]))
		}
	}
	w.listing = sync.OnceValue(w.bySenderAndCell)
	return w, nil
}

// connect lists the synapses cell by cell.
func (l *projection) connect(w *synapseTable) error {
	source, in := w.source, &w.rows
	c, expected := synaptic.Chooser{Connection: &l.Connection, Source: source}, int(1.02*l.synapses(source))
	in.bySender = make([]int32, 0, expected)
	in.byCell = make([]int32, 0, expected)
	w.firstOnto = make([]int32, 1, l.Target.Size()+1)
	for cell := range l.Target.Size() {
		if k := l.spec.Kernel; k != nil {
			maps, taps := l.Target.Maps, source.Maps*k.Size*k.Size
			k.EachSender(cell, source, l.Target, func(sender, slot int) {
				in.bySender = append(in.bySender, int32(sender))
				in.byTap = append(in.byTap, int32(slot%maps*taps+slot/maps))
			})
		} else {
			in.bySender = append(in.bySender, c.SendersOf(cell)...)
		}
		if len(in.bySender) > math.MaxInt32/2 {
			return errors.New("there are over a billion; use fewer")
		}
		for len(in.byCell) < len(in.bySender) {
			in.byCell = append(in.byCell, int32(cell))
		}
		w.firstOnto = append(w.firstOnto, int32(len(in.byCell)))
	}
	return c.Err
}

// sendersOf holds only while the synapses are in the order of their cells.
func (w *synapseTable) sendersOf(cell int) []int32 {
	return w.bySender[w.firstOnto[cell]:w.firstOnto[cell+1]]
}

func (l *projection) fillStart(w *synapseTable, k int) error {
	d, formula := l.model.Variables[k], l.model.Starts[k]
	if l.model.Fixed[k] {
		return nil
	}
	values := make([]float64, 0, len(w.byCell))
	if formula == nil {
		written := l.spec.Listed.Variables.Of(d.Name)
		for _, row := range l.spec.Listed.Rows {
			values = append(values, written[row.Number])
		}
	} else {
		evaluator := formula.NewEvaluator(l.Seed.For("start"))
		for cell := range l.Target.Size() {
			own, err := evaluator.At(cell, w.sendersOf(cell))
			if err != nil {
				return err
			}
			values = append(values, own...)
		}
	}
	w.starts[k] = values
	if d.Has(equations.Shared) {
		w.starts[k] = make([]float64, int(l.Expected(w.source)))
		for synapse, tap := range w.byTap {
			w.starts[k][tap] = values[synapse]
		}
	}
	return nil
}

func (l *projection) fillDelays(w *synapseTable) (err error) {
	if _, shared := l.sharedDelay(); shared {
		return nil
	}
	w.delays = []engine.Time{}
	if l.model.Delay == nil {
		for _, row := range l.spec.Listed.Rows {
			w.delays = append(w.delays, row.Delay)
		}
		return nil
	}
	evaluator := l.model.Delay.NewEvaluator(l.Seed.For("delay"))
	for cell := 0; cell < l.Target.Size() && err == nil; cell++ {
		w.delays, err = synaptic.DelaysAt(evaluator, cell, w.sendersOf(cell), l.owner.Step, w.delays)
	}
	return err
}

// orderBySender numbers the synapses anew.
func (l *projection) orderBySender(w *synapseTable) {
	var order []int32
	order, w.firstFrom = countingSort(w.bySender, w.source.Size())
	for sender := 0; sender < w.source.Size() && w.delays != nil; sender++ {
		slices.SortStableFunc(order[w.firstFrom[sender]:w.firstFrom[sender+1]], func(a, b int32) int { return cmp.Compare(w.delays[a], w.delays[b]) })
	}
	w.rows = rows{byCell: inOrder(w.byCell, order), bySender: inOrder(w.bySender, order), byTap: inOrder(w.byTap, order), repeats: l.spec.Listed != nil}
	w.delays = inOrder(w.delays, order)
	for k, d := range l.model.Variables {
		if !d.Has(equations.Shared) {
			w.starts[k] = inOrder(w.starts[k], order)
		}
	}
}

func (w *synapseTable) addFanout(cells int) {
	if w.delays != nil || cells > math.MaxUint16 {
		return
	}
	first, posts := make([]uint32, len(w.firstFrom)), spiking.PreferHugePages(make([]uint16, len(w.byCell)))
	for sender, synapse := range w.firstFrom {
		first[sender] = uint32(synapse)
	}
	for synapse, cell := range w.byCell {
		posts[synapse] = uint16(cell)
	}
	w.fanout = new(neurons.NewFanout(first, posts))
}

// countingSort lists the indices of some keys, which are below a limit, in the keys' order. First has where each key's
// begin, with one more at the end.
func countingSort(keys []int32, limit int) (order, first []int32) {
	first = make([]int32, limit+1)
	for _, key := range keys {
		first[key+1]++
	}
	for key := range limit {
		first[key+1] += first[key]
	}
	order = make([]int32, len(keys))
	next := slices.Clone(first)
	for index, key := range keys {
		order[next[key]] = int32(index)
		next[key]++
	}
	return order, first
}

// inOrder leaves nil as it is.
func inOrder[T any](values []T, order []int32) []T {
	if values == nil {
		return nil
	}
	return appendAt(spiking.PreferHugePages(make([]T, 0, len(order))), values, order)
}

func appendAt[T any](list, values []T, indices []int32) []T {
	for _, index := range indices {
		list = append(list, values[index])
	}
	return list
}

func (w *synapseTable) bySenderAndCell() []int32 {
	order, first := countingSort(w.bySender, w.source.Size())
	for sender := range w.source.Size() {
		slices.SortStableFunc(order[first[sender]:first[sender+1]], func(a, b int32) int { return cmp.Compare(w.byCell[a], w.byCell[b]) })
	}
	return order
}
