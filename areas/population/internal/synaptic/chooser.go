package synaptic

import (
	"cmp"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
)

// Chooser lists the senders of one cell after another. Each cell has a random stream of its own.
type Chooser struct {
	*Connection
	Source  areas.Shape
	chosen  []int32
	marks   []uint64 // A bit for each sender: whether it is among the chosen.
	chances *equations.Evaluator
	// Err is the first fault of a formula. The cell then has no senders.
	Err error
}

// SendersOf holds until the next call.
func (c *Chooser) SendersOf(post int) []int32 {
	s, n, random := c.Pattern, c.Source.Size(), engine.Stream(c.Seed.Nth(post))
	c.chosen = c.chosen[:0]
	switch {
	case s.Indegree != nil:
		c.sample(*s.Indegree, post, random)
		return c.chosen
	case s.Listed != nil:
		for _, row := range s.Listed.Onto(post) {
			c.chosen = append(c.chosen, row.Pre)
		}
		return c.chosen
	case c.Connects("one-to-one"):
		return append(c.chosen, int32(post))
	case s.Gaussian != nil:
		c.nearby(post, &random)
	case c.chanceOf != nil:
		c.chooseAll()
		c.keepByChance(post, &random)
	case s.Connect != nil || c.chance == 1:
		c.chooseAll()
	case c.chance > 0: // The gaps between successes are geometric.
		scale := 1 / math.Log1p(-c.chance)
		gap := func() float64 { return math.Floor(math.Log(random.Float64()) * scale) }
		for pre := gap(); pre < float64(n); pre += 1 + gap() {
			c.chosen = append(c.chosen, int32(pre))
		}
	}
	if c.ExcludesSelf() {
		c.chosen = slices.DeleteFunc(c.chosen, func(pre int32) bool { return int(pre) == post })
	}
	return c.chosen
}

func (c *Chooser) chooseAll() {
	for pre := range c.Source.Size() {
		c.chosen = append(c.chosen, int32(pre))
	}
}

func (c *Chooser) keepByChance(post int, random *engine.Stream) {
	if c.chances == nil {
		c.chances = c.chanceOf.NewEvaluator(c.Seed.For("chance"))
	}
	chances, err := c.chances.At(post, c.chosen)
	c.Err = cmp.Or(c.Err, err)
	c.chosen = c.chosen[:0]
	for pre, chance := range chances {
		if chance > 0 && random.Float64() <= chance {
			c.chosen = append(c.chosen, int32(pre))
		}
	}
}

// sample picks k different senders by Floyd's algorithm.
func (c *Chooser) sample(k, post int, random engine.Stream) {
	n := c.Source.Size() - spiking.Count(c.ExcludesSelf())
	if c.marks == nil {
		c.marks = make([]uint64, n/64+1)
	}
	chosen, marks := slices.Grow(c.chosen, k)[:k], c.marks
	for i := range chosen {
		chosen[i] = int32(random.Below(n - k + i + 1))
	}
	for i := range chosen {
		pre := uint(chosen[i])
		if marks[pre/64]>>(pre%64)&1 != 0 {
			pre = uint(n - k + i)
		}
		marks[pre/64] |= 1 << (pre % 64)
		chosen[i] = int32(pre)
	}
	for _, pre := range chosen {
		marks[uint32(pre)/64] = 0
	}
	c.chosen = chosen
	if c.ExcludesSelf() {
		for i, pre := range chosen {
			chosen[i] += int32(spiking.Count(int(pre) >= post))
		}
	}
}

// nearby picks each sender with the chance peak·exp(−d²/2σ²), out to 5σ.
func (c *Chooser) nearby(post int, random *engine.Stream) {
	g, from, to := c.Pattern.Gaussian, c.Source, c.Target
	axis := func(at, cells, senders int) (centre float64, first, last int) {
		centre = (float64(at)+0.5)*float64(senders)/float64(cells) - 0.5
		return centre, int(max(0, math.Ceil(centre-float64(5*g.Sigma)))), int(min(float64(senders-1), centre+float64(5*g.Sigma)))
	}
	cy, top, bottom := axis(post/to.Columns%to.Rows, to.Rows, from.Rows)
	cx, left, right := axis(post%to.Columns, to.Columns, from.Columns)
	for m := range from.Maps {
		for y := top; y <= bottom; y++ {
			for x := left; x <= right; x++ {
				if dx, dy := float64(x)-cx, float64(y)-cy; random.Float64() <= g.Peak*math.Exp(-(float64(dx*dx)+float64(dy*dy))/(2*g.Sigma*g.Sigma)) {
					c.chosen = append(c.chosen, int32((m*from.Rows+y)*from.Columns+x))
				}
			}
		}
	}
}
