package spiking

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
)

const mostCells = 1_000_000_000

// Layout says how many cells a population has.
type Layout struct {
	Size *cellCount `key:"size" binds:"true" doc:"The number of cells, in one row, or labels for one cell for each label that is studied. Without this and shape, it takes the shape of what it is linked to."`
	Grid *grid      `key:"shape" binds:"true" doc:"Cells in maps of rows and columns."`

	// derivedShape is the one that the scenario leaves to the surroundings, and labels has each cell's, if they stand for those.
	derivedShape areas.Shape `state:"derived"`
	Labels       []string    `state:"derived"`
}

// cellCount is a number of cells, or byLabel.
type cellCount int

const byLabel cellCount = -1

// UnmarshalText implements param.Value.
func (c *cellCount) UnmarshalText(text []byte) error {
	if string(text) == "labels" {
		*c = byLabel
		return nil
	}
	number, err := param.ParseNumber(string(text))
	switch {
	case err != nil || number != math.Trunc(number):
		return fmt.Errorf("%q is not a whole number; write one such as 10, or labels", text)
	case number < 1 || number > mostCells:
		return fmt.Errorf("%s is out of range; it must be 1 to %d", text, mostCells)
	}
	*c = cellCount(number)
	return nil
}

// Form implements param.Value.
func (cellCount) Form() string { return fmt.Sprintf("whole number, 1 to %d, or labels", mostCells) }

// MarshalJSON is for the wiring of a brain.
func (c cellCount) MarshalJSON() ([]byte, error) {
	if c == byLabel {
		return json.Marshal("labels")
	}
	return json.Marshal(int(c))
}

type grid struct {
	Rows    int `key:"rows" default:"1" min:"1" max:"1000000" doc:"Rows of a map."`
	Columns int `key:"columns" default:"1" min:"1" max:"1000000" doc:"Columns of a map."`
	Maps    int `key:"maps" default:"1" min:"1" max:"1000000" doc:"Maps, such as one for each feature."`
}

// Shape is zero until it has been taken from the surroundings, if the scenario gives none.
func (l *Layout) Shape() areas.Shape {
	switch {
	case l.Grid != nil:
		return areas.Shape{Maps: l.Grid.Maps, Rows: l.Grid.Rows, Columns: l.Grid.Columns}
	case l.Size != nil && *l.Size != byLabel:
		return areas.Shape{Maps: 1, Rows: 1, Columns: int(*l.Size)}
	}
	return l.derivedShape
}

// Numbers describes an output with a number for each cell.
func (l *Layout) Numbers() areas.Numbers {
	return areas.Numbers{Shape: l.Shape(), Places: l.Grid != nil, ByLabel: l.Labels != nil}
}

// DeclareShape calls declare at once, and again when the shape has been taken.
func (l *Layout) DeclareShape(d *areas.Declaration, declare func()) {
	d.SpikeShape = l.Shape()
	declare()
	d.Shapes = func(around areas.Surroundings) (map[string]areas.Shape, error) {
		if err := l.take(around); err != nil {
			return nil, err
		}
		d.SpikeShape = l.Shape()
		declare()
		return map[string]areas.Shape{"voltage": l.Shape()}, nil
	}
}

func (l *Layout) take(around areas.Surroundings) (err error) {
	switch {
	case l.Shape().Size() > 0:
	case l.Size == nil:
		l.derivedShape, l.Labels = around.Linked()
	default:
		l.Labels, err = around.Labels()
		l.derivedShape = areas.Shape{Maps: 1, Rows: 1, Columns: len(l.Labels)}
		if err == nil && len(l.Labels) == 0 {
			return param.Errorf("size", "no phase shows a set, so there are no labels; write a number")
		}
	}
	return err
}

// Declare implements areas.Declarer.
func (l *Layout) Declare(d *areas.Declaration) error {
	l.DeclareShape(d, func() {})
	d.Sensitivity.Exposure = 0 // A black screen brings no spikes.
	return nil
}

// CheckSize is for Prepare, by when the shape has been taken.
func (l *Layout) CheckSize() error {
	switch {
	case l.Shape().Size() == 0:
		return param.Errorf("", "say how many cells there are, since none of its links does; add size, or shape: {rows, columns, maps}")
	case l.Size != nil && l.Grid != nil && int(*l.Size) != l.Shape().Size():
		return param.Errorf("size", "the shape has %d cells; remove size", l.Shape().Size())
	case l.Shape().Size() > mostCells:
		return param.Errorf("shape", "that is over %d cells; use fewer", mostCells)
	}
	return nil
}
