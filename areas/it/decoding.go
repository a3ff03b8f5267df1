package it

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/ctor"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

func (d *decoder) begin(r *ctor.Reception) error {
	switch {
	case r.Code.Width != d.code.Width || r.Code.Memory != d.code.Memory:
		return param.Errorf("generators", "it has %d generators of %d taps, but the encoder has %d of %d; give both the same code",
			d.code.Width, d.code.Memory+1, r.Code.Width, r.Code.Memory+1)
	case d.code.Memory > 0 && d.Tail != (r.Tail > 0):
		return param.Errorf("tail", "it is %t here and %t in the encoder; give both the same", d.Tail, !d.Tail)
	case r.Steps() > mostSurvivors/d.code.States():
		return param.Errorf("generators", "%d steps of %d states are too many to keep; show fewer bits, or use a shorter code", r.Steps(), d.code.States())
	}
	d.reception = r
	d.received = d.values.Take(r.Steps() * d.code.Width)[:0]
	d.decoded = nil
	d.traceFrom = 0
	d.viterbi.Reset()
	clear(d.race.lengths)
	return nil
}

// findCosts sets the cost of each received value under the channel now assumed.
func (d *decoder) findCosts(values []float64) error {
	switch r := d.reception; {
	case d.channel == nil:
		return param.Errorf("", "a codeword came before it knew the channel; give it channel or noise")
	case r.Real && d.bySymbol != nil:
		return param.Errorf("channel", "it assumes a table, but receives real values; give it noise, or give the channel a table")
	case !r.Real && d.bySymbol == nil:
		return param.Errorf("noise", "it assumes Gaussian noise, but receives symbols; give it channel, or give the channel noise")
	case r.Alphabet > 0 && r.Alphabet != len(d.bySymbol):
		return param.Errorf("channel", "it assumes %d symbols, but the channel has %d; give both tables the same columns", len(d.bySymbol), r.Alphabet)
	}
	for j, value := range values {
		switch {
		case d.bySymbol == nil:
			d.costs[j] = d.channel.Cost(value)
		case int(value) < len(d.bySymbol):
			d.costs[j] = d.bySymbol[int(value)]
		default:
			return param.Errorf("channel", "it received an unknown symbol, number %v from 0, and its table has %d; add columns, or mend the replay", value, len(d.bySymbol))
		}
		d.received = append(d.received, value)
	}
	return nil
}

func (d *decoder) advance(t *areas.Trial, s ctor.Symbols) error {
	if s.Reception != d.reception {
		if err := d.begin(s.Reception); err != nil {
			return err
		}
	}
	if s.Step < d.viterbi.Steps() {
		return param.Errorf("", "codeword %d reached it twice; keep one link to its symbols", s.Step)
	}
	for d.viterbi.Steps() < s.Step {
		for range d.lost {
			d.received = append(d.received, math.NaN())
		}
		d.step(d.lost)
	}
	if err := d.findCosts(s.Values); err != nil {
		return err
	}
	d.step(d.costs)
	if !d.decided {
		d.heard++
	}
	last := s.Step+1 == d.reception.Steps()
	if len(d.race.entries) > 0 {
		if err := d.weigh(s.Step, last); err != nil {
			return err
		}
	}
	if last {
		return d.conclude(t)
	}
	return nil
}

func (d *decoder) step(costs []trellis.Cost) {
	if d.viterbi.Steps() < d.reception.Bits {
		d.viterbi.Advance(costs, d.priors)
	} else {
		d.viterbi.Advance(costs, nil)
	}
}

// conclude traces the path back, once the frame has ended.
func (d *decoder) conclude(t *areas.Trial) error {
	var view []trellis.Cost
	if d.trace != nil || d.Percept.Heard() {
		view = slices.Clone(d.viterbi.Costs())
	}
	if len(d.trace) == len(view) && d.traceFrom < len(view) {
		timely := slices.Clone(d.trace)
		clear(timely[:d.traceFrom])
		if d.code.SameObject(timely, view, d.reception.Bits) {
			d.viterbi.Redo(timely.Added(view))
		}
	}
	bits := areas.Bits(d.messages.Take(d.reception.Bits))
	length, found := d.viterbi.Traceback(bits, d.Tail, t.Rand())
	if !found {
		return nil
	}
	d.decoded = bits
	d.PathLength.Set(length)
	d.Percept.Send(ctor.Percept{Bits: bits, Reception: d.reception, Received: d.received, Costs: view})
	if d.Trellis.Heard() {
		d.Trellis.Send(ctor.Trellis{States: d.code.States(), Survivors: d.viterbi.Survivors()})
	}
	if len(d.race.entries) > 0 {
		return nil
	}
	label := bits.Text()
	d.Evidence.Send(areas.Evidence{Label: label, Strength: -length, Spikes: d.viterbi.Steps(), Final: true})
	return d.decide(ctor.Entry{Label: label, Bits: bits})
}

func (d *decoder) decide(object ctor.Entry) error {
	if d.decided {
		return nil
	}
	d.decided = true
	d.Decision.Send(areas.Decision{Label: object.Label})
	category, known, err := d.categorise(object.Bits)
	if known {
		d.Declared.Set(category)
		d.Category.Send(ctor.Category(category))
	}
	return err
}
