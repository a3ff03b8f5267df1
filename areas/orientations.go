package areas

import (
	"math"

	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
)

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
	return Field{Shape: Shape{Maps: 1, Rows: o.Height, Columns: o.Width}, At: func(i int) float64 { return float64(o.Codes[i]) }}
}

// ByCode has a map of zeros and ones for each code.
func (o Orientations) ByCode() Values {
	maps := Values{Shape: Shape{Maps: o.Kinds(), Rows: o.Height, Columns: o.Width}}
	maps.Values = make([]float64, maps.Shape.Size())
	for place, code := range o.Codes {
		if code > 0 {
			maps.Values[int(code-1)*len(o.Codes)+place] = 1
		}
	}
	return maps
}

// ReadNumbers implements Readable.
func (o *Orientations) ReadNumbers(numbers Values, _ []string) error {
	shape := numbers.Shape
	places := shape.Rows * shape.Columns
	if shape.Maps != 4 && shape.Maps != 8 || places == 1 {
		return ErrShape
	}
	*o = Orientations{Width: shape.Columns, Height: shape.Rows, Polar: shape.Maps == 8, Codes: make([]uint8, places)}
	for place := range o.Codes {
		strongest := 0.0
		for m := range shape.Maps {
			if response := numbers.Values[m*places+place]; response > strongest {
				strongest, o.Codes[place] = response, uint8(m+1)
			}
		}
	}
	return nil
}

// NumbersForm implements Readable.
func (Orientations) NumbersForm() string {
	return "four or eight maps, one for each code; a place gets the strongest, if that is above 0"
}

// Shuffle implements Shufflable.
func (o *Orientations) Shuffle(order Order) {
	o.Codes = data.Shuffled(o.Codes, order)
	o.Lags = data.Shuffled(o.Lags, order)
}

// Drawing implements Drawable: a small edge for each code, or a bar if codes have no polarity.
func (o Orientations) Drawing() Drawing {
	side := max(3, min(11, 600/max(o.Width, o.Height, 1))) // Of a code's square, in pixels.
	centre, columns := float64(side-1)/2, o.Width*side
	grey := func(pixel int) float64 {
		x, y := pixel%columns, pixel/columns
		code := o.Codes[y/side*o.Width+x/side]
		sin, cos := math.Sincos((float64(code) - 1) * math.Pi / 4)
		across := float64((float64(x%side)-centre)*cos) + float64((float64(y%side)-centre)*sin)
		switch {
		case code == 0:
			return 1
		case math.Abs(across) < 0.8:
			return 0
		case o.Polar && across < 0:
			return 0.55
		}
		return 0.88
	}
	return Drawing{
		Caption: "Each edge is drawn in its orientation; where edges have a polarity, its light side is light.",
		Greys:   Field{Shape: Shape{Maps: 1, Rows: o.Height * side, Columns: columns}, At: grey},
	}
}
