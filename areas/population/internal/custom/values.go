package custom

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// valueRoute carries any signal of numbers to a parameter.
type valueRoute struct{ link *projection }

// timedValues are numbers in their sender's unit, with when they arrive. Nil stands for zeros.
type timedValues struct {
	At     engine.Time
	Values []float64
	// Total is their sum. It is all that a link keeps if it needs no more.
	Total float64
}

// Shortest is not 0, since what arrives shows only when the step that it acts in ends. So a loop needs no delay.
func (valueRoute) Shortest() engine.Time { return engine.Picosecond }

// Carry implements engine.Router.
func (r valueRoute) Carry(signal any, arrives engine.Time) error {
	return r.link.carry(r.link.numbersOf(signal.(areas.Traceable)), arrives)
}

// plainRoute is a valueRoute that spares each signal its allocation.
type plainRoute struct{ valueRoute }

// Carry implements engine.Router.
func (r plainRoute) Carry(values areas.Values, arrives engine.Time) error {
	return r.link.carry(values, arrives)
}

// Copies lets the sender use its memory again.
func (plainRoute) Copies() {}

func (l *projection) carry(values areas.Values, arrives engine.Time) error {
	if values.Shape.Size() == 0 {
		return nil
	}
	if l.spec == nil && !l.bound() {
		if err := l.checkDirect(values.Shape); err != nil {
			return err
		}
	}
	if err := l.follow(values.Shape); err != nil {
		return err
	}
	if float64(len(l.Waiting))*float64(len(values.Values)+8) > mostWaitingValues {
		return param.Errorf("", "over %g numbers are on their way to %s; shorten the delay, or raise the sender's sample", mostWaitingValues, l.To)
	}
	next := timedValues{At: arrives, Total: sum(values.Values)}
	if hasDiverged(next.Total) {
		return param.Errorf("", "a number that it carries is not finite; look at the area that sends it")
	}
	if l.spec == nil || l.isWired() {
		next.Values = l.spare[:0]
		next.Values = append(next.Values, values.Values...)
		l.spare = nil
	}
	l.Waiting = append(l.Waiting, next)
	return nil
}

const mostWaitingValues = 2e8

// numbersOf gives an orientation map a map for each code. A label's number goes to its pool, unless synapses
// lead from it to cells that do not stand for labels.
func (l *projection) numbersOf(signal areas.Traceable) areas.Values {
	byPool := l.spec == nil && l.owner.Choice != nil || l.owner.Labels != nil && l.Declared.Size() == 0
	switch s := signal.(type) {
	case areas.Orientations:
		return s.ByCode()
	case areas.Support:
		if byPool {
			return l.owner.spreadOverPools(s.Labels, s.Values)
		}
	case areas.Beliefs:
		if byPool {
			return l.owner.spreadOverPools(s.Labels, s.Probabilities)
		}
	}
	return areas.NumbersOf(signal, &l.numbers)
}

func (e *population) spreadOverPools(labels []string, values []float64) areas.Values {
	spread := areas.Values{Shape: e.Shape(), Values: make([]float64, e.Shape().Size())}
	for i, label := range labels[:min(len(labels), len(values))] {
		if own := slices.Index(e.choices(), label); own >= 0 {
			vector.Fill(e.pool(spread.Values, own), values[i])
		}
	}
	return spread
}

// checkDirect checks a link without synapses. Its sender's shape may be zero.
func (l *projection) checkDirect(source areas.Shape) error {
	wanted, cells := l.parameter.Unit.Dimension, l.Target.Size()
	if l.unit != nil && l.unit.Dimension != wanted {
		return param.Errorf("", "%s is %s, but %s is %s; add synapses: {connect: one-to-one, weight: …} with the unit that makes up the difference", l.Output, l.unit.Dimension, l.To, wanted)
	}
	isList := source.Maps == 1 && source.Rows == 1 && cells%source.Columns == 0
	isAlike := source == l.Target || source.Size() == cells && l.Target.Maps*l.Target.Rows == 1
	if source.Size() == 0 || isAlike || isList || l.fitsEachMap(source) {
		return nil
	}
	return param.Errorf("", "%d numbers do not fit the %d cells of %s; give it shape: {rows: %d, columns: %d, maps: %d}, or add synapses",
		source.Size(), cells, l.To, source.Rows, source.Columns, source.Maps)
}

func (l *projection) fitsEachMap(source areas.Shape) bool {
	return source == areas.Shape{Maps: 1, Rows: l.Target.Rows, Columns: l.Target.Columns}
}

// sumsAll reports whether every cell gets the same: the sum of all that is sent, times one gain.
func (l *projection) sumsAll(m *equations.Synapses) bool {
	return l.Connects("all-to-all") && !l.ExcludesSelf() && m.Gain != nil && !slices.Contains(m.Fixed, false) && l.spec.OnPost == nil && l.spec.Recorded == nil
}

