package population

import (
	"cmp"
	"errors"
	"math"
	"sync"
	"weak"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/engine"
)

// pattern says which cells a link's synapses connect.
type pattern struct {
	Connect     *string            `key:"connect" oneof:"one-to-one all-to-all" doc:"Connect each sender to the cell of the same number, or to every cell. Give this or one of probability, condition, indegree, gaussian, kernel and file."`
	Probability *equations.Formula `key:"probability" doc:"The chance of each pair: a number from 0 to 1, or a formula of index and place."`
	Condition   *equations.Formula `key:"condition" doc:"A formula of index and place that is true for the pairs to connect. It may go with probability."`
	Indegree    *int               `key:"indegree" min:"0" doc:"How many different senders each cell has, chosen at random."`
	Gaussian    *gaussian          `key:"gaussian" doc:"A chance that falls with distance, between all maps. The two sheets are stretched to cover each other."`
	Kernel      *kernel            `key:"kernel" doc:"A convolution: the cells of a map share one set of weights, over all the sender's maps."`
	File        *param.Path        `key:"file" doc:"A CSV file with the columns pre and post (from 0), and optionally delay_ms, and weight_mv or the synapse's variables."`

	Self bool  `key:"self" default:"true" doc:"Whether all-to-all, probability, condition, indegree and gaussian may connect a cell to itself."`
	Wrap *bool `key:"wrap" doc:"Whether the sender's opposite edges join, for dx, dy and distance in formulas. By default they do not."`

	listed *listed
}

type gaussian struct {
	Sigma float64 `key:"sigma" min:"0.001" max:"1e9" doc:"Its width, in the sender's cells."`
	Peak  float64 `key:"peak" default:"1" min:"0" max:"1" doc:"The chance at distance 0."`
}

func (s *pattern) byChance() bool { return s.Probability != nil || s.Condition != nil }

func (s *pattern) wraps() bool { return s.Wrap != nil && *s.Wrap }

func (s *pattern) check() error {
	if count(s.Connect != nil, s.byChance(), s.Indegree != nil, s.Gaussian != nil, s.Kernel != nil, s.File != nil) != 1 {
		return param.Errorf("", "say which cells connect by exactly one of connect, probability, condition, indegree, gaussian, kernel and file")
	}
	if s.wraps() && (s.Gaussian != nil || s.Kernel != nil) {
		return param.Errorf("wrap", "only formulas wrap around; write one, such as probability: exp(-distance**2 / 8)")
	}
	if s.Probability == nil {
		return nil
	}
	if p, isNumber := s.Probability.Number(); isNumber && (p < 0 || p > 1) {
		return param.Errorf("probability", "%s is out of range; it must be 0 to 1", s.Probability)
	}
	return nil
}

// connection is a pattern at one end of its link, in one worker.
type connection struct {
	areas.Projection
	pattern *pattern
	target  areas.Shape
	// With a probability or a condition, pairs have the chance of a formula, or if that is nil, all the same.
	chanceOf *equations.PairFormula
	chance   float64
}

// excludesSelf reports whether a cell is kept from being its own sender.
func (c *connection) excludesSelf() bool { return c.Recurrent && !c.pattern.Self }

func (c *connection) connects(how string) bool {
	return c.pattern.Connect != nil && *c.pattern.Connect == how
}

// geometry lets one cell stand for a sender whose shape is not yet known, so that formulas can be checked.
func (c *connection) geometry(source areas.Shape) equations.Geometry {
	g := equations.Geometry{Source: cmp.Or(source, areas.Shape{Maps: 1, Rows: 1, Columns: 1}), Target: c.target, Wrap: c.pattern.wraps()}
	if k := c.pattern.Kernel; k != nil {
		g.Stride = float64(k.Stride)
		g.Centre = float64(float64(k.Size-1)/2) - float64(k.Pad)
	}
	return g
}

// underSynapses continues the key of an error from a link's synapses, so that it starts from the link.
func underSynapses(err error) error { return under("synapses", err) }

func under(path string, err error) error {
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		return blamed.Under(path)
	}
	return err
}

func (c *connection) compileChance(formulas equations.Wiring) error {
	if !c.pattern.byChance() {
		return nil
	}
	f, err := formulas.Chance(c.pattern.Condition, c.pattern.Probability)
	if err != nil {
		return err
	}
	c.chanceOf = f
	if chance, isFixed := f.Fixed(); isFixed {
		c.chanceOf = nil
		c.chance = min(max(chance, 0), 1)
	}
	return nil
}

