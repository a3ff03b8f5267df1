package it

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/ctor"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Finisher
	areas.Consolidator
} = (*decoder)(nil)

func init() {
	areas.Register[decoder]("it.decoder", "Untangles an object's bits by the Viterbi algorithm. It advances as each codeword arrives. "+
		"With a dictionary it commits to an object as soon as it is sure.")
}

// mostSurvivors bounds the states × steps of a frame, all of which are kept.
const mostSurvivors = 1 << 26

type decoder struct {
	Generators []string    `key:"generators" default:"['110', '101', '111']" binds:"true" doc:"The code, as in v1.encoder."`
	Tail       bool        `key:"tail" default:"false" doc:"Whether frames end in L zeros, which cost no prior and are not scored."`
	Table      [][]float64 `key:"channel" min:"0" max:"1" doc:"The probability of each symbol that the decoder assumes, with a row for the code bit 0 and a row for 1."`
	Noise      *float64    `key:"noise" min:"0.000001" max:"1000000" doc:"In place of channel: the standard deviation that it takes Gaussian noise to have."`
	Priors     [][]float64 `key:"priors" min:"0" max:"1" doc:"The prior probabilities that the next bit is 0 or 1, with a row for each state of the encoder. Decoding is maximum a posteriori with priors, and maximum likelihood without."`
	Known      []string    `key:"dictionary" doc:"Strings of bits to choose among, until a dictionary arrives."`
	Commit     float64     `key:"commit" default:"0.99" min:"0" max:"1" doc:"With a dictionary: the posterior at which it decides."`
	readout

	Symbols     engine.In[ctor.Symbols]     `port:"symbols" doc:"Received codewords. One that is lost says nothing of its bits."`
	Channel     engine.In[ctor.Channel]     `port:"channel" doc:"The channel to assume for later codewords."`
	Transitions engine.In[ctor.Transitions] `port:"priors" doc:"Priors for later codewords."`
	Trace       engine.In[ctor.Trace]       `port:"trace" doc:"Earlier views, added to later codewords if the object proves the same."`
	Dictionary  engine.In[ctor.Dictionary]  `port:"dictionary" doc:"The objects to choose among, by later codewords."`
	Expected    engine.In[areas.Beliefs]    `port:"expected" doc:"Priors of the dictionary's labels, from the next codeword on."`
	Truth       engine.In[areas.Bits]       `port:"truth" doc:"The object's true bits, for scoring when its label is not itself those bits. Decoding never reads them."`

	Evidence  engine.Out[areas.Evidence] `port:"evidence" doc:"With a dictionary, after each codeword: the leading label, its posterior and its lead. Otherwise the bits, with minus their path's length."`
	Nearness  engine.Out[areas.Bound]    `port:"bound" doc:"With a dictionary, after each codeword: the leading posterior and commit, for recording."`
	Decision  engine.Out[areas.Decision] `port:"decision" doc:"The label committed to, or without a dictionary the bits. An erasure sends none."`
	Posterior engine.Out[areas.Beliefs]  `port:"posterior" doc:"With a dictionary: the posterior on committing, or else at the frame's end."`
	Category  engine.Out[ctor.Category]  `port:"category" doc:"The category of the object decided on, which is a weighted sum of its bits (eq. 9)."`
	Percept   engine.Out[ctor.Percept]   `port:"percept" doc:"At the frame's end, the decoded bits and what they were decoded from."`
	Trellis   engine.Out[ctor.Trellis]   `port:"trellis" doc:"At the frame's end, for recording: maps of the survivors' lengths, their states before, and the decoded path."`

	PathLength areas.Measure `measure:"path_length" doc:"How unlikely the decoded bits are: the negative log probabilities of eq. 6, summed along their path, in nats. It includes any memory trace that was added."`
	Erased     areas.Measure `measure:"erased" doc:"1 if nothing was decided: no path was possible, no object became sure, or the frame never ended."`
	Steps      areas.Measure `measure:"steps" doc:"The codewords received until the decision, or in all."`

	code        *trellis.Code   `state:"derived"`
	given       assumptions     `state:"derived"`
	givenKnown  ctor.Dictionary `state:"derived"`
	costs, lost []trellis.Cost  `state:"derived"`

	viterbi  *trellis.Viterbi `state:"trial"`
	race     race             `state:"trial"`
	decoding `state:"trial"`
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
	reception      *ctor.Reception
	received       []float64
	trace          trellis.LogOdds
	traceFrom      int // The code bits that came before the trace.
	heard          int
	decided        bool
	decoded, truth areas.Bits
	messages       areas.Scratch[uint8]
	values         areas.Scratch[float64]
}

