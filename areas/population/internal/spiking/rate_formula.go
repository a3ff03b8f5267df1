package spiking

import (
	"math/bits"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// HighestRate bounds the Poisson input of one cell.
const HighestRate engine.Frequency = 1e6

// RateFormula gives each cell a rate of Poisson events.
type RateFormula struct {
	key string
	equations.Reading
	runner vector.Runner
	result int
}

// NewRateFormula compiles the formula under a key.
func NewRateFormula(key string, model *equations.Cells, f *equations.Formula) (*RateFormula, error) {
	reading, err := model.Formula(key, f, &equations.Unit{Dimension: equations.Frequency})
	return &RateFormula{key: key, Reading: reading, result: model.Slot(equations.ResultColumn)}, err
}

// Draw appends the cell of each event in one step. It draws them at the highest rate for all cells together, and keeps
// each with its own cell's share of that rate (Lewis and Shedler 1979).
func (r *RateFormula) Draw(in *vector.Input, cells int, step engine.Time, random *engine.Stream, events []int32) ([]int32, error) {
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
		if !(0 <= rate && rate <= float64(HighestRate)) {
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

// NewCellColumns gives the built-in columns their first values, and all others zeros. It reuses old ones.
func NewCellColumns(old [][]float64, model *equations.Cells, cells int) [][]float64 {
	for _, column := range old {
		clear(column)
	}
	for len(old) < model.Columns {
		old = append(old, vector.NewColumn(cells))
	}
	for cell := range cells {
		old[model.Slot(equations.IndexColumn)][cell] = float64(cell)
	}
	vector.Fill(old[model.Slot(equations.LastSpikeColumn)], equations.LongAgo)
	return old
}
