package areas

import "math"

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

// Outline implements Located: the centre of gaze.
func (f Fixation) Outline() []Point { return []Point{{X: f.X, Y: f.Y}} }

// LevelSide is the width and height in pixels, 3ⁿ, of level n of the pyramid.
func LevelSide(level int) int { return int(math.Pow(3, float64(level))) }
