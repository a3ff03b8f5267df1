package it

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

func init() {
	areas.Register[decoder]("it.decoder", "Untangles an object's bits by the Viterbi algorithm, advancing as each codeword arrives. "+
		"With a dictionary it commits to an object as soon as it is sure.")
}

// mostSurvivors bounds the states × steps of a frame, all of which are kept.
const mostSurvivors = 1 << 26

type decoder struct {
	Generators []string    `key:"generators" default:"['110', '101', '111']" binds:"true" doc:"The code, as in v1.encoder."`
	Tail       bool        `key:"tail" default:"false" doc:"Whether frames end in L zeros, which cost no prior and are not scored."`
	Table      [][]float64 `key:"channel" min:"0" max:"1" doc:"The table that it takes the channel to have."`
	Noise      *float64    `key:"noise" min:"0.000001" max:"1000000" doc:"In place of channel: the standard deviation that it takes Gaussian noise to have."`
	Priors     [][]float64 `key:"priors" min:"0" max:"1" doc:"P(next input given state), a row for each state: MAP. Without any it is MLE."`
	Known      []string    `key:"dictionary" doc:"Strings of bits to choose among, until a dictionary arrives."`
	Commit     float64     `key:"commit" default:"0.99" min:"0" max:"1" doc:"With a dictionary: the posterior at which it decides."`
	readout

	Symbols     engine.In[areas.Symbols]     `port:"symbols" doc:"Received codewords. One that is lost says nothing of its bits."`
	Channel     engine.In[areas.Channel]     `port:"channel" doc:"The channel to assume for later codewords."`
	Transitions engine.In[areas.Transitions] `port:"priors" doc:"Priors for later codewords."`
	Trace       engine.In[areas.Trace]       `port:"trace" doc:"Earlier views, added to later codewords if the object proves the same."`
	Dictionary  engine.In[areas.Dictionary]  `port:"dictionary" doc:"The objects to choose among, by later codewords."`
	Expected    engine.In[areas.Beliefs]     `port:"expected" doc:"Priors of the dictionary's labels, from the next codeword on."`
	Truth       engine.In[areas.Bits]        `port:"truth" doc:"The bits to score against, where the label is not they. Decoding never reads it."`

	Evidence  engine.Out[areas.Evidence] `port:"evidence" doc:"With a dictionary, after each codeword: the leading label, its posterior and its lead. Otherwise the bits, with minus their path's length."`
	Decision  engine.Out[areas.Decision] `port:"decision" doc:"The label committed to, or without a dictionary the bits. An erasure sends none."`
	Posterior engine.Out[areas.Beliefs]  `port:"posterior" doc:"With a dictionary: the posterior on committing, or else at the frame's end."`
	Category  engine.Out[areas.Category] `port:"category" doc:"Eq. 9, of the object decided on."`
	Percept   engine.Out[areas.Percept]  `port:"percept" doc:"At the frame's end, the decoded bits and what they were decoded from."`
	Trellis   engine.Out[areas.Trellis]  `port:"trellis" doc:"At the frame's end, for recording: maps of the survivors' lengths, their states before, and the decoded path."`

	PathLength areas.Measure `measure:"path_length" doc:"Eq. 6 summed along the decoded path, in nats, with any trace that was added."`
	Erased     areas.Measure `measure:"erased" doc:"1 if nothing was decided: no path was possible, no object became sure, or the frame never ended."`
	Steps      areas.Measure `measure:"steps" doc:"The codewords received until the decision, or in all."`

	code        *trellis.Code
	viterbi     *trellis.Viterbi
	given       assumptions
	givenKnown  areas.Dictionary
	race        race
	costs, lost []trellis.Cost
	messages    areas.Scratch[uint8]
	values      areas.Scratch[float64]
	decoding
}

// assumptions are what a codeword is judged by.
type assumptions struct {
	channel  *trellis.Channel
	bySymbol []trellis.Cost
	priors   *trellis.Priors
}

// decoding is how far a trial has got.
type decoding struct {
	assumptions
	reception      *areas.Reception
	received       []float64
	trace          trellis.Trace
	traceFrom      int // The code bits that came before the trace.
	heard          int
	decided        bool
	decoded, truth areas.Bits
}

func (a *assumptions) assume(channel *trellis.Channel) {
	if a.channel, a.bySymbol = channel, nil; channel != nil && channel.Table != nil {
		for symbol := range channel.Table[0] {
			a.bySymbol = append(a.bySymbol, channel.Cost(float64(symbol)))
		}
	}
}

func (d *decoder) Prepare() (err error) {
	if d.code, err = coding.Code(d.Generators); err != nil {
		return err
	}
	channel, err := coding.Channel("channel", d.Table, d.Noise)
	if err != nil {
		return err
	}
	d.given.assume(channel)
	d.viterbi, d.costs, d.lost = trellis.NewViterbi(d.code), make([]trellis.Cost, d.code.Width), make([]trellis.Cost, d.code.Width)
	for i, text := range d.Known {
		bits := coding.ParseBits(text, nil)
		if bits == nil || slices.Contains(d.Known[:i], text) {
			return param.Errorf("dictionary", "%q is not a string of bits, or is listed twice; list different strings of 0 and 1", text)
		}
		d.givenKnown = append(d.givenKnown, areas.Entry{Label: text, Bits: bits})
	}
	if d.Priors != nil {
		if err := coding.Rows("priors", d.Priors, 2); err != nil {
			return err
		}
		var rows areas.Transitions
		for _, row := range d.Priors {
			rows = append(rows, [2]float64(row))
		}
		if d.given.priors, err = d.priorsOf(rows); err != nil {
			return err
		}
	}
	return d.checkCategories()
}

