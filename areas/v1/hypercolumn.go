package v1

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/contour"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
	areas.Finisher
} = (*hypercolumn)(nil)

func init() {
	areas.Register[hypercolumn]("v1.hypercolumn", "Domains of several orientations on one input. "+
		"Their later phase gives an orientation map. It has measures only if probe names a cell.")
}

type hypercolumn struct {
	Angles    []engine.Angle `key:"angles" default:"[0deg, 45deg, 90deg, 135deg]" min:"-360deg" max:"360deg" binds:"true" doc:"The preferred orientation of each domain."`
	Afferents string         `key:"afferents" default:"contrast" oneof:"contrast light" binds:"true" doc:"What a cell receives: how far its pixel exceeds the mean of the eight around it (eq. 9), or the pixel itself."`
	Readout   engine.Time    `key:"readout" default:"30ms" min:"1ps" doc:"Time from a picture to the reading of its later phase. A picture that comes sooner replaces it."`
	Stride    int            `key:"stride" default:"2" min:"1" max:"100" binds:"true" doc:"The width and height of the block of cells that is summed for one place of later and orientations."`
	Blank     float64        `key:"blank" default:"0.005" min:"0" doc:"The length that a place's population vector must exceed to have an orientation."`
	sheets

	Later        engine.Out[contour.Contours]   `port:"later" doc:"Each domain's output at the readout."`
	Orientations engine.Out[areas.Orientations] `port:"orientations" doc:"The orientation map, at the readout."`

	EarlySharpness areas.Measure `measure:"early_sharpness" doc:"How unequally the domains respond in the initial phase, from 0 to 1."`
	LateSharpness  areas.Measure `measure:"late_sharpness" doc:"The same in the later phase."`

	readout readout              `state:"trial"`
	codes   areas.Scratch[uint8] `state:"trial"`
}

func (h *hypercolumn) Prepare() error {
	const most = 36
	if len(h.Angles) < 2 || len(h.Angles) > most {
		return param.Errorf("angles", "a hypercolumn has 2 to %d domains; list that many angles, or use v1.domain", most)
	}
	for _, angle := range h.Angles {
		h.omegas = append(h.omegas, neurons.OmegaAt(angle))
	}
	h.centreSurround, h.measured = h.Afferents == "contrast", h.Probe != nil
	return h.prepare()
}

func (h *hypercolumn) Act(t *areas.Trial) error {
	if len(h.Picture.Arrived()) > 0 {
		h.readout.restart(t, h.Readout)
	}
	return h.sheets.Act(t)
}

func (h *hypercolumn) Wake(t *areas.Trial, tag int) error {
	if tag == stepDue {
		return h.step(t)
	}
	if err := h.advance(t.Now()); err != nil {
		return err
	}
	later := h.pooled()
	h.Later.Send(later)
	h.Orientations.Send(orientationsOf(later, h.Blank, &h.codes))
	return nil
}

func (h *hypercolumn) pooled() contour.Contours {
	shape := areas.Shape{Maps: h.shape.Maps, Rows: (h.shape.Rows + h.Stride - 1) / h.Stride, Columns: (h.shape.Columns + h.Stride - 1) / h.Stride}
	sums := h.rates.Take(shape.Size())
	clear(sums)
	for m, d := range h.domains {
		for y := range h.shape.Rows {
			row := sums[(m*shape.Rows+y/h.Stride)*shape.Columns:]
			for x := range h.shape.Columns {
				row[x/h.Stride] += d.Rate(x, y)
			}
		}
	}
	return contour.Contours{Values: areas.Values{Shape: shape, Values: sums}, Angles: h.Angles}
}

func (h *hypercolumn) Finish(t *areas.Trial) error {
	measure := func(m *areas.Measure, responses []float64) {
		if responses != nil {
			_, sharpness := neurons.Tuning(h.Angles, responses)
			m.Set(sharpness)
		}
	}
	early, late, err := h.finishPhases(t)
	measure(&h.EarlySharpness, early)
	measure(&h.LateSharpness, late)
	return err
}
