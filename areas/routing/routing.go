// Package routing holds the signals of the stream that runs in cycles, in which IT's best guesses steer the window
// through which V4 reads V1.
package routing

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/waves"
	"github.com/ventral-sim/ventral/neurons"
)

// Edges is V1's response over one cycle, scaled so that an edge is longer than neurons.EdgeThreshold.
type Edges struct{ neurons.EdgeField }

// Field implements Traceable: a map of x, and one of y.
func (e Edges) Field() areas.Field {
	cells := e.Rows * e.Columns
	return areas.Field{Shape: areas.Shape{Maps: 2, Rows: e.Rows, Columns: e.Columns}, At: func(i int) float64 {
		x, y := e.At(i % cells)
		if i < cells {
			return float64(x)
		}
		return float64(y)
	}}
}

// Drawing implements Drawable.
func (e Edges) Drawing() areas.Drawing {
	darkness := func(cell int) float64 {
		x, y := e.At(cell)
		return 1 / (1 + math.Hypot(float64(x), float64(y))/neurons.EdgeThreshold)
	}
	return areas.Drawing{
		Caption: "The edges of the last cycle: the darker, the stronger.",
		Greys:   areas.Field{Shape: areas.Shape{Maps: 1, Rows: e.Rows, Columns: e.Columns}, At: darkness},
	}
}

// Window tells V4 how to read V1 from now on.
type Window struct {
	neurons.Window
	// Rows and Columns are those of V1's sheet.
	Rows, Columns int
}

// Outline implements Located.
func (w Window) Outline() (corners []areas.Point) {
	width, height := float64(max(w.Columns, 1)), float64(max(w.Rows, 1))
	for _, corner := range []areas.Point{{X: -0.5, Y: -0.5}, {X: 0.5, Y: -0.5}, {X: 0.5, Y: 0.5}, {X: -0.5, Y: 0.5}} {
		at := w.Shifted(corner.X*width, corner.Y*height)
		corners = append(corners, areas.Point{X: 0.5 + at.X/width, Y: 0.5 + at.Y/height})
	}
	return corners
}

// Field implements Traceable: the scale, the turn in degrees, x and y.
func (w Window) Field() areas.Field { return areas.List(w.Scale, float64(w.Turn), w.X, w.Y).Field() }

// Volley is spikes of V4, with the window that they were read through. The last of each cycle says so.
type Volley struct {
	areas.Spikes
	Window neurons.Window
}

// View is a picture that V4 has learned, for IT to store.
type View struct {
	waves.Disposals
	Template neurons.Template
}

// Guess is a stored view that may be in sight.
type Guess struct {
	View       int
	Activation float64
	Template   neurons.Template
	// Window is where IT found it.
	Window neurons.Window
}

// Guesses is IT's most active views of one cycle, the best first.
type Guesses []Guess

// Field implements Traceable: a row for each guess, with its view and its activation.
func (g Guesses) Field() areas.Field {
	return inPairs(len(g), func(i int) (int, float64) { return g[i].View, g[i].Activation })
}

// Score is how well a guess stood its check.
type Score struct {
	View  int
	Value float64
}

// Scores answers Guesses.
type Scores []Score

// Field implements Traceable: a row for each guess, with its view and its score.
func (s Scores) Field() areas.Field {
	return inPairs(len(s), func(i int) (int, float64) { return s[i].View, s[i].Value })
}

func inPairs(rows int, pair func(row int) (view int, value float64)) areas.Field {
	return areas.Field{Shape: areas.Shape{Maps: 1, Rows: rows, Columns: 2}, At: func(i int) float64 {
		view, value := pair(i / 2)
		if i%2 == 0 {
			return float64(view)
		}
		return value
	}}
}

// Blobs is the colour that V1 sees at each place of a coarse sheet, over one cycle. Each channel is a share of the
// light there, so that it does not depend on how bright that is. Lit is false where it is too dark to tell.
type Blobs struct {
	Rows, Columns        int
	RedGreen, BlueYellow []float32
	Lit                  []bool
}

// Field implements Traceable: a map of each channel, with 0 in the dark.
func (b Blobs) Field() areas.Field {
	cells := b.Rows * b.Columns
	return areas.Field{Shape: areas.Shape{Maps: 2, Rows: b.Rows, Columns: b.Columns}, At: func(i int) float64 {
		return float64([2][]float32{b.RedGreen, b.BlueYellow}[i/cells][i%cells])
	}}
}
