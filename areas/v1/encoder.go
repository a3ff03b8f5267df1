package v1

import (
	"gonum.org/v1/gonum/stat/distuv"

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
	areas.Waker
} = (*encoder)(nil)

func init() {
	areas.Register[encoder]("v1.encoder", "Tangles bits with a convolutional code of rate 1/N. It sends a codeword at each step.")
}

type encoder struct {
	Generators []string    `key:"generators" default:"['110', '101', '111']" binds:"true" doc:"One string of L + 1 zeros and ones for each of a codeword's N bits. Its ones mark which of the current bit and the L bits before it (at most 12) are added modulo 2, the current bit first."`
	Tail       bool        `key:"tail" default:"false" doc:"Whether L zeros follow the bits, to end in state 0."`
	Step       engine.Time `key:"step" default:"1ms" min:"1ps" max:"10s" doc:"Time between codewords."`
	RateCode   *rateCode   `key:"rate_code" doc:"Pass each code bit through a neuron's spike count (eq. 1–2). Its keys are high, low, window, thresholds and poisson."`

	Bits      engine.In[areas.Bits]     `port:"bits" doc:"An object. It replaces one that is still being sent."`
	Gain      engine.In[areas.Gain]     `port:"gain" borrows:"true" doc:"With rate_code: attention's gain, which multiplies each neuron's rate according to its place (G in eq. 1). Neuron i of N, from 0, lies at (i + ½)/N."`
	Counting  engine.In[ctor.Counting]  `port:"counting" doc:"With rate_code: a counting window and thresholds that replace the encoder's own (T and α in eq. 2)."`
	Codewords engine.Out[ctor.Codeword] `port:"codewords" doc:"The encoded object, as one codeword for each bit. The first is sent at once, and then one at each step."`

	code     *trellis.Code `state:"derived"`
	encoding `state:"trial"`
}

// encoding is how far a trial has got.
type encoding struct {
	frames areas.Scratch[ctor.Frame]
	// frame is nil unless a message is being sent.
	frame    *ctor.Frame
	message  areas.Bits
	state    int
	timer    engine.Handle
	gain     areas.Gain
	counting ctor.Counting
}

type rateCode struct {
	High       engine.Frequency `key:"high" default:"100Hz" min:"0Hz" max:"1000kHz" doc:"The resting rate of a neuron whose code bit is 1."`
	Low        engine.Frequency `key:"low" default:"20Hz" min:"0Hz" max:"1000kHz" doc:"That of one whose code bit is 0."`
	Window     engine.Time      `key:"window" default:"50ms" min:"1ps" max:"10s" doc:"The time over which each neuron's spikes are counted (T in eq. 2)."`
	Thresholds []float64        `key:"thresholds" default:"2.5" min:"0" doc:"The spike count that a neuron must exceed to send a 1 (α in eq. 2). Give one for all neurons, or one for each."`
	Poisson    bool             `key:"poisson" default:"true" doc:"Whether counts are drawn, or are the integral of the rate."`
}

func (*encoder) Declare(d *areas.Declaration) error {
	d.Sensitivity.Exposure = 0 // Bits are not taken off the screen.
	return nil
}

func (e *encoder) Prepare() (err error) {
	e.code, err = coding.Code(e.Generators)
	if err != nil || e.RateCode == nil {
		return err
	}
	return e.checkThresholds("rate_code.thresholds", e.RateCode.Thresholds)
}

func (e *encoder) checkThresholds(key string, thresholds []float64) error {
	if n := len(thresholds); n != 1 && n != e.code.Width {
		return param.Errorf(key, "it is given %d thresholds for %d generators; give one for all, or one for each", n, e.code.Width)
	}
	return nil
}

func (e *encoder) Start(*areas.Trial) error {
	e.gain = areas.Gain{Peak: 1}
	if e.RateCode != nil {
		e.counting = ctor.Counting{Window: e.RateCode.Window, Thresholds: e.RateCode.Thresholds}
	}
	return nil
}

func (e *encoder) Act(t *areas.Trial) error {
	if err := e.attend(); err != nil {
		return err
	}
	for _, bits := range e.Bits.Arrived() {
		if len(bits) == 0 {
			continue
		}
		if e.frame != nil {
			t.Cancel(e.timer)
		}
		e.frame = &e.frames.Take(1)[0]
		e.message = bits
		e.state = 0
		*e.frame = (ctor.Frame{Code: e.code, Bits: len(bits)})
		if e.Tail {
			e.frame.Tail = e.code.Memory
		}
		e.timer = t.Schedule(t.Now(), 0)
	}
	return nil
}

// gainOf takes a list of as many gains as there are neurons to be one for each.
func (e *encoder) gainOf(neuron int) float64 {
	if e.gain.Maps() == e.code.Width {
		return e.gain.OfFeature(neuron, neuron, e.code.Width, 1)
	}
	return e.gain.At((float64(neuron)+0.5)/float64(e.code.Width), e.gain.Y)
}

func (e *encoder) attend() error {
	for _, gain := range e.Gain.Arrived() {
		e.gain.Set(gain)
		if changesRates := gain.Peak != 1 || gain.Map != nil && !gain.Neutral(); changesRates && e.RateCode == nil {
			return param.Errorf("", "a gain reached it, but it has no rates to multiply; add rate_code: {}, or cut that link")
		}
	}
	for _, counting := range e.Counting.Arrived() {
		if e.RateCode == nil {
			return param.Errorf("", "a window or thresholds reached it, but it counts no spikes; add rate_code: {}, or cut that link")
		}
		if counting.Window > 0 {
			e.counting.Window = counting.Window
		}
		if counting.Thresholds != nil {
			e.counting.Thresholds = counting.Thresholds
		}
		if err := e.checkThresholds("", e.counting.Thresholds); err != nil {
			return err
		}
	}
	return nil
}

// Wake sends the codeword of one step.
func (e *encoder) Wake(t *areas.Trial, step int) error {
	var input uint8
	if step < len(e.message) {
		input = e.message[step]
	}
	var codeword uint32
	codeword, e.state = e.code.Encode(e.state, input)
	if e.RateCode != nil {
		codeword = e.fire(t, codeword)
	}
	e.Codewords.Send(ctor.Codeword{Frame: e.frame, Step: step, Bits: codeword})
	if step+1 < e.frame.Steps() {
		e.timer = t.Schedule(t.Now()+e.Step, step+1)
	} else {
		e.frame = nil
	}
	return nil
}

// fire is Sorooshyari et al.'s eq. 1 and 2: sᵢ = 1 if ∫ Gᵢ·s_rest dt > αᵢ.
func (e *encoder) fire(t *areas.Trial, intended uint32) (fired uint32) {
	rest, thresholds := [2]engine.Frequency{e.RateCode.Low, e.RateCode.High}, e.counting.Thresholds
	for i := range e.code.Width {
		rate := e.gainOf(i) * float64(rest[intended>>i&1])
		count := rate * float64(e.counting.Window) / float64(engine.Second)
		if e.RateCode.Poisson && count > 0 {
			count = distuv.Poisson{Lambda: count, Src: t.Rand()}.Rand()
		}
		if count > thresholds[i%len(thresholds)] {
			fired |= 1 << i
		}
	}
	return fired
}
