package data

import "github.com/ventral-sim/ventral/engine"

// Table is a CSV file of a results folder.
type Table struct {
	// Name is the file's, without .csv: small letters, digits, - and _.
	Name string `json:"name"`
	// Columns follow the columns trial and signal.
	Columns []string `json:"columns"`
}

// Rows takes the rows of a signal.
type Rows interface {
	// Add begins a row of one of the signal's tables. It must be given a value for each column.
	Add(table string) Row
}

// Row takes the values of a row, from the left.
type Row interface {
	Whole(int) Row
	Number(float64) Row
	// Time is written in milliseconds, exactly.
	Time(engine.Time) Row
	Text(string) Row
}

// Point is a place in a Drawing.
type Point struct{ X, Y float64 }

// Drawing is a figure of one signal: a picture, or a curve.
type Drawing struct {
	// Title says what the figure is, such as "Tuning". It may be empty.
	Title, Caption string
	// Greys is a picture, from 0 for black to 1 for white, unless it has no cells.
	Greys Field
	// Curve is drawn as points joined by a line, over the faint Guides.
	Curve  []Point
	Guides [][2]Point
	// X and Y name the axes. If Polar, a point's X is an orientation in degrees, and its Y the radius.
	X, Y  string
	Polar bool
}
