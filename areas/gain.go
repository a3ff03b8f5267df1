package areas

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/engine"
)

// Gain multiplies responses, most at an attended place. Places run from 0 to 1 across and down a sheet of neurons.
type Gain struct {
	Peak, X, Y float64
	// Width is the Gaussian's standard deviation. With 0, the peak holds everywhere.
	Width float64
	// Feature, unless it is 0, multiplies the responses to edges of an Orientation too, wherever they are.
	Feature     float64
	Orientation engine.Angle
	// Map, if not nil, multiplies the rest.
	Map *GainMap `since:"2"`
}

// GainMap has a map of gains for each feature, or one for all. Each is stretched over the sheet.
type GainMap struct {
	Shape Shape
	Gains []float64
	// Labels, if not nil, has the label that each map is for.
	Labels []string
}

// at interpolates between the centres of a map's cells, in a form that is exact where they are equal.
func (g *GainMap) at(feature int, x, y float64) float64 {
	rows, columns := g.Shape.Rows, g.Shape.Columns
	gains := g.Gains[feature*rows*columns:]
	left, right, across := between(x, columns)
	top, bottom, down := between(y, rows)
	blend := func(a, b, share float64) float64 { return a + float64((b-a)*share) }
	return blend(blend(gains[top*columns+left], gains[top*columns+right], across), blend(gains[bottom*columns+left], gains[bottom*columns+right], across), down)
}

// between finds the two of so many cells around a place, and how far it lies from the first to the second.
func between(place float64, cells int) (first, second int, share float64) {
	const sameCentre = 1e-9
	at := min(max(float64(place*float64(cells))-0.5, 0), float64(cells-1))
	if nearest := math.Round(at); math.Abs(at-nearest) < sameCentre {
		at = nearest
	}
	return int(at), min(int(at)+1, cells-1), at - math.Floor(at)
}

// ReadNumbers implements Readable.
func (g *Gain) ReadNumbers(numbers Values, labels []string) error {
	const mostGain = 1e6
	g.Set(Gain{Peak: 1, Map: &GainMap{numbers.Shape, numbers.Values, labels}})
	return data.Within(numbers.Values, 0, mostGain)
}

// NumbersForm implements Readable.
func (Gain) NumbersForm() string { return "gains from 0 up, over places, features or both" }

// Shuffle implements Shufflable. A peak moves as a cell of a fine grid would, and an orientation as one of four.
func (g *Gain) Shuffle(order Order) {
	const side = 32
	if g.Map != nil {
		g.Map = &GainMap{g.Map.Shape, data.Shuffled(g.Map.Gains, order), g.Map.Labels}
	}
	if g.Width != 0 {
		column, row := min(max(int(g.X*side), 0), side-1), min(max(int(g.Y*side), 0), side-1)
		moved := int(order(side * side)[row*side+column])
		g.X += float64(float64(moved%side-column) / side)
		g.Y += float64(float64(moved/side-row) / side)
	}
	if g.Feature != 0 {
		g.Orientation += engine.Angle(45 * order(4)[0])
	}
}

// Set copies another gain into the memory that this one has.
func (g *Gain) Set(other Gain) {
	own := g.Map
	*g = Gain{other.Peak, other.X, other.Y, other.Width, other.Feature, other.Orientation, nil}
	if other.Map == nil {
		return
	}
	if own == nil {
		own = new(GainMap)
	}
	own.Shape, own.Labels = other.Map.Shape, other.Map.Labels
	own.Gains = append(own.Gains[:0], other.Map.Gains...)
	g.Map = own
}

// Maps is how many features the gain's Map tells apart.
func (g Gain) Maps() int {
	if g.Map == nil {
		return 1
	}
	return g.Map.Shape.Maps
}

// At is the gain at a place. Of a Map with several features, it takes their mean.
func (g Gain) At(x, y float64) float64 {
	if g.Map == nil {
		return g.gaussian(x, y)
	}
	total := 0.0
	for feature := range g.Maps() {
		total += g.Map.at(feature, x, y)
	}
	return g.gaussian(x, y) * (total / float64(g.Maps()))
}

// gaussian falls from the peak to 1.
func (g Gain) gaussian(x, y float64) float64 {
	if g.Width == 0 {
		return g.Peak
	}
	distance := math.Hypot(x-g.X, y-g.Y) / g.Width
	return 1 + float64((g.Peak-1)*math.Exp(-distance*distance/2))
}

// Field implements Traceable: the peak, x, y and width, and then any feature gain and its orientation.
func (g Gain) Field() Field {
	if g.Feature != 0 {
		return List(g.Peak, g.X, g.Y, g.Width, g.Feature, float64(g.Orientation)).Field()
	}
	return List(g.Peak, g.X, g.Y, g.Width).Field()
}

// leastGain keeps a latency finite where a gain is 0.
const leastGain = 0.01

// ForEdge is the feature-similarity gain of an edge at θ: 1 + (F − 1)·cos²(θ − θ₀).
func (g Gain) ForEdge(orientation engine.Angle) float64 {
	if g.Feature == 0 {
		return 1
	}
	cos := math.Cos((orientation - g.Orientation).Radians())
	return 1 + float64((g.Feature-1)*cos*cos)
}

// ForCode is ForEdge for a cell with an orientation code, and 1 for a blank one.
func (g Gain) ForCode(code uint8) float64 {
	if code == 0 {
		return 1
	}
	return g.ForEdge(engine.Angle(45 * int(code-1)))
}

// AtCell is the gain at the centre of a cell, counted in rows, of a sheet.
func (g Gain) AtCell(cell, columns, rows int) float64 { return g.At(centreOf(cell, columns, rows)) }

// OfFeature is AtCell for one feature. A Map's features repeat, so one serves all, and four serve eight directions.
func (g Gain) OfFeature(feature, cell, columns, rows int) float64 {
	x, y := centreOf(cell, columns, rows)
	if g.Map == nil {
		return g.gaussian(x, y)
	}
	return g.gaussian(x, y) * g.Map.at(feature%g.Maps(), x, y)
}

func centreOf(cell, columns, rows int) (x, y float64) {
	return (float64(cell%columns) + 0.5) / float64(columns), (float64(cell/columns) + 0.5) / float64(rows)
}

// Absent is a gain of 1.
func (Gain) Absent() Gain { return Gain{Peak: 1} }

// Neutral reports whether the gain is 1 for every place and feature.
func (g Gain) Neutral() bool {
	if g.Map != nil && slices.ContainsFunc(g.Map.Gains, func(gain float64) bool { return gain != 1 }) {
		return false
	}
	return g.Peak == 1 && (g.Feature == 0 || g.Feature == 1)
}

// Hastened is the latency of a cell that integrates its input to a threshold, once a gain multiplies that input.
func Hastened(latency engine.Time, gain float64) engine.Time {
	return engine.Time(math.Round(float64(latency) / max(gain, leastGain)))
}
