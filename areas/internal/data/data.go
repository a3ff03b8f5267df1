// Package data holds the forms that signals give their numbers in. Authors know them by their names in package areas.
// They are here so that the released names of the models' signals can stay in that package too, without a cycle.
package data

// Shape arranges cells in maps of rows and columns. Cell (m, y, x) has the number (m·Rows + y)·Columns + x.
type Shape struct{ Maps, Rows, Columns int }

// Size is the number of cells.
func (s Shape) Size() int { return s.Maps * s.Rows * s.Columns }

// Field is a value for each cell of a shape.
type Field struct {
	Shape Shape
	At    func(cell int) float64
}

// Traceable is a signal that is a field of numbers.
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

// Text writes the bits as zeros and ones, which is also the label of a stimulus of bits.
func (b Bits) Text() string {
	text := make([]byte, len(b))
	for i, bit := range b {
		text[i] = '0' + bit
	}
	return string(text)
}
