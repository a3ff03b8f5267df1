package standard

import (
	"cmp"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ = []spiking.Hooks{(*izhikevich)(nil), (*adex)(nil)}

func init() {
	areas.Register[izhikevich]("population.izhikevich", "The cells of Izhikevich (2003), by timed steps. A weight adds to v. The defaults are regular spiking.")
	areas.Register[adex]("population.adex", "Adaptive exponential integrate-and-fire cells. They follow Brette and Gerstner (2005), by timed steps. A weight adds to v.")
}

// solver says how an equation is stepped.
type solver struct {
	Step   engine.Time `key:"grid" default:"0.1ms" min:"1ns" max:"1s" doc:"The step. One that would be unstable for a cell is cut into shorter ones."`
	Method string      `key:"method" default:"rk4" oneof:"rk4 euler" doc:"Runge and Kutta's method of fourth order, or Euler's."`
}

type izhikevich struct {
	A       float64         `key:"a" default:"0.02" min:"0" max:"1000" doc:"The rate of recovery, per ms."`
	B       float64         `key:"b" default:"0.2" min:"-1000" max:"1000" doc:"How strongly the recovery variable follows the membrane potential v. The variable starts at b·v."`
	C       engine.Voltage  `key:"c" default:"-65mV" min:"-1V" max:"1V" doc:"v after a spike, and by default at the start."`
	D       float64         `key:"d" default:"8" min:"-1000" max:"1000" doc:"What a spike adds to recovery."`
	Peak    engine.Voltage  `key:"peak" default:"30mV" min:"-1V" max:"1V" doc:"A cell fires when v reaches this."`
	Current pulses[float64] `key:"current" min:"-1e6" max:"1e6" doc:"Step currents, in the paper's plain numbers."`
	solver
	population
}

func (z *izhikevich) Prepare() error {
	if z.C >= z.Peak {
		return param.Errorf("c", "a cell would fire for ever; write less than the peak, %gmV", z.Peak)
	}
	cell := neurons.Izhikevich{A: z.A, B: z.B, Peak: float64(z.Peak)}
	err := z.prepare(z.Step, func(p *part) membranes {
		return &adaptive{
			stepped: newStepped(p, z.Peak, z.C), integrator: z.integrator(cell, izhikevichStiffness(cell)),
			step: z.Step, current: z.Current.at, coupling: z.B, jump: z.D,
		}
	})
	return cmp.Or(err, z.Current.check(&z.population))
}

func (z *izhikevich) Start(t *areas.Trial) error { return z.start(t, z.C, true) }

type adex struct {
	Capacitance engine.Capacitance     `key:"capacitance" default:"281pF" min:"0.001pF" max:"1e9pF" doc:"The membrane's capacitance, C."`
	Leak        engine.Conductance     `key:"leak" default:"30nS" min:"0nS" max:"1e9nS" doc:"The membrane's leak conductance, gL."`
	Rest        engine.Voltage         `key:"rest" default:"-70.6mV" min:"-1V" max:"1V" doc:"The resting potential, EL, towards which the leak pulls v."`
	Threshold   engine.Voltage         `key:"threshold" default:"-50.4mV" min:"-1V" max:"1V" doc:"The potential, VT, above which the exponential rise of a spike takes over."`
	Slope       engine.Voltage         `key:"slope" default:"2mV" min:"0.001mV" max:"1V" doc:"ΔT, the sharpness of the upswing."`
	A           engine.Conductance     `key:"a" default:"4nS" min:"-1e9nS" max:"1e9nS" doc:"How much adaptation follows v. It starts at 0."`
	B           engine.Current         `key:"b" default:"80.5pA" min:"-1e9pA" max:"1e9pA" doc:"What a spike adds to adaptation."`
	TauW        engine.Time            `key:"tau_w" default:"144ms" min:"1us" doc:"The time constant of adaptation."`
	Reset       engine.Voltage         `key:"reset" default:"-70.6mV" min:"-1V" max:"1V" doc:"v after a spike."`
	Peak        engine.Voltage         `key:"peak" default:"0mV" min:"-1V" max:"1V" doc:"A cell fires when v reaches this."`
	Current     pulses[engine.Current] `key:"current" min:"-1e9pA" max:"1e9pA" doc:"Step currents."`
	solver
	population
}

func (a *adex) Prepare() error {
	switch {
	case a.Reset >= a.Peak:
		return param.Errorf("reset", "a cell would fire for ever; write less than the peak, %gmV", a.Peak)
	case (a.Peak-a.Threshold)/a.Slope > 600:
		return param.Errorf("peak", "the upswing would overflow before it; lower it, or raise slope")
	}
	cell := neurons.AdEx{
		Capacitance: float64(a.Capacitance), Leak: float64(a.Leak), Rest: float64(a.Rest), Threshold: float64(a.Threshold),
		Slope: float64(a.Slope), A: float64(a.A), TauW: a.TauW.Milliseconds(), Peak: float64(a.Peak),
	}
	err := a.prepare(a.Step, func(p *part) membranes {
		return &adaptive{
			stepped: newStepped(p, a.Peak, a.Reset), integrator: a.integrator(cell, adexStiffness(cell)),
			step: a.Step, current: a.Current.at, jump: float64(a.B),
		}
	})
	return cmp.Or(err, a.Current.check(&a.population))
}

func (a *adex) Start(t *areas.Trial) error { return a.start(t, a.Rest, true) }

// adaptive steps cells of two variables.
type adaptive struct {
	stepped
	integrator integrator
	step       engine.Time
	current    func(now engine.Time) (float64, engine.Time)
	// W starts at coupling·v, and a spike adds jump to it.
	coupling, jump float64
}

func (a *adaptive) start(potential func() float64) {
	a.begin(potential)
	a.W = spiking.Zeroed(a.W, a.Size())
	for cell := range a.W {
		a.W[cell] = a.coupling * a.V[cell]
	}
}

func (a *adaptive) advance(until engine.Time) {
	for a.Clock < until && a.err == nil {
		a.sample(a.Clock, nil)
	}
}

func (a *adaptive) sample(_ engine.Time, into []float64) {
	a.takeInput()
	if a.Clock >= a.Change {
		a.Drive, a.Change = a.current(a.Clock)
	}
	a.test(into)
	h := a.step.Milliseconds()
	for cell, w := range a.W {
		v := a.V[cell]
		if v == held {
			_, w = a.integrator.advance(a.resetTo, w, a.Drive, h)
		} else {
			v, w = a.integrator.advance(v, w, a.Drive, h)
		}
		a.V[cell], a.W[cell] = v, w
		bounded := (v == held || v > -1e6) && math.Abs(w) < 1e15 // NaN is neither.
		if !bounded {
			a.err = param.Errorf("grid", "cell %d diverged at %s; take a shorter step, or give it less input", a.From+cell, a.Clock)
		}
	}
	a.Clock += a.step
}

func (a *adaptive) reset(cell int, _ engine.Time) { a.V[cell], a.W[cell] = a.resetTo, a.W[cell]+a.jump }
