package synaptic

import (
	"cmp"
	"errors"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/files"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
)

// Pattern says which cells a link's synapses connect.
type Pattern struct {
	Connect     *string            `key:"connect" oneof:"one-to-one all-to-all" doc:"Connect each sender to the cell of the same number, or to every cell. Give this or one of probability, condition, indegree, gaussian, kernel and file."`
	Probability *equations.Formula `key:"probability" doc:"The chance of each pair: a number from 0 to 1, or a formula of index and place."`
	Condition   *equations.Formula `key:"condition" doc:"A formula of index and place that is true for the pairs to connect. It may go with probability."`
	Indegree    *int               `key:"indegree" min:"0" doc:"How many different senders each cell has, chosen at random."`
	Gaussian    *gaussian          `key:"gaussian" doc:"A chance that falls with distance, between all maps. The two sheets are stretched to cover each other."`
	Kernel      *kernel            `key:"kernel" doc:"A convolution: the cells of a map share one set of weights, over all the sender's maps."`
	File        *param.Path        `key:"file" doc:"A CSV file with the columns pre and post (from 0), and optionally delay_ms, and weight_mv or the synapse's variables."`

	Self bool  `key:"self" default:"true" doc:"Whether all-to-all, probability, condition, indegree and gaussian may connect a cell to itself."`
	Wrap *bool `key:"wrap" doc:"Whether the sender's opposite edges join, for dx, dy and distance in formulas. By default they do not."`

	Listed *files.Synapses
}

type gaussian struct {
	Sigma float64 `key:"sigma" min:"0.001" max:"1e9" doc:"Its width, in the sender's cells."`
	Peak  float64 `key:"peak" default:"1" min:"0" max:"1" doc:"The chance at distance 0."`
}

func (s *Pattern) byChance() bool { return s.Probability != nil || s.Condition != nil }

func (s *Pattern) wraps() bool { return s.Wrap != nil && *s.Wrap }

