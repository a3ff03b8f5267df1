package population

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// firingRate is a fixed rate, or else a formula.
type firingRate struct {
	fixed   engine.Frequency
	formula *equations.Formula
}

func (r *firingRate) UnmarshalText(text []byte) error {
	*r = firingRate{}
	notFixed := r.fixed.UnmarshalText(text)
	if notFixed == nil && (r.fixed < 0 || r.fixed > spiking.HighestRate) {
		return fmt.Errorf("%s is out of range; it must be 0Hz to 1000kHz", text)
	}
	if notFixed == nil || !bytes.ContainsAny(text, "*/(") {
		return notFixed
	}
	r.formula = new(equations.Formula)
	return r.formula.UnmarshalText(text)
}

func (firingRate) Form() string { return "frequency or formula" }

// varyingRate is what population.poisson needs for a formula.
type varyingRate struct {
	*spiking.RateFormula
	model  *equations.Cells
	input  vector.Input
	events []int32
}

func (p *poisson) compileRate() error {
	if p.Mean.formula == nil {
		return nil
	}
	model, err := equations.NewCells(&equations.CellKeys{Step: p.Step}, p.Shape(), nil, false)
	if err != nil {
		return err
	}
	p.varying = &varyingRate{model: model}
	p.varying.RateFormula, err = spiking.NewRateFormula("rate", model, p.Mean.formula)
	return err
}

func (p *poisson) nextStep() engine.Time {
	if p.Until != nil && p.drawnUntil >= *p.Until {
		return engine.Forever
	}
	return p.drawnUntil
}

func (p *poisson) followFormula(t *areas.Trial) error {
	if t.Now() == p.nextStep() {
		if err := p.drawStep(t); err != nil {
			return err
		}
	}
	p.Emit(t, false)
	p.Sleep(t, p.nextStep(), engine.Forever)
	return nil
}

// drawStep holds the rates as they are now, and spreads the spikes evenly over the step.
func (p *poisson) drawStep(t *areas.Trial) (err error) {
	v, now, cells := p.varying, t.Now(), p.Shape().Size()
	if v.input.Columns == nil {
		v.input = vector.Input{Columns: spiking.NewCellColumns(nil, v.model, cells), Uniforms: make([]float64, equations.Uniforms)}
	}
	p.drawnUntil = min(now+p.Step, *cmp.Or(p.Until, new(engine.Forever)))
	v.input.Uniforms[equations.TimeUniform] = now.Seconds()
	v.input.Seed = t.Lasting
	v.events, err = v.Draw(&v.input, cells, p.drawnUntil-now, &p.random, v.events[:0])
	for _, cell := range v.events {
		p.Out.Due = append(p.Out.Due, spiking.Spike{At: now + engine.Time(p.random.Below(int(p.drawnUntil-now))), Cell: cell})
	}
	spiking.SortSpikes(p.Out.Due)
	return err
}
