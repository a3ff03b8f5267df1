package areas

import "github.com/ventral-sim/ventral/engine"

// Shape arranges cells in maps of rows and columns. Cell (m, y, x) has the number (m·Rows + y)·Columns + x.
type Shape struct{ Maps, Rows, Columns int }

// Size is the number of cells.
func (s Shape) Size() int { return s.Maps * s.Rows * s.Columns }

// Field is a value for each cell of a shape.
type Field struct {
	Shape Shape
	At    func(cell int) float64
}

// Traceable is a signal that `record` can keep in traces.csv.
type Traceable interface{ Field() Field }

// Values is a signal of plain numbers.
type Values struct {
	Shape  Shape
	Values []float64
}

// Field implements Traceable.
func (v Values) Field() Field { return Field{v.Shape, func(i int) float64 { return v.Values[i] }} }

// List returns numbers as one row.
func List(values ...float64) Values { return Values{Shape{1, 1, len(values)}, values} }

// Bits is a stimulus of zeros and ones.
type Bits []uint8

// Field implements Traceable.
func (b Bits) Field() Field {
	return Field{Shape{1, 1, len(b)}, func(i int) float64 { return float64(b[i]) }}
}

// Orientations is a map of codes in rows from the top: 0 for blank, and 1 to 4 for an edge at 0°, 45°, 90° and
// 135°, clockwise from vertical.
type Orientations struct {
	Width, Height int
	Codes         []uint8
	// Polar says that codes 5 to 8 are in use too, for the same edges with light and dark swapped: 180° to 315°.
	Polar bool
	// Lags, if not nil, has how long after the map each code arrives. The map leaves with its first edge.
	Lags []engine.Time
}

// Kinds is how many codes there are besides blank.
func (o Orientations) Kinds() int {
	if o.Polar {
		return 8
	}
	return 4
}

// Lag is how long after the map a cell's code arrives.
func (o Orientations) Lag(cell int) engine.Time {
	if o.Lags == nil {
		return 0
	}
	return o.Lags[cell]
}

// Field implements Traceable.
func (o Orientations) Field() Field {
	return Field{Shape{1, o.Height, o.Width}, func(i int) float64 { return float64(o.Codes[i]) }}
}

// Spikes is a volley: the spikes that one area fires in one instant. `record` keeps it in spikes.csv.
type Spikes struct {
	// Shape is that of the sender's neurons. Where they code features, a map is a feature.
	Shape   Shape
	Neurons []int32
	// ToCome is how many more spikes the sender has scheduled, if it says so.
	ToCome int
	// Last says that the response to the stimulus is complete.
	Last bool
}

// Evidence is how the answer stands. An area that answers sends it whenever it changes.
type Evidence struct {
	// Label leads. It is empty if none does.
	Label string
	// Strength is the support for Label, and Margin its lead over the next label, in the area's own measure.
	Strength, Margin float64
	// Spikes counts the spikes, or other messages, that the evidence has cost so far.
	Spikes int
	// Final says that nothing more is expected.
	Final bool
}

// Field implements Traceable: strength, then margin.
func (e Evidence) Field() Field { return List(e.Strength, e.Margin).Field() }

// Novel is the Decision that the stimulus is none of those known. No stimulus may have it as its label.
const Novel = "novel"

// Decision is an area's answer: a label, or Novel. The first of a trial is scored.
type Decision struct{ Label string }