func (d *decoder) priorsOf(rows areas.Transitions) (*trellis.Priors, error) {
	if len(rows) != d.code.States() {
		return nil, param.Errorf("priors", "the priors have %d rows, but the code has %d states; give a row for each", len(rows), d.code.States())
	}
	return trellis.NewPriors(rows), nil
}

func (d *decoder) Start(*areas.Trial) error {
	d.decoding = decoding{assumptions: d.given}
	d.messages.Reset()
	d.values.Reset()
	d.race.expected = areas.Beliefs{}
	d.race.enter(d.givenKnown)
	return nil
}

func (d *decoder) Act(t *areas.Trial) error {
	if err := d.heed(); err != nil {
		return err
	}
	for _, symbols := range d.Symbols.Arrived() {
		if err := d.advance(t, symbols); err != nil {
			return err
		}
	}
	return nil
}

// heed takes what other areas say, before any codeword of the same instant.
func (d *decoder) heed() (err error) {
	for _, channel := range d.Channel.Arrived() {
		d.assume(&channel.Channel)
	}
	for _, rows := range d.Transitions.Arrived() {
		if d.priors, err = d.priorsOf(rows); err != nil {
			return err
		}
	}
	for _, trace := range d.Trace.Arrived() {
		if d.trace, d.traceFrom = trace.Odds, 0; d.reception != nil {
			d.traceFrom = len(d.viterbi.Costs())
		}
	}
	for _, dictionary := range d.Dictionary.Arrived() {
		d.race.enter(dictionary)
	}
	for _, beliefs := range d.Expected.Arrived() {
		d.race.expect(beliefs)
	}
	for _, bits := range d.Truth.Arrived() {
		d.truth = bits
	}
	return nil
}

func (d *decoder) begin(r *areas.Reception) error {
	switch {
	case r.Code.Width != d.code.Width || r.Code.Memory != d.code.Memory:
		return param.Errorf("generators", "it has %d generators of %d taps, but the encoder has %d of %d; give both the same code",
			d.code.Width, d.code.Memory+1, r.Code.Width, r.Code.Memory+1)
	case d.code.Memory > 0 && d.Tail != (r.Tail > 0):
		return param.Errorf("tail", "it is %t here and %t in the encoder; give both the same", d.Tail, !d.Tail)
	case r.Steps() > mostSurvivors/d.code.States():
		return param.Errorf("generators", "%d steps of %d states are too many to keep; show fewer bits, or use a shorter code", r.Steps(), d.code.States())
	}
	d.reception, d.received, d.decoded, d.traceFrom = r, d.values.Take(r.Steps() * d.code.Width)[:0], nil, 0
	d.viterbi.Reset()
	clear(d.race.lengths)
	return nil
}

// judge finds the cost of each received value under the channel now assumed.
func (d *decoder) judge(values []float64) error {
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

func (d *decoder) advance(t *areas.Trial, s areas.Symbols) error {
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
	if err := d.judge(s.Values); err != nil {
		return err
	}
	if d.step(d.costs); !d.decided {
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
		if clear(timely[:d.traceFrom]); d.code.SameObject(timely, view, d.reception.Bits) {
			d.viterbi.Redo(timely.Added(view))
		}
	}
	bits := areas.Bits(d.messages.Take(d.reception.Bits))
	length, found := d.viterbi.Trace(bits, d.Tail, t.Rand())
	if !found {
		return nil
	}
	d.decoded = bits
	d.PathLength.Set(length)
	d.Percept.Send(areas.Percept{Bits: bits, Reception: d.reception, Received: d.received, Costs: view})
	if d.Trellis.Heard() {
		d.Trellis.Send(areas.Trellis{States: d.code.States(), Survivors: d.viterbi.Survivors()})
	}
	if len(d.race.entries) > 0 {
		return nil
	}
	label := bits.Text()
	d.Evidence.Send(areas.Evidence{Label: label, Strength: -length, Spikes: d.viterbi.Steps(), Final: true})
	return d.decide(areas.Entry{Label: label, Bits: bits})
}

func (d *decoder) decide(object areas.Entry) error {
	if d.decided {
		return nil
	}
	d.decided = true
	d.Decision.Send(areas.Decision{Label: object.Label})
	category, known, err := d.categorise(object.Bits)
	if known {
		d.Declared.Set(category)
		d.Category.Send(areas.Category(category))
	}
	return err
}

func (d *decoder) Finish(t *areas.Trial) error {
	d.Steps.Set(float64(d.heard))
	d.Erased.Set(indicator(!d.decided))
	if t.Learning && d.decoded != nil {
		return d.study(t.Label, d.decoded)
	}
	return nil
}

// Score implements areas.Scorer.
func (d *decoder) Score(_ *areas.Trial, label string) error {
	truth := d.truth
	if truth == nil {
		truth = coding.ParseBits(label, d.messages.Take(len(label))[:0])
	}
	if truth == nil || d.reception != nil && len(truth) != d.reception.Bits {
		return nil
	}
	return d.rate(d.decoded, truth)
}

// Sensitivity is none, since codewords count alike whenever they come.
func (*decoder) Sensitivity() areas.Sensitivity {
	return areas.Sensitivity{}
}
