package language

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// StimulusPort is the built-in source.
const StimulusPort = "stimulus"

// Variant is one condition at one point of the sweep.
type Variant struct {
	Condition string
	// Description is the condition's, and Rival says that the scenario names it under rivals.
	Description string
	Rival       bool
	// Point has the value of each swept path.
	Point []string
	Spec

	root     *tree.Node
	memory   float64
	listings *listings
	// usesStimuli says that its areas have asked what it shows.
	usesStimuli bool
	variables   []*Variable
	bindings    []*Binding
}

// Variables lists what a phase gives to each of its trials.
func (v *Variant) Variables(phase string) []*Variable {
	return slices.DeleteFunc(slices.Clone(v.variables), func(each *Variable) bool { return each.Phase != phase })
}

// Bindings lists the places where variables are used.
func (v *Variant) Bindings() []*Binding { return v.bindings }

// Memory is what the variant may use when it runs.
func (v *Variant) Memory() machine.Memory {
	if v.memory > 0 {
		return machine.Memory{Bytes: v.memory, Holder: "each job's --mem"}
	}
	return machine.Limit()
}

// Blame turns an error into an *blame.InputError at a dotted path of the variant. A *param.Error continues the path with
// its key.
func (v *Variant) Blame(err error, path ...string) error {
	if err == nil {
		return nil
	}
	d, n := newDecoder(), v.root
	for _, key := range path {
		if child := n.Get(key); child != nil {
			n = child
		}
	}
	d.blame(n, path, err)
	return d.err()
}

// Writes reports whether the scenario gives a key itself, and does not leave it to its default.
func Writes(v *Variant, path ...string) bool { return v.root.Find(path) != nil }

// AreaNames lists the areas in alphabetical order, which is their order in all results.
func (v *Variant) AreaNames() []string { return slices.Sorted(maps.Keys(v.Areas)) }

// Kind returns the kind of one of the variant's areas.
func (v *Variant) Kind(area string) *areas.Kind { return areas.Lookup(v.Areas[area].Kind) }

// LearningPhases is how many phases learn before the first that does not.
func (v *Variant) LearningPhases() int {
	frozen := slices.IndexFunc(v.Protocol, func(p Phase) bool { return p.Learn == Frozen })
	if frozen < 0 {
		return len(v.Protocol)
	}
	return frozen
}

// LearningKey is equal for two variants whose LearningPhases run identically, given the outputs that were used during one
// variant's. A link from any other output carried nothing, and a parameter that needs such a link did nothing. A link
// with synapses counts even so, since its weights are part of what is learned and recorded.
func (v *Variant) LearningKey(used map[string]bool) string {
	var key strings.Builder
	fmt.Fprintln(&key, v.Seed, describe(v.root.Get("answer")), describe(v.root.Get("record")), describe(v.root.Get("brain")), describe(v.root.Get("folds")))
	for _, b := range v.bindings {
		if b.Path[0] == "areas" || b.Path[0] == "links" {
			fmt.Fprintln(&key, b.Path, b.StandIn)
		}
	}
	reached := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(v.Links)) {
		if l := v.Links[name]; l.Enabled && (l.From == StimulusPort || used[l.From] || v.endsInSynapses(l)) {
			fmt.Fprintln(&key, name, describe(v.root.Get("links").Get(name).Without([]string{"enabled"}).Without([]string{"off"}).Without([]string{"blind"})))
			for _, to := range l.To {
				reached[to] = true
			}
		}
	}
	for _, name := range v.AreaNames() {
		declared := v.root.Get("areas").Get(name).With("off", tree.Place{}, nil)
		for _, f := range v.Declaration(name).Params {
			if f.Needs != "" && !reached[name+"."+f.Needs] {
				declared = declared.With(f.Key, tree.Place{}, nil)
			}
		}
		fmt.Fprintln(&key, name, describe(declared))
	}
	sets := map[string]bool{}
	for _, phase := range v.Protocol[:v.LearningPhases()] {
		fmt.Fprintln(&key, describe(v.root.Get("protocol").Get(phase.Name)))
		if phase.Show != nil {
			_ = v.WalkSets(*phase.Show, sets) // The variant has been checked.
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sets)) {
		fmt.Fprintln(&key, name, describe(v.root.Get("stimuli").Get(name)))
	}
	return key.String()
}

func (v *Variant) endsInSynapses(l Link) bool {
	return slices.ContainsFunc(l.To, func(to string) bool {
		return v.Declaration(AreaOf(to)).Project != nil
	})
}

// describe includes each scalar's folder, since the same relative path may mean two files.
func describe(n *tree.Node) string {
	if n == nil {
		return ""
	}
	return n.MapScalars(func(s *tree.Node) *tree.Node { return tree.Text(s.Text+"\x00"+s.At.Folder+s.Variable, s.At) }).String()
}

// SetsFor returns a set with those that it refers to, and a text that is the same wherever they are written alike.
func SetsFor(v *Variant, name string) (sets map[string]stimuli.Set, written string) {
	used, text := map[string]bool{}, []byte(name)
	_ = v.WalkSets(name, used) // The variant has been checked.
	sets = map[string]stimuli.Set{}
	for _, each := range slices.Sorted(maps.Keys(used)) {
		sets[each] = v.Stimuli[each]
		eachScalar(v.root.Get("stimuli").Get(each), func(n *tree.Node) { text = append(append(text, ' '), n.Text...) })
	}
	return sets, string(text)
}

var errCircle = errors.New("this set is defined by itself; give one set of the circle another source")

// WalkSets visits a set and those that it refers to. In visited, a set is false until it is finished.
func (v *Variant) WalkSets(name string, visited map[string]bool) error {
	if finished, seen := visited[name]; finished {
		return nil
	} else if seen {
		return errCircle
	}
	visited[name] = false
	for _, other := range v.setsUsedBy(name) {
		if err := v.WalkSets(other, visited); err != nil {
			return err
		}
	}
	visited[name] = true
	return nil
}

func (v *Variant) setsUsedBy(name string) []string {
	set := v.Stimuli[name]
	used := set.Except
	if set.Of != nil {
		used = extend(used, *set.Of)
	}
	if set.Scene != nil && set.Scene.Among != nil {
		used = extend(used, *set.Scene.Among)
	}
	return used
}

// NetworkKey is equal for two variants whose networks are sure to be alike.
type NetworkKey struct {
	areas, links *tree.Node
	seed         int
}

// NetworkOf reports false if variables may set something in the network. Once that has been built, it also does if its areas
// depend on what is shown.
func NetworkOf(v *Variant) (key NetworkKey, fixed bool) {
	return NetworkKey{v.root.Get("areas"), v.root.Get("links"), v.Seed}, len(v.variables) == 0 && !v.usesStimuli
}
