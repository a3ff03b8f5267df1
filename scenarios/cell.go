package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// Cell is one condition at one point of the sweep.
type Cell struct {
	Condition string
	// Point has the value of each swept path.
	Point []string
	Spec

	root *tree.Node
}

// Blame turns an error into an *InputError at a dotted path of the cell. A *param.Error continues the path with
// its key.
func (c *Cell) Blame(err error, path ...string) error {
	d, n := newDecoder(), c.root
	for _, key := range path {
		if child := n.Get(key); child != nil {
			n = child
		}
	}
	d.blame(n, path, err)
	return d.err()
}

// AreaNames lists the areas in alphabetical order, which is their order in all results.
func (c *Cell) AreaNames() []string { return slices.Sorted(maps.Keys(c.Areas)) }

// Kind returns the kind of one of the cell's areas.
func (c *Cell) Kind(area string) *areas.Kind { return areas.Lookup(c.Areas[area].Kind) }

// Lessons is how many phases learn before the first that does not.
func (c *Cell) Lessons() int {
	frozen := slices.IndexFunc(c.Protocol, func(p Phase) bool { return p.Learn == Frozen })
	if frozen < 0 {
		return len(c.Protocol)
	}
	return frozen
}

// LessonsKey is equal for two cells whose Lessons run identically, given the outputs that sent anything during one
// cell's. A link from any other output carried nothing, and a parameter that needs such a link did nothing. A link
// with synapses counts even so, since its weights are part of what is learned and recorded.
func (c *Cell) LessonsKey(sent map[string]bool) string {
	var key strings.Builder
	fmt.Fprintln(&key, c.Seed, describe(c.root.Get("answer")), describe(c.root.Get("record")), describe(c.root.Get("brain")))
	reached := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(c.Links)) {
		if l := c.Links[name]; l.Enabled && (l.From == stimulusPort || sent[l.From] || c.endsInSynapses(l)) {
			fmt.Fprintln(&key, name, describe(c.root.Get("links").Get(name).With("enabled", tree.Place{}, nil).With("off", tree.Place{}, nil)))
			for _, to := range l.To {
				reached[to] = true
			}
		}
	}
	for _, name := range c.AreaNames() {
		declared := c.root.Get("areas").Get(name).With("off", tree.Place{}, nil)
		for _, f := range c.Kind(name).Params {
			if f.Needs != "" && !reached[name+"."+f.Needs] {
				declared = declared.With(f.Key, tree.Place{}, nil)
			}
		}
		fmt.Fprintln(&key, name, describe(declared))
	}
	sets := map[string]bool{}
	for _, phase := range c.Protocol[:c.Lessons()] {
		fmt.Fprintln(&key, describe(c.root.Get("protocol").Get(phase.Name)))
		if phase.Show != nil {
			_ = c.walkSets(*phase.Show, sets) // The cell has been checked.
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sets)) {
		fmt.Fprintln(&key, name, describe(c.root.Get("stimuli").Get(name)))
	}
	return key.String()
}

func (c *Cell) endsInSynapses(l Link) bool {
	return slices.ContainsFunc(l.To, func(to string) bool {
		_, synaptic := c.Areas[areaOf(to)].prototype.(areas.Synaptic)
		return synaptic
	})
}

// describe includes each scalar's folder, since the same relative path may mean two files.
func describe(n *tree.Node) string {
	if n == nil {
		return ""
	}
	return n.MapScalars(func(s *tree.Node) *tree.Node { return tree.Text(s.Text+"\x00"+s.At.Folder, s.At) }).String()
}

var errCircle = errors.New("this set is defined by itself; give one set of the circle another source")

// walkSets visits a set and those that it refers to. In visited, a set is false until it is finished.
func (c *Cell) walkSets(name string, visited map[string]bool) error {
	if finished, seen := visited[name]; finished {
		return nil
	} else if seen {
		return errCircle
	}
	visited[name] = false
	for _, other := range c.setsUsedBy(name) {
		if err := c.walkSets(other, visited); err != nil {
			return err
		}
	}
	visited[name] = true
	return nil
}

func (c *Cell) setsUsedBy(name string) []string {
	set := c.Stimuli[name]
	used := set.Except
	if set.Of != nil {
		used = extend(used, *set.Of)
	}
	if set.Scene != nil && set.Scene.Among != nil {
		used = extend(used, *set.Scene.Among)
	}
	return used
}
