package areas

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
)

// A signal says by its methods how it is recorded and drawn. [Spikes] alone needs none.

// Traceable is a signal that is a field of numbers. `record` keeps it in traces.csv, and the report draws it as maps
// or against time. Its one method is Field() Field.
type Traceable = data.Traceable

// Tabular is a signal that `record` keeps in tables of its own, even if it is Traceable too.
type Tabular interface {
	// Tables is called on the zero value.
	Tables() []Table
	// AddRows writes one signal, which was sent at that time.
	AddRows(rows Rows, sent engine.Time)
}

// Drawable is a signal with a figure of its own. The report shows that of a trial's last, if the signal is recorded.
type Drawable interface{ Drawing() Drawing }

// Located is a signal that points at a part of the picture. The report draws it there, if it travels on a link.
type Located interface {
	// Outline is the part's corners, or its centre alone, as shares of the width and height from the top left.
	Outline() []Point
}

type (
	// Shape arranges cells in Maps of Rows and Columns. Cell (m, y, x) has the number (m·Rows + y)·Columns + x.
	Shape = data.Shape
	// Field has a Shape, and a function At that gives the value of each of its cells.
	Field = data.Field
	// Values is a signal of plain numbers: a Shape and its Values.
	Values = data.Values
	// Bits is a stimulus of zeros and ones.
	Bits = data.Bits

	// Table is a CSV file: its Name without .csv, and the Columns that follow trial and signal.
	Table = data.Table
	// Rows takes the rows of a Tabular signal: rows.Add("blinks").Time(sent).Number(depth).
	Rows = data.Rows
	// Row takes a value for each column, by its methods Whole, Number, Time and Text.
	Row = data.Row

	// Drawing is a Title and a Caption, with either a picture in Greys, or a Curve over faint Guides. X and Y name the
	// axes of a curve. If Polar, a point's X is an orientation in degrees, and its Y the radius.
	Drawing = data.Drawing
	// Point is an X and a Y.
	Point = data.Point
)

// List returns numbers as one row.
func List(values ...float64) Values { return data.List(values...) }
