package attention

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
)

// priorityMap is the salience of the places that have not been looked at.
type priorityMap struct {
	bounds   image.Rectangle
	salience []float64
}

// load sums a field's maps, and clears the background.
func (p *priorityMap) load(field areas.Field, floor float64) {
	p.bounds = image.Rect(0, 0, field.Shape.Columns, field.Shape.Rows)
	p.salience = make([]float64, field.Shape.Columns*field.Shape.Rows)
	if len(p.salience) == 0 {
		return
	}
	for i := range field.Shape.Size() {
		p.salience[i%len(p.salience)] += max(field.At(i), 0)
	}
	background := floor * slices.Max(p.salience)
	for place, salience := range p.salience {
		if salience <= background {
			p.salience[place] = 0
		}
	}
}

// take returns the centre of the most salient thing: what hangs together with the most salient place, as far as it
// fits a window, which is a share of the scene. It then clears that window, which is inhibition of return.
func (p *priorityMap) take(window float64) (x, y float64, found bool) {
	if len(p.salience) == 0 || slices.Max(p.salience) == 0 {
		return 0, 0, false
	}
	const rim = 3 // Cells by which a map's receptive fields widen a thing.
	columns, rows, peak := p.bounds.Dx(), p.bounds.Dy(), floats.MaxIdx(p.salience)
	widest, tallest := int(math.Ceil(window*float64(columns)))+rim, int(math.Ceil(window*float64(rows)))+rim
	var extent image.Rectangle
	for queue := []image.Point{{peak % columns, peak / columns}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		grown := extent.Union(image.Rect(at.X, at.Y, at.X+1, at.Y+1))
		if !at.In(p.bounds) || p.salience[at.Y*columns+at.X] == 0 || grown.Dx() > widest || grown.Dy() > tallest {
			continue
		}
		extent, p.salience[at.Y*columns+at.X] = grown, 0
		for i := range 9 {
			queue = append(queue, at.Add(image.Pt(i%3-1, i/3-1)))
		}
	}
	middle := extent.Min.Add(extent.Max) // In half cells.
	for place := range p.salience {
		if right, down := 2*(place%columns)+1-middle.X, 2*(place/columns)+1-middle.Y; max(right, -right) < widest && max(down, -down) < tallest {
			p.salience[place] = 0
		}
	}
	return float64(middle.X) / float64(2*columns), float64(middle.Y) / float64(2*rows), true
}
