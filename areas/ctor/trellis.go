package ctor

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

// Trellis is a decoded frame's survivors, step after step.
type Trellis struct {
	States    int
	Survivors []trellis.Survivor
}

// Field implements Traceable, with a row for each step and a column for each state. The maps hold the survivor's
// length, the state that it came from (−1 if none arrives), and 1 along the decoded path.
func (t Trellis) Field() data.Field {
	n := len(t.Survivors)
	return data.Field{Shape: data.Shape{Maps: 3, Rows: n / t.States, Columns: t.States}, At: func(i int) float64 {
		s, chosen := t.Survivors[i%n], 0.0
		if s.Chosen {
			chosen = 1
		}
		return [...]float64{s.Length, float64(s.From), chosen}[i/n]
	}}
}

// Drawing implements Drawable: the decoded path over each state's surviving branch (Fig. 8).
func (t Trellis) Drawing() data.Drawing {
	const mostStates, mostSteps = 16, 100
	d := data.Drawing{
		Title: "Trellis", Caption: "Each state's surviving branch, and the decoded path.", X: "Step", Y: "State",
		Curve: []data.Point{{}},
	}
	for i, s := range t.Survivors[:min(len(t.Survivors), mostSteps*t.States)] {
		to := data.Point{X: float64(i/t.States + 1), Y: float64(i % t.States)}
		if s.From >= 0 && t.States <= mostStates {
			d.Guides = append(d.Guides, [2]data.Point{{X: to.X - 1, Y: float64(s.From)}, to})
		}
		if s.Chosen {
			d.Curve = append(d.Curve, to)
		}
	}
	return d
}
