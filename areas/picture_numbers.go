package areas

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
)

// mostGrey bounds the numbers that are read as a picture, so that no sum of them overflows.
const mostGrey = 1e6

// Numbers is Field without a call for each cell. It appends them to room.
func (p Picture) Numbers(room []float64) Values {
	return Values{Shape: Shape{Maps: 1, Rows: p.Height, Columns: p.Width}, Values: data.AppendAs(room, p.Pixels)}
}

// ReadNumbers implements Readable.
func (p *Picture) ReadNumbers(numbers Values, _ []string) error {
	if numbers.Shape.Maps != 1 {
		return ErrShape
	}
	*p = Picture{numbers.Shape.Columns, numbers.Shape.Rows, data.AppendAs(p.Pixels[:0], numbers.Values)}
	return data.Within(numbers.Values, -mostGrey, mostGrey)
}

// NumbersForm implements Readable.
func (Picture) NumbersForm() string { return "one map of greys, with 0 for black and 1 for white" }

// Shuffle implements Shufflable.
func (p *Picture) Shuffle(order Order) { p.Pixels = data.Shuffled(p.Pixels, order) }

// Absent is a black picture of its size.
func (p Picture) Absent() Picture { return NewPicture(p.Width, p.Height) }

// Numbers is Field without a call for each cell. It appends them to room.
func (p ColourPicture) Numbers(room []float64) Values {
	for _, plane := range p.Planes() {
		room = data.AppendAs(room, plane.Pixels)
	}
	return Values{Shape: Shape{Maps: 3, Rows: p.Grey.Height, Columns: p.Grey.Width}, Values: room}
}

// ReadNumbers implements Readable.
func (p *ColourPicture) ReadNumbers(numbers Values, _ []string) error {
	shape := numbers.Shape
	if shape.Maps != 1 && shape.Maps != 3 {
		return ErrShape
	}
	pixels := shape.Rows * shape.Columns
	planes := data.AppendAs(p.Grey.Pixels[:0], numbers.Values)
	planes = append(planes, make([]float32, 3*pixels-len(planes))...)
	*p = ColourPicture{Picture{shape.Columns, shape.Rows, planes[:pixels]}, planes[pixels : 2*pixels], planes[2*pixels:]}
	return data.Within(numbers.Values, -mostGrey, mostGrey)
}

// NumbersForm implements Readable.
func (ColourPicture) NumbersForm() string {
	return "one map of greys, or three of grey, red–green and blue–yellow"
}

// Shuffle implements Shufflable. A pixel keeps its colour.
func (p *ColourPicture) Shuffle(order Order) {
	p.Grey.Shuffle(order)
	p.RedGreen = data.Shuffled(p.RedGreen, order)
	p.BlueYellow = data.Shuffled(p.BlueYellow, order)
}

// Absent is a black picture of its size.
func (p ColourPicture) Absent() ColourPicture {
	black := p.Grey.Absent()
	return ColourPicture{black, black.Pixels, black.Pixels}
}