func (a *assumptions) assume(channel *trellis.Channel) {
	a.channel, a.bySymbol = channel, nil
	if channel != nil && channel.Table != nil {
		for symbol := range channel.Table[0] {
			a.bySymbol = append(a.bySymbol, channel.Cost(float64(symbol)))
		}
	}
}

func (*decoder) Declare(d *areas.Declaration) error {
	d.Sensitivity = areas.Sensitivity{} // Codewords count alike whenever they come.
	return nil
}

func (d *decoder) Prepare() (err error) {
	d.code, err = coding.Code(d.Generators)
	if err != nil {
		return err
	}
	channel, err := coding.Channel("channel", d.Table, d.Noise)
	if err != nil {
		return err
	}
	d.given.assume(channel)
	d.viterbi = trellis.NewViterbi(d.code)
	d.costs = make([]trellis.Cost, d.code.Width)
	d.lost = make([]trellis.Cost, d.code.Width)
	for i, text := range d.Known {
		bits := coding.ParseBits(text, nil)
		if bits == nil || slices.Contains(d.Known[:i], text) {
			return param.Errorf("dictionary", "%q is not a string of bits, or is listed twice; list different strings of 0 and 1", text)
		}
		d.givenKnown = append(d.givenKnown, ctor.Entry{Label: text, Bits: bits})
	}
	if d.Priors != nil {
		if err := coding.Rows("priors", d.Priors, 2); err != nil {
			return err
		}
		var rows ctor.Transitions
		for _, row := range d.Priors {
			rows = append(rows, [2]float64(row))
		}
		d.given.priors, err = d.priorsOf(rows)
		if err != nil {
			return err
		}
	}
	return d.checkCategories()
}

func (d *decoder) priorsOf(rows ctor.Transitions) (*trellis.Priors, error) {
	if len(rows) != d.code.States() {
		return nil, param.Errorf("priors", "the priors have %d rows, but the code has %d states; give a row for each", len(rows), d.code.States())
	}
	return trellis.NewPriors(rows), nil
}

func (d *decoder) Start(*areas.Trial) error {
	d.assumptions = d.given
	d.race.enter(d.givenKnown)
	return nil
}

func (d *decoder) Act(t *areas.Trial) error {
	if err := d.takeFeedback(); err != nil {
		return err
	}
	for _, symbols := range d.Symbols.Arrived() {
		if err := d.advance(t, symbols); err != nil {
			return err
		}
	}
	return nil
}

// takeFeedback takes what other areas say, before any codeword of the same instant.
func (d *decoder) takeFeedback() (err error) {
	for _, channel := range d.Channel.Arrived() {
		d.assume(&channel.Channel)
	}
	for _, rows := range d.Transitions.Arrived() {
		d.priors, err = d.priorsOf(rows)
		if err != nil {
			return err
		}
	}
	for _, trace := range d.Trace.Arrived() {
		d.trace, d.traceFrom = trace.Odds, 0
		if d.reception != nil {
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

func (d *decoder) Finish(t *areas.Trial) error {
	d.Steps.Set(float64(d.heard))
	d.Erased.Set(indicator(!d.decided))
	if t.Learning && d.decoded != nil {
		if err := d.study(t.Label, d.decoded); err != nil {
			return err
		}
	}
	if t.Truth == "" {
		return nil
	}
	return d.score(t.Truth)
}

func (d *decoder) score(label string) error {
	truth := d.truth
	if truth == nil {
		truth = coding.ParseBits(label, d.messages.Take(len(label))[:0])
	}
	if truth == nil || d.reception != nil && len(truth) != d.reception.Bits {
		return nil
	}
	return d.rate(d.decoded, truth)
}