// A formula is tried on every pair, at a few nanoseconds each, and on all of a cell's senders at once.
const (
	mostTriedPairs   = 2e10
	mostTriedSenders = 1e7
)

// fit checks the pattern against a sender's shape. Its keys start from the link.
func (c *connection) fit(source areas.Shape) error {
	s, senders, cells := c.pattern, source.Size(), c.target.Size()
	switch {
	case c.connects("one-to-one") && senders != cells:
		return param.Errorf("synapses.connect", "%d cells send and %s has %d; give both the same number", senders, c.To, cells)
	case s.Indegree != nil && *s.Indegree > senders-count(c.excludesSelf()):
		return param.Errorf("synapses.indegree", "a cell has only %d senders to choose from; write at most that", senders-count(c.excludesSelf()))
	case c.chanceOf != nil && (senders > mostTriedSenders || float64(senders)*float64(cells) > mostTriedPairs):
		return param.Errorf("synapses", "a formula would have to be tried on %d × %d pairs, which is too many; use gaussian, kernel or a plain probability", senders, cells)
	case s.Kernel != nil:
		return s.Kernel.fit(source, c.target)
	case s.listed != nil:
		for _, row := range s.listed.rows {
			if int(row.pre) >= senders || int(row.post) >= cells {
				return param.Errorf("synapses.file", "it connects %d to %d, but %d cells send and %s has %d; count from 0", row.pre, row.post, senders, c.To, cells)
			}
		}
	}
	return nil
}

// expected is about how many weights there are from a sender of that shape.
func (c *connection) expected(source areas.Shape) float64 {
	s, senders, cells := c.pattern, float64(source.Size()), float64(c.target.Size())
	switch {
	case c.chanceOf != nil:
		return c.meanSenders(source) * cells
	case s.byChance():
		return c.chance * senders * cells
	case s.Indegree != nil:
		return float64(*s.Indegree) * cells
	case s.Gaussian != nil:
		across := func(n int) float64 { return min(float64(n), max(1, math.Sqrt(2*math.Pi)*s.Gaussian.Sigma)) }
		return s.Gaussian.Peak * across(source.Rows) * across(source.Columns) * float64(source.Maps) * cells
	case s.Kernel != nil:
		return float64(s.Kernel.Size*s.Kernel.Size*source.Maps) * float64(c.target.Maps)
	case s.listed != nil:
		return float64(len(s.listed.rows))
	case c.connects("one-to-one"):
		return cells
	}
	return senders * cells
}

// meanSenders wires a few cells.
func (c *connection) meanSenders(source areas.Shape) float64 {
	const tried = 7
	sample, total := chooser{connection: c, source: source}, 0
	for k := range tried {
		total += len(sample.sendersOf((2*k + 1) * c.target.Size() / (2 * tried)))
	}
	return float64(total) / tried
}

// longestDelay bounds what a formula may give, in seconds.
const longestDelay = 1e6

// delaysAt has the delay from each of a cell's senders, to the nearest step.
func delaysAt(formula *equations.Evaluator, cell int, senders []int32, step engine.Time, into []engine.Time) ([]engine.Time, error) {
	seconds, err := formula.At(cell, senders)
	for k, delay := range seconds {
		if delay < 0 || delay > longestDelay {
			return nil, formula.Errorf(int(senders[k]), cell, "it is %g s; keep it between 0 and %g s, as with clip", delay, longestDelay)
		}
		into = append(into, engine.Time(math.Round(delay/step.Seconds()))*step)
	}
	return into, err
}

// wiringCache lets workers share a wiring for as long as any of them uses it.
type wiringCache[W any] struct {
	lock    sync.Mutex
	wirings map[wiringKey]weak.Pointer[W]
}

type wiringKey struct {
	to     string
	source areas.Shape
	// recipe tells apart the values of constants that vary from trial to trial.
	recipe string
}

// shared returns the wiring of one end of the link, and builds it if no worker holds it.
func (c *wiringCache[W]) shared(key wiringKey, build func() (*W, error)) (*W, error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if w := c.wirings[key].Value(); w != nil {
		return w, nil
	}
	w, err := build()
	if err != nil {
		return nil, err
	}
	if c.wirings == nil {
		c.wirings = map[wiringKey]weak.Pointer[W]{}
	}
	c.wirings[key] = weak.Make(w)
	return w, nil
}

// blameWiring names the link of a formula that fails once a trial has begun, when an error's place is the area's.
func (c *connection) blameWiring(err error) error {
	return param.Errorf("", "the synapses of link %s: %v", c.Link, err)
}
