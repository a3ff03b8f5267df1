package neurons

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// Window is a view of a sheet. Its point p shows the sheet's point z·p + t, where z = Scale·e^(i·Turn) and t = X + iY.
// Points are in cells from the centre, with y downward, so Turn is clockwise.
type Window struct {
	Scale float64
	Turn  engine.Angle
	X, Y  float64
}

// HomeWindow shows the sheet as it is.
func HomeWindow() Window { return Window{Scale: 1} }

// Shifted moves the window by so many of its own cells.
func (w Window) Shifted(x, y float64) Window {
	sin, cos := math.Sincos(w.Turn.Radians())
	w.X += float64(w.Scale * (float64(cos*x) - float64(sin*y)))
	w.Y += float64(w.Scale * (float64(sin*x) + float64(cos*y)))
	return w
}

// grid is the places of a window at which a field is sampled.
type grid struct {
	rows, columns   int
	left, top, step float64
}

// samples is a field as a window shows it: each vector turned back, and its squared length.
type samples struct {
	x, y, energy []float32
	pitch        int

	field EdgeField
	// vectors is the field with each x beside its y.
	vectors [][2]float32
}

func (s *samples) load(f EdgeField) {
	s.field = f
	s.vectors = sized(s.vectors, f.plane())
	vectors := s.vectors
	xs, ys := f.values()[:len(vectors)], f.values()[f.plane():][:len(vectors)]
	for i := range vectors {
		vectors[i] = [2]float32{xs[i], ys[i]}
	}
}

func (s *samples) take(w Window, g grid) {
	f := s.field
	s.pitch = (g.columns + 8) / 8 * 8 // With a spare column, which the match of a block reads.
	n := s.pitch * g.rows
	s.x = sized(s.x, n)
	s.y = sized(s.y, n)
	s.energy = sized(s.energy, n)
	sin, cos := math.Sincos(w.Turn.Radians())
	corner, step := w.Shifted(g.left, g.top), w.Scale*g.step
	line := kernel.Line{
		StepX: float32(step * cos), StepY: float32(step * sin), Cos: float32(cos), Sin: float32(sin),
		MostX: math.Nextafter32(float32(f.Columns+1), 0), MostY: math.Nextafter32(float32(f.Rows+1), 0), Pitch: int32(f.pitch()),
	}
	for row := range g.rows {
		line.X = float32(float64(float64(f.Columns+1)/2) + corner.X - float64(float64(row)*step*sin))
		line.Y = float32(float64(float64(f.Rows+1)/2) + corner.Y + float64(float64(row)*step*cos))
		from, to := row*s.pitch, (row+1)*s.pitch
		kernel.Sample(s.x[from:to], s.y[from:to], s.energy[from:to], s.vectors, &line)
	}
}

// EdgeThreshold is the length that a vector must exceed to count as an edge.
const EdgeThreshold = 0.15

// cardinalSlope gives the horizontal and vertical codes 34° either way, and the oblique ones 11°. Those are about the
// shares in which the strongest of four Gabor cells codes photographs. Equal shares make one sweep less accurate.
const cardinalSlope = 2.0 / 3

// Direction is one less than the code that a cell's vector has, if it is long enough to have one.
func (f EdgeField) Direction(cell int) int {
	x, y := f.At(cell)
	return int(kernel.Direction(x, y, cardinalSlope)) - 1
}

// WindowReader turns what a window shows into orientation codes. It holds working memory; the zero value is ready.
type WindowReader struct {
	samples samples
	codes   []uint8
}

// Read fills a code for each cell of the field: one of eight directions, or 0 where there is no edge.
func (r *WindowReader) Read(codes []uint8, f EdgeField, w Window) {
	s := &r.samples
	s.load(f)
	s.take(w, grid{rows: f.Rows, columns: f.Columns, left: -float64(f.Columns-1) / 2, top: -float64(f.Rows-1) / 2, step: 1})
	r.codes = sized(r.codes, len(s.x))
	kernel.Directions(r.codes, s.x, s.y, s.energy, EdgeThreshold*EdgeThreshold, cardinalSlope)
	for y := range f.Rows {
		copy(codes[y*f.Columns:][:f.Columns], r.codes[y*s.pitch:])
	}
}
