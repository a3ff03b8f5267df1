package standard

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ spiking.Hooks = (*lif)(nil)

func init() {
	areas.Register[lif]("population.lif", "Leaky integrate-and-fire cells. Their spike times are exact, or on a grid.")
}

type lif struct {
	Tau        engine.Time            `key:"tau" default:"20ms" min:"1us" doc:"The membrane's time constant."`
	TauExcite  *engine.Time           `key:"tau_excite" min:"1us" doc:"The time constant of the excitatory current, which positive weights add to. Without this and tau_inhibit, a weight adds directly to the membrane potential v."`
	TauInhibit *engine.Time           `key:"tau_inhibit" min:"1us" doc:"The time constant of the inhibitory current, which negative weights add to."`
	Rest       engine.Voltage         `key:"rest" default:"-65mV" min:"-1000V" max:"1000V" doc:"Where v settles without input."`
	Reset      engine.Voltage         `key:"reset" default:"-65mV" min:"-1000V" max:"1000V" doc:"v after a spike."`
	Threshold  engine.Voltage         `key:"threshold" default:"-50mV" min:"-1000V" max:"1000V" doc:"A cell fires when v reaches this."`
	Refractory engine.Time            `key:"refractory" default:"2ms" min:"0ms" doc:"How long v is held at reset."`
	Timing     timing                 `key:"grid" default:"exact" doc:"Exact spike times, or the step of a grid to fire on."`
	Current    pulses[engine.Voltage] `key:"current" min:"-1000V" max:"1000V" doc:"Step currents, each as the voltage R·I that it adds to rest."`
	population

	membrane neurons.LIF `state:"derived"`
}

// timing is the step of a grid, or 0 for exact times.
type timing engine.Time

func (g *timing) UnmarshalText(text []byte) error {
	*g = 0
	if strings.EqualFold(string(text), "exact") {
		return nil
	}
	step, err := engine.ParseTime(string(text))
	if err != nil {
		return fmt.Errorf("%w; or write exact", err)
	}
	*g = timing(step)
	if step < engine.Nanosecond || step > engine.Second {
		return fmt.Errorf("%s is out of range; write exact, or 1ns to 1s", text)
	}
	return nil
}

func (timing) Form() string { return "exact or time" }

func (l *lif) Prepare() error {
	l.membrane.Tau = l.Tau
	switch {
	case (l.TauExcite == nil) != (l.TauInhibit == nil):
		return param.Errorf("", "tau_excite and tau_inhibit go together; write both or neither")
	case l.Reset >= l.Threshold:
		return param.Errorf("reset", "a cell would fire for ever; write less than the threshold, %gmV", l.Threshold)
	case l.TauExcite != nil:
		l.membrane.Excite, l.membrane.Inhibit = *l.TauExcite, *l.TauInhibit
	}
	err := l.prepare(engine.Time(l.Timing), func(p *part) membranes {
		if l.grid > 0 {
			return newGridLIF(l, p)
		}
		return newExactLIF(l, p)
	})
	return cmp.Or(err, l.onGrid("refractory", &l.Refractory), l.Current.check(&l.population))
}

func (l *lif) Start(t *areas.Trial) error {
	lasting, _ := l.Current.at(engine.Forever - 1)
	return l.start(t, l.Rest, float64(l.Rest)+lasting > float64(l.Threshold))
}

// held is the v of a cell that is kept at reset. Input leaves it so, and it never reaches threshold.
var held = math.Inf(-1)

// holdUntil keeps a cell at reset until a time, or for as long as it is kept already. Its time in the agenda is its release.
func (p *part) holdUntil(cell int, until engine.Time) {
	if p.V[cell] == held {
		until = max(until, p.Agenda.when(cell))
	}
	p.V[cell] = held
	p.Agenda.set(cell, until)
}