func (s *Pattern) check() error {
	if spiking.Count(s.Connect != nil, s.byChance(), s.Indegree != nil, s.Gaussian != nil, s.Kernel != nil, s.File != nil) != 1 {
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

// Load checks the keys, and reads any file, which may give some variables. The synapses may have a delay among their other keys.
func (s *Pattern) Load(variables []*equations.Definition, hasDelay bool) (err error) {
	if err := s.check(); err != nil || s.File == nil {
		return err
	}
	s.Listed, err = files.ReadSynapses(*s.File, variables)
	if err == nil && s.ListsDelays() && hasDelay {
		return param.Errorf("delay", "each synapse has its own already; remove this, or give the link a delay")
	}
	return err
}

// ListsDelays reports whether a file gives each synapse its own.
func (s *Pattern) ListsDelays() bool { return s.Listed != nil && s.Listed.Delays }

// ListedDelays has that of each synapse of a file. Without one, it has a single 0.
func (s *Pattern) ListedDelays() (delays []engine.Time) {
	if s.Listed == nil {
		return []engine.Time{0}
	}
	for _, row := range s.Listed.Rows {
		delays = append(delays, row.Delay)
	}
	return delays
}

// Connection is a pattern at one end of its link, in one worker.
type Connection struct {
	areas.Projection
	Pattern *Pattern
	// Declared is the sender's shape as it was known at load, or zero.
	Declared areas.Shape
	Target   areas.Shape
	// With a probability or a condition, pairs have the chance of a formula, or if that is nil, all the same.
	chanceOf *equations.PairFormula
	chance   float64
}

// ExcludesSelf reports whether a cell is kept from being its own sender.
func (c *Connection) ExcludesSelf() bool { return c.Recurrent && !c.Pattern.Self }

// Connects reports whether the key connect has a value.
func (c *Connection) Connects(how string) bool {
	return c.Pattern.Connect != nil && *c.Pattern.Connect == how
}

// Geometry lets one cell stand for a sender whose shape is not yet known, so that formulas can be checked.
func (c *Connection) Geometry(source areas.Shape) equations.Geometry {
	g := equations.Geometry{Source: cmp.Or(source, areas.Shape{Maps: 1, Rows: 1, Columns: 1}), Target: c.Target, Wrap: c.Pattern.wraps()}
	if k := c.Pattern.Kernel; k != nil {
		g.Stride = float64(k.Stride)
		g.Centre = float64(float64(k.Size-1)/2) - float64(k.Pad)
	}
	return g
}

// UnderSynapses continues the key of an error from a link's synapses, so that it starts from the link.
func UnderSynapses(err error) error { return under("synapses", err) }

func under(path string, err error) error {
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		return blamed.Under(path)
	}
	return err
}

// CompileChance takes up any probability and condition.
func (c *Connection) CompileChance(formulas equations.Wiring) error {
	if !c.Pattern.byChance() {
		return nil
	}
	f, err := formulas.Chance(c.Pattern.Condition, c.Pattern.Probability)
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

// Fit checks the pattern against a sender's shape. Its keys start from the link.
func (c *Connection) Fit(source areas.Shape) error {
	s, senders, cells := c.Pattern, source.Size(), c.Target.Size()
	switch {
	case c.Connects("one-to-one") && senders != cells:
		return param.Errorf("synapses.connect", "%d cells send and %s has %d; give both the same number", senders, c.To, cells)
	case s.Indegree != nil && *s.Indegree > senders-spiking.Count(c.ExcludesSelf()):
		return param.Errorf("synapses.indegree", "a cell has only %d senders to choose from; write at most that", senders-spiking.Count(c.ExcludesSelf()))
	case c.chanceOf != nil && (senders > mostTriedSenders || float64(senders)*float64(cells) > mostTriedPairs):
		return param.Errorf("synapses", "a formula would have to be tried on %d × %d pairs, which is too many; use gaussian, kernel or a plain probability", senders, cells)
	case s.Kernel != nil:
		return s.Kernel.fit(source, c.Target)
	case s.Listed != nil:
		for _, row := range s.Listed.Rows {
			if int(row.Pre) >= senders || int(row.Post) >= cells {
				return param.Errorf("synapses.file", "it connects %d to %d, but %d cells send and %s has %d; count from 0", row.Pre, row.Post, senders, c.To, cells)
			}
		}
	}
	return nil
}

// Expected is about how many weights there are from a sender of that shape.
func (c *Connection) Expected(source areas.Shape) float64 {
	s, senders, cells := c.Pattern, float64(source.Size()), float64(c.Target.Size())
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
		return float64(s.Kernel.Size*s.Kernel.Size*source.Maps) * float64(c.Target.Maps)
	case s.Listed != nil:
		return float64(len(s.Listed.Rows))
	case c.Connects("one-to-one"):
		return cells
	}
	return senders * cells
}

// meanSenders wires a few cells.
func (c *Connection) meanSenders(source areas.Shape) float64 {
	const tried = 7
	sample, total := Chooser{Connection: c, Source: source}, 0
	for k := range tried {
		total += len(sample.SendersOf((2*k + 1) * c.Target.Size() / (2 * tried)))
	}
	return float64(total) / tried
}

// LongestDelay bounds what a formula may give, in seconds.
const LongestDelay = 1e6

// DelaysAt has the delay from each of a cell's senders, to the nearest step.
func DelaysAt(formula *equations.Evaluator, cell int, senders []int32, step engine.Time, into []engine.Time) ([]engine.Time, error) {
	seconds, err := formula.At(cell, senders)
	for k, delay := range seconds {
		if delay < 0 || delay > LongestDelay {
			return nil, formula.Errorf(int(senders[k]), cell, "it is %g s; keep it between 0 and %g s, as with clip", delay, LongestDelay)
		}
		into = append(into, engine.Time(math.Round(delay/step.Seconds()))*step)
	}
	return into, err
}
