package attention

import (
	"cmp"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/contour"
	"github.com/ventral-sim/ventral/engine"
)

// fragment is a 5×5 of one level of the pyramid. The central 3×3s of a level's fragments tile it, so each fragment
// is one pixel of the level before, and has nine children.
type fragment struct{ level, x, y int }

func fragmentsAcross(level int) int { return areas.LevelSide(level - 1) }

func (f fragment) parent() fragment { return fragment{f.level - 1, f.x / 3, f.y / 3} }

func (f fragment) children() patch { return patch{fragment{f.level + 1, 3 * f.x, 3 * f.y}, 3} }

// place is the centre and the width of the central 3×3, as shares of the scene.
func (f fragment) place() (x, y, width float64) {
	across := float64(fragmentsAcross(f.level))
	return (float64(f.x) + 0.5) / across, (float64(f.y) + 0.5) / across, 1 / across
}

// patch is a square of fragments, from its top left one.
type patch struct {
	fragment
	across int
}

func (p patch) nth(i int) fragment { return fragment{p.level, p.x + i%p.across, p.y + i/p.across} }

// fixation asks for the patch's central 3×3s, and the border of one pixel that completes the outer fragments.
func (p patch) fixation() areas.Fixation {
	x, y, _ := p.nth(p.across * p.across / 2).place()
	return areas.Fixation{X: x, Y: y, Level: p.level, Size: 3*p.across + 2}
}

type candidate struct {
	fragment
	saliency float64
}

// candidates is a heap with the most salient first. Ties go to the coarser, and then in reading order.
type candidates []candidate

// Reset keeps the memory for the next trial.
func (c *candidates) Reset() { *c = (*c)[:0] }

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	a, b := &c[i], &c[j]
	return cmp.Or(cmp.Compare(b.saliency, a.saliency), a.level-b.level, a.y-b.y, a.x-b.x) < 0
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}

// outline is the segments found so far.
type outline struct {
	segments areas.Buffer[contour.Segment]
	numbers  map[fragment]int
	energy   float64
}

// add relates a new segment to that of its nearest ancestor with one, and to those of the eight fragments around it.
func (c *outline) add(f fragment, orientation engine.Angle, strength float64) contour.Segment {
	s := contour.Segment{Number: len(c.segments), Level: f.level, Orientation: orientation, Strength: strength}
	s.X, s.Y, s.Length = f.place()
	for above := f.parent(); above.level > 0 && s.Relations == nil; above = above.parent() {
		if other, ok := c.numbers[above]; ok {
			s.Relations = append(s.Relations, relate(s, c.segments[other]))
		}
	}
	for i, around := 0, (patch{fragment{f.level, f.x - 1, f.y - 1}, 3}); i < 9; i++ {
		if other, ok := c.numbers[around.nth(i)]; ok {
			s.Relations = append(s.Relations, relate(s, c.segments[other]))
		}
	}
	if c.numbers == nil {
		c.numbers = map[fragment]int{}
	}
	c.numbers[f] = s.Number
	c.segments = append(c.segments, s)
	c.energy += strength
	return s
}

func relate(s, other contour.Segment) contour.Relation {
	// Centres lie whole lengths of the finer segment apart, so rounding makes the offsets exact.
	right, up := math.Round((s.X-other.X)/s.Length), math.Round((other.Y-s.Y)/s.Length)
	fromOther := func(a engine.Angle) engine.Angle {
		return engine.Angle(math.Mod(float64(a-other.Orientation)+720, 180))
	}
	r := contour.Relation{Other: other.Number, Parent: other.Level < s.Level, Turn: fromOther(s.Orientation)}
	r.Distance = math.Hypot(right, up) / float64(areas.LevelSide(s.Level-other.Level))
	if r.Distance > 0 {
		r.Bearing = fromOther(engine.Angle(math.Atan2(right, up) / math.Pi * 180))
	}
	return r
}
