package equations

import (
	"errors"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// run compiles and runs the texts as those of a cell, and of a synapse.
func run(block, formula, statements string, method uint8) error {
	shape, methods := areas.Shape{Maps: 1, Rows: 2, Columns: 3}, []string{"auto", "exact", "euler", "rk2", "rk4", "exponential_euler"}
	cell := CellKeys{Equations: new(Block), Threshold: new(Formula), Reset: new(Statements), Step: engine.Millisecond, Method: methods[int(method)%len(methods)]}
	if err := errors.Join(cell.Equations.UnmarshalText([]byte(block)), cell.Threshold.UnmarshalText([]byte(formula)), cell.Reset.UnmarshalText([]byte(statements))); err != nil {
		return err
	}
	synapse, link := SynapseKeys{Equations: cell.Equations, OnPost: cell.Reset, Method: cell.Method, Weight: cell.Threshold}, Link{Geometry: Geometry{Source: shape, Target: shape}}
	switch method / 8 % 4 {
	case 1:
		cell.Refractory = cell.Threshold
		cell.Constants = map[string]Formula{"c": *cell.Threshold}
	case 2:
		synapse.OnPre = cell.Reset
	case 3:
		link.Port, link.Target = "r", "I"
	}
	asSynapse := method/8%4 >= 2
	if asSynapse {
		cell = CellKeys{Equations: new(Block), Threshold: new(Formula), Step: cell.Step, Method: "auto"}
		_ = cell.Equations.UnmarshalText([]byte("dv/dt = -v/ms : volt; I : 1"))
		_ = cell.Threshold.UnmarshalText([]byte("v > 0"))
	}
	cells, err := NewCells(&cell, shape, nil, method < 128)
	if err != nil {
		return err
	}
	routines, columns := []*Routine{cells.Lasting, cells.Start, cells.Derive, cells.Update, cells.Fire, cells.Reset}, cells.Columns
	if asSynapse {
		y, err := NewSynapses(&synapse, cells, link)
		if err != nil {
			return err
		}
		routines, columns = []*Routine{y.OnPre, y.OnPost, y.Update, y.Sum}, y.SenderValue+1
	}
	in := vector.Input{Uniforms: make([]float64, Uniforms)}
	for range columns {
		in.Columns = append(in.Columns, vector.NewColumn(shape.Size()))
	}
	for _, r := range routines {
		if r != nil {
			r.NewRunner().Run(&in, 0, shape.Size(), nil)
		}
	}
	return nil
}

func FuzzEquations(f *testing.F) {
	f.Add("dv/dt = (g - v + u) / (10*ms) : mV\ndg/dt = -g / 5ms : volt\nu = 2*mV * sin(i)**2 : mV", "v > -50*mV and not t < 1*ms", "v = 0; g += 1*mV", uint8(0))
	f.Add("dx/dt = xi/sqrt(ms) + exprel(x)*Hz : 1 (unless refractory)\nb : boolean\nk : uF/cm**2 (constant)", "rand() < 0.5", "b = x % 2 > clip(x, 0, 1)", uint8(10))
	f.Add("w : 1 (learned)\nda/dt = (1 - a) / (20*ms) : 1 (event-driven)\nI_post = w : 1 (summed)", "exp(-distance)", "a *= 2\nv_post -= w*a*mV", uint8(16))
	f.Add("dw/dt = r_pre * v/volt / second : 1 (learned)\nn = poisson(3) : 1 (constant over dt)", "dx // 2", "w /= 1 + n", uint8(28))
	f.Fuzz(func(t *testing.T, block, formula, statements string, method uint8) {
		if err := run(block, formula, statements, method); err != nil && !errors.As(err, new(*param.Error)) {
			t.Errorf("the error has no place: %v", err)
		}
	})
}
