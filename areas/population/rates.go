package population

import (
	"bytes"
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// highestRate bounds the Poisson input of one cell.
const highestRate engine.Frequency = 1e6

// firingRate is a fixed rate, or else a formula.
type firingRate struct {
	fixed   engine.Frequency
	formula *equations.Formula
}

func (r *firingRate) UnmarshalText(text []byte) error {
	*r = firingRate{}
	notFixed := r.fixed.UnmarshalText(text)
	if notFixed == nil && (r.fixed < 0 || r.fixed > highestRate) {
		return fmt.Errorf("%s is out of range; it must be 0Hz to 1000kHz", text)
	}
	if notFixed == nil || !bytes.ContainsAny(text, "*/(") {
		return notFixed
	}
	r.formula = new(equations.Formula)
	return r.formula.UnmarshalText(text)
}

func (firingRate) Form() string { return "frequency or formula" }

// rateFormula gives each cell a rate of Poisson events.
type rateFormula struct {
	key string
	equations.Reading
	runner vector.Runner
	result int
}

func newRateFormula(key string, model *equations.Cells, f *equations.Formula) (*rateFormula, error) {
	reading, err := model.Formula(key, f, &equations.Unit{Dimension: equations.Frequency})
	return &rateFormula{key: key, Reading: reading, result: model.Slot(equations.ResultColumn)}, err
}

// draw appends the cell of each event in one step. It draws them at the highest rate for all cells together, and keeps
// each with its own cell's share of that rate (Lewis and Shedler 1979).
func (r *rateFormula) draw(in *vector.Input, cells int, step engine.Time, random *engine.Stream, events []int32) ([]int32, error) {
	if r.runner == nil {
		r.runner = r.NewRunner()
	}
	rates := in.Columns[r.result][:cells]
	if !r.Varies {
		rates = rates[:1]
	}
	r.runner.Run(in, 0, len(rates), nil)
	highest := 0.0
	for cell, rate := range rates {
		if !(0 <= rate && rate <= float64(highestRate)) {
			return nil, param.Errorf(r.key, "it is %g Hz for cell %d at %.9g ms; keep it between 0 and 1000 kHz, as with clip", rate, cell, 1000*in.Uniforms[equations.TimeUniform])
		}
		if rate > highest {
			highest = rate
		}
	}
	mean := highest * step.Seconds() * float64(cells)
	if mean > mostEventsInAStep {
		return nil, param.Errorf(r.key, "it gives over %g events in one step; lower it, or shorten the grid", mostEventsInAStep)
	}
	drawn := int(vector.DrawCount(mean, random))
	events = slices.Grow(events, drawn)[:len(events)+drawn]
	stream, kept := *random, len(events)-drawn
	for range drawn {
		// The high word of the product is the cell. The low one is a second uniform draw, with 34 bits or more.
		cell, rest := bits.Mul64(stream.Uint64(), uint64(cells))
		events[kept] = int32(cell)
		if len(rates) == 1 || float64(int64(rest>>11))*0x1p-53*highest < rates[cell] {
			kept++
		}
	}
	*random = stream
	return events[:kept], nil
}

const mostEventsInAStep = 1e8

// varyingRate is what population.poisson needs for a formula.
type varyingRate struct {
	*rateFormula
	model  *equations.Cells
	input  vector.Input
	events []int32
}

func (p *poisson) compileRate() error {
	if p.Mean.formula == nil {
		return nil
	}
	model, err := equations.NewCells(&equations.CellKeys{Step: p.Step}, p.shape(), nil, false)
	if err != nil {
		return err
	}
	p.varying = &varyingRate{model: model}
	p.varying.rateFormula, err = newRateFormula("rate", model, p.Mean.formula)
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
	p.emit(t, false)
	p.sleep(t, p.nextStep(), engine.Forever)
	return nil
}

// drawStep holds the rates as they are now, and spreads the spikes evenly over the step.
func (p *poisson) drawStep(t *areas.Trial) (err error) {
	v, now, cells := p.varying, t.Now(), p.shape().Size()
	if v.input.Columns == nil {
		v.input = vector.Input{Columns: newCellColumns(nil, v.model, cells), Uniforms: make([]float64, equations.Uniforms)}
	}
	p.drawnUntil = min(now+p.Step, *cmp.Or(p.Until, new(engine.Forever)))
	v.input.Uniforms[equations.TimeUniform] = now.Seconds()
	v.input.Seed = t.Lasting
	v.events, err = v.draw(&v.input, cells, p.drawnUntil-now, &p.random, v.events[:0])
	for _, cell := range v.events {
		p.out.Due = append(p.out.Due, spike{now + engine.Time(p.random.Below(int(p.drawnUntil-now))), cell})
	}
	sortSpikes(p.out.Due)
	return err
}
