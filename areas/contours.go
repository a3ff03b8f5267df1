package areas

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
)

// Fixation tells a retina where to look.
type Fixation struct {
	// X and Y are the centre of gaze, as shares of the scene's width and height, from its top left.
	X, Y float64
	// Level n sees the scene as 3ⁿ×3ⁿ pixels. Level 0 sees it at the retina's own size.
	Level int
	// Size is the width and height of the window, in pixels of that level.
	Size int
}

// Field implements Traceable: x, y, level, size.
func (f Fixation) Field() Field { return List(f.X, f.Y, float64(f.Level), float64(f.Size)).Field() }

// Contrast is the initial phase of a response in V1: how much relief each place has, whatever its orientation.
type Contrast Values

// Field implements Traceable.
func (c Contrast) Field() Field { return Values(c).Field() }

// Contours is the later phase of a response in V1: a map for each orientation, and so a tuning curve at each place.
type Contours struct {
	Values
	// Angles has each map's orientation, clockwise from vertical.
	Angles []engine.Angle
}

// Strongest returns the map with the largest response at a place, and that response. The map is -1 if none responds,
// or if two tie.
func (c Contours) Strongest(place int) (best int, response float64) {
	const tie = 1e-6
	second := 0.0
	for m := range c.Angles {
		v := c.Values.Values[m*c.Shape.Rows*c.Shape.Columns+place]
		if second = max(second, min(v, response)); v > response {
			best, response = m, v
		}
	}
	if response-second <= tie {
		return -1, response
	}
	return best, response
}

// Segment is a piece of contour. `record` keeps it in segments.csv, and its relations in relations.csv.
type Segment struct {
	// Number counts a trial's segments from 0, and Level is that of the Fixation that found this one.
	Number, Level int
	// X, Y and Length are shares of the scene, as in a Fixation.
	X, Y, Length float64
	// Orientation is clockwise from vertical.
	Orientation engine.Angle
	Strength    float64
	// Relations are to segments sent before this one.
	Relations []Relation
}

// Relation says how a segment lies as seen from another. Moving, turning or scaling both leaves it as it is.
type Relation struct {
	// Other is the Number of the other segment. It is a coarser one over this place if Parent, else a neighbour.
	Other  int
	Parent bool
	// Distance is between their centres, in lengths of the other.
	Distance float64
	// Bearing is the direction to this one's centre, and Turn this one's orientation. Both are clockwise from the
	// other's orientation, from 0° up to 180°.
	Bearing, Turn engine.Angle
}

// LevelSide is the width and height in pixels, 3ⁿ, of level n of the pyramid.
func LevelSide(level int) int { return int(math.Pow(3, float64(level))) }
