package routing

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// Numbers is Field without a call for each cell. It appends them to room.
func (e Edges) Numbers(room []float64) areas.Values {
	cells := e.Rows * e.Columns
	room = slices.Grow(room, 2*cells)[:2*cells]
	for cell := range cells {
		x, y := e.At(cell)
		room[cell], room[cells+cell] = float64(x), float64(y)
	}
	return areas.Values{Shape: areas.Shape{Maps: 2, Rows: e.Rows, Columns: e.Columns}, Values: room}
}

// ReadNumbers implements areas.Readable.
func (e *Edges) ReadNumbers(numbers areas.Values, _ []string) error {
	const longest = 1e6
	shape := numbers.Shape
	if shape.Maps != 2 || min(shape.Rows, shape.Columns) < neurons.LeastTemplateCells {
		return areas.ErrShape
	}
	e.EdgeField = e.Cleared(shape.Rows, shape.Columns)
	cells := shape.Rows * shape.Columns
	for cell := range cells {
		e.Set(cell, float32(numbers.Values[cell]), float32(numbers.Values[cells+cell]))
	}
	return data.Within(numbers.Values, -longest, longest)
}

// NumbersForm implements areas.Readable.
func (Edges) NumbersForm() string {
	return "two maps of at least 10×10, with the x and the y of each edge's vector, which must be longer than 0.15 to count"
}

// Shuffle implements areas.Shufflable. A vector moves as a whole.
func (e *Edges) Shuffle(order areas.Order) {
	moved := neurons.EdgeField{}.Cleared(e.Rows, e.Columns)
	for from, to := range order(e.Rows * e.Columns) {
		x, y := e.At(from)
		moved.Set(int(to), x, y)
	}
	e.EdgeField = moved
}

// ReadNumbers implements areas.Readable.
func (w *Window) ReadNumbers(numbers areas.Values, _ []string) error {
	const smallest, largest, farthest = 0.01, 100, 1e4
	v := numbers.Values
	if len(v) != 4 {
		return areas.ErrShape
	}
	*w = Window{Window: neurons.Window{Scale: v[0], Turn: engine.Angle(v[1]), X: v[2], Y: v[3]}}
	return cmp.Or(data.Within(v[:1], smallest, largest), data.Within(v[1:], -farthest, farthest))
}

// NumbersForm implements areas.Readable.
func (Window) NumbersForm() string {
	return "4 numbers: the scale, the turn in degrees, and x and y in V1's cells"
}

// Absent is the home window.
func (w Window) Absent() Window { return Window{neurons.HomeWindow(), w.Rows, w.Columns} }

// ReadNumbers implements areas.Readable.
func (b *Blobs) ReadNumbers(numbers areas.Values, _ []string) error {
	const strongest = 1e6
	shape := numbers.Shape
	if shape.Maps != 2 {
		return areas.ErrShape
	}
	cells, channels := shape.Rows*shape.Columns, data.AppendAs([]float32(nil), numbers.Values)
	*b = Blobs{shape.Rows, shape.Columns, channels[:cells], channels[cells:], slices.Repeat([]bool{true}, cells)}
	return data.Within(numbers.Values, -strongest, strongest)
}

// NumbersForm implements areas.Readable.
func (Blobs) NumbersForm() string {
	return "two maps, of red–green and of blue–yellow, as shares of the light"
}

// Shuffle implements areas.Shufflable.
func (b *Blobs) Shuffle(order areas.Order) {
	b.RedGreen = data.Shuffled(b.RedGreen, order)
	b.BlueYellow = data.Shuffled(b.BlueYellow, order)
	b.Lit = data.Shuffled(b.Lit, order)
}