// linkSums is what a link adds to the cells' parameters.
type linkSums struct {
	// isSummed says that the rest is up to date with the latest values.
	isSummed bool
	// level goes to every cell's parameter. sums has a column for each slot to which cells get amounts of their own.
	level float64
	sums  []column
	// sent has the latest values in SI units, and spare the memory of those before.
	sent, spare []float64
	// numbers is room for those of a signal that is not plain.
	numbers []float64
}

// sumInputs sets each parameter that links feed, from what has arrived by the start of a step.
func (e *population) sumInputs(start engine.Time) error {
	feeds := false
	for _, l := range e.links {
		if l.parameter == nil && l.model.sum == nil {
			continue
		}
		feeds = true
		if err := l.sum(start); err != nil {
			return err
		}
	}
	for k := 0; k < len(e.model.Variables) && feeds; k++ {
		if e.model.Variables[k].TakesInput() {
			e.setParameter(k)
		}
	}
	return nil
}

func (e *population) setParameter(k int) {
	level, isFed := 0.0, false
	for _, l := range e.links {
		if l.parameter != nil && l.slot == k {
			level += l.level
			isFed = true
		}
		isFed = isFed || l.sumOf(k) != nil
	}
	if !isFed {
		return
	}
	parameter := e.columns[k][:e.Shape().Size()]
	vector.Fill(parameter, level)
	for _, l := range e.links {
		if own := l.sumOf(k); own != nil {
			floats.Add(parameter, own)
		}
	}
}

func (l *projection) sumOf(slot int) []float64 {
	if slot < len(l.sums) {
		return l.sums[slot].values
	}
	return nil
}

// takeLatest lets values lapse when the next are overdue, so that an area which is off falls silent.
func (l *projection) takeLatest(now engine.Time) {
	arrived := 0
	for ; arrived < len(l.Waiting) && l.Waiting[arrived].At <= now; arrived++ {
		l.replaceLatest(l.Waiting[arrived])
	}
	l.Waiting = slices.Delete(l.Waiting, 0, arrived)
	if every := l.Numbers.Every; every > 0 && now-every >= l.Latest.At {
		l.replaceLatest(timedValues{At: engine.Forever})
	}
}

func (l *projection) replaceLatest(next timedValues) {
	l.spare = l.Latest.Values
	l.Latest = next
	l.isSummed = false
}

func (l *projection) sum(start engine.Time) error {
	l.takeLatest(start)
	if l.isSummed {
		return nil
	}
	l.isSummed = true
	l.level = 0
	l.clearSums()
	switch scale := l.toSI; {
	case !l.bound():
	case l.spec == nil:
		l.copyDirect(scale)
	case !l.isWired():
		l.level = l.Latest.Total * scale * *l.model.Gain
	default:
		return l.sumSynapses(scale)
	}
	return nil
}

func (l *projection) clearSums() {
	e := l.owner
	if l.sums == nil {
		l.sums = make([]column, len(e.model.Variables))
	}
	var writes []equations.Write
	if l.spec == nil {
		writes = []equations.Write{{Slot: l.slot}}
	} else if l.isWired() {
		writes = l.model.sum.Writes
	}
	for _, w := range writes {
		l.sums[w.Slot] = column{values: spiking.Zeroed(l.sums[w.Slot].values, l.Target.Size()), by: byCell, stride: 1}
	}
}

// copyDirect gives each cell a value, or each map a copy of one map, or each value of a list an equal run of cells.
func (l *projection) copyDirect(scale float64) {
	values, cells := l.Latest.Values, l.sumOf(l.slot)
	if values == nil {
		return
	}
	if len(values) == len(cells) || l.fitsEachMap(l.Sender) {
		for oneMap := range slices.Chunk(cells, len(values)) {
			floats.ScaleTo(oneMap, scale, values)
		}
		return
	}
	run := len(cells) / len(values)
	for i, x := range values {
		vector.Fill(cells[i*run:][:run], x*scale)
	}
}

func (l *projection) sumSynapses(scale float64) error {
	e, m, w := l.owner, l.model, l.Table
	if l.parameter != nil {
		l.sent = spiking.Zeroed(l.sent, l.Sender.Size())
		floats.ScaleTo(l.sent[:len(l.Latest.Values)], scale, l.Latest.Values)
		l.columns[m.SenderValue].values = l.sent
	}
	l.isSummed = !m.SumChanges()
	if diverged := m.sum.run(l.columns, l.sums, &w.rows, spiking.Span{From: 0, To: len(w.byCell)}, &e.input, &e.state.Random); diverged != nil {
		return e.diverged("the sum into "+l.columns[diverged.slot].name+" (link "+l.Link+")", diverged.value, w.describe(diverged.row, bySynapse))
	}
	return nil
}

// sum adds in eight chains, which a processor overlaps. Its result is the same on every processor.
func sum(values []float64) float64 {
	var a, b, c, d, e, f, g, h float64
	for ; len(values) >= 8; values = values[8:] {
		a += values[0]
		b += values[1]
		c += values[2]
		d += values[3]
		e += values[4]
		f += values[5]
		g += values[6]
		h += values[7]
	}
	for _, x := range values {
		a += x
	}
	return a + b + (c + d) + (e + f + (g + h))
}
