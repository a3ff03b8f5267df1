package v4

import (
	"math/rand/v2"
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
} = (*channel)(nil)

func init() {
	areas.Register[channel]("v4.channel", "Turns each code bit into a noisy symbol. It does so by a table, with Gaussian noise, or as recorded.")
}

type channel struct {
	Table    [][]float64 `key:"table" min:"0" max:"1" doc:"P(symbol given code bit): a row for 0 and a row for 1, of any length."`
	Noise    *float64    `key:"noise" min:"0.000001" max:"1000000" doc:"In place of table: the standard deviation of noise added to each bit (eq. 3)."`
	Replay   *string     `key:"replay" doc:"Symbols to send whatever arrives, a word for each codeword: DCA DDB, or 3,2,0 3,3,1. Without table, numbers are real values."`
	Alphabet string      `key:"alphabet" default:"ABCDEFGHIJKLMNOPQRSTUVWXYZ" doc:"The character for each symbol in replay."`

	Codewords engine.In[ctor.Codeword] `port:"codewords" doc:"The object's codewords, as the encoder sends them."`
	Quality   engine.In[ctor.Quality]  `port:"quality" doc:"A power g to which the channel's probabilities are raised from now on, and then renormalised. Above 1 it makes the channel less noisy."`
	Symbols   engine.Out[ctor.Symbols] `port:"symbols" doc:"Each codeword as received, at once."`

	Entropy areas.Measure `measure:"entropy" doc:"With table: the entropy in bits of the symbol received for a code bit (eq. 5), averaged over 0 and 1, at the trial's end."`
	SNR     areas.Measure `measure:"snr" doc:"With noise: the signal-to-noise ratio at the trial's end, which is 1 over the noise's variance (eq. 4)."`

	given    *trellis.Channel `state:"derived"`
	recorded [][]float64      `state:"derived"`
	real     bool             `state:"derived"`
	tuning   `state:"derived"`
	sending  `state:"trial"`
}

// tuning is the channel at the quality that was last asked for.
type tuning struct {
	tunedTo ctor.Quality
	tuned   trellis.Channel
	entropy float64
	// edges has, for each code bit, the draws out of 2⁶² at which the next symbol begins.
	edges [2][]int64
}

// sending is how far a trial has got.
type sending struct {
	quality    ctor.Quality
	frame      *ctor.Frame
	reception  *ctor.Reception
	values     []float64
	receptions areas.Scratch[ctor.Reception]
	scratch    areas.Scratch[float64]
}

func (*channel) Declare(d *areas.Declaration) error {
	d.Sensitivity = areas.Sensitivity{} // It passes each codeword on at once.
	return nil
}

func (c *channel) Prepare() (err error) {
	c.given, err = coding.Channel("table", c.Table, c.Noise)
	if err != nil {
		return err
	}
	c.real = c.Noise != nil
	if c.Replay != nil {
		return c.readReplay()
	}
	if c.given == nil {
		return param.Errorf("", "a channel needs table, noise or replay; add one, such as table: [[0.9, 0.1], [0.1, 0.9]]")
	}
	return nil
}

func (c *channel) Start(*areas.Trial) error {
	c.quality = 1
	return nil
}

// tune brings the channel to the quality asked for.
func (c *channel) tune() {
	if c.given == nil || c.tunedTo == c.quality {
		return
	}
	c.tuned = c.given.Sharpen(float64(c.quality))
	c.tunedTo = c.quality
	c.entropy = 0
	for bit, row := range c.tuned.Table {
		c.entropy += float64(c.tuned.Entropy(bit) / 2)
		last, sum := len(row)-1, 0.0
		for row[last] == 0 { // Rounding must not leave room for what is impossible.
			last--
		}
		c.edges[bit] = c.edges[bit][:0]
		for _, p := range row[:last] {
			sum += p
			c.edges[bit] = append(c.edges[bit], int64(sum*(1<<62)))
		}
	}
}

func (c *channel) Act(t *areas.Trial) error {
	for _, quality := range c.Quality.Arrived() {
		c.quality = quality
	}
	c.tune()
	for _, codeword := range c.Codewords.Arrived() {
		if codeword.Frame != c.frame {
			if err := c.begin(codeword.Frame); err != nil {
				return err
			}
		}
		width := c.frame.Code.Width
		values := c.values[codeword.Step*width:][:width]
		if c.recorded != nil {
			values = c.recorded[codeword.Step]
		} else {
			c.perturb(values, codeword.Bits, t.Rand())
		}
		c.Symbols.Send(ctor.Symbols{Reception: c.reception, Step: codeword.Step, Values: values})
	}
	return nil
}

func (c *channel) begin(frame *ctor.Frame) error {
	ragged := func(word []float64) bool { return len(word) != frame.Code.Width }
	if c.recorded != nil && (len(c.recorded) != frame.Steps() || slices.ContainsFunc(c.recorded, ragged)) {
		return param.Errorf("replay", "the encoder sends %d codewords of %d bits; write that many words of that many symbols", frame.Steps(), frame.Code.Width)
	}
	c.frame = frame
	c.reception = &c.receptions.Take(1)[0]
	c.values = c.scratch.Take(frame.Steps() * frame.Code.Width)
	*c.reception = (ctor.Reception{Frame: *frame, Real: c.real})
	if c.Table != nil {
		c.reception.Alphabet = len(c.Table[0])
	}
	return nil
}

// perturb draws r from P(r | s), which for a continuous channel is Sorooshyari et al.'s eq. 3.
func (c *channel) perturb(received []float64, codeword uint32, random *rand.Rand) {
	for j := range received {
		bit := codeword >> j & 1
		if c.real {
			received[j] = float64(bit) + float64(c.tuned.Noise*random.NormFloat64())
			continue
		}
		draw, symbol := int64(random.Uint64()>>2), int64(0)
		for _, edge := range c.edges[bit] {
			symbol += 1 + (draw-edge)>>63 // Counts the edges passed, without a jump that would be mispredicted.
		}
		received[j] = float64(symbol)
	}
}

func (c *channel) Finish(*areas.Trial) error {
	c.tune()
	if c.Table != nil {
		c.Entropy.Set(c.entropy)
	} else if c.Noise != nil {
		c.SNR.Set(c.tuned.SNR())
	}
	return nil
}
