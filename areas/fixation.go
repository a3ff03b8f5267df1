package areas

import (
	"cmp"
	"math"

	"github.com/ventral-sim/ventral/areas/internal/data"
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

// ReadNumbers implements Readable.
func (f *Fixation) ReadNumbers(numbers Values, _ []string) error {
	const finestLevel = 7
	v := numbers.Values
	if len(v) != 4 {
		return ErrShape
	}
	*f = Fixation{X: v[0], Y: v[1], Level: int(math.Round(v[2])), Size: int(math.Round(v[3]))}
	return cmp.Or(data.Within(v[:2], 0, 1), data.Within(v[2:3], 0, finestLevel), data.Within(v[3:], 1, float64(LevelSide(finestLevel))))
}

// NumbersForm implements Readable.
func (Fixation) NumbersForm() string {
	return "4 numbers: x and y from 0 to 1, the level, and the size in pixels"
}

// Outline implements Located: the centre of gaze.
func (f Fixation) Outline() []Point { return []Point{{X: f.X, Y: f.Y}} }

// LevelSide is the width and height in pixels, 3ⁿ, of level n of the pyramid.
func LevelSide(level int) int { return int(math.Pow(3, float64(level))) }
