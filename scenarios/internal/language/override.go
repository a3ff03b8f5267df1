package language

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// override sets the value at a dotted path. A null value removes it.
type override struct {
	path  string
	at    tree.Place
	value *tree.Node
}

// covers reports whether the override replaces all that another sets.
func (o override) covers(other override) bool { return strings.HasPrefix(other.path+".", o.path+".") }

// wholesFirst keeps the order of one condition's or one sweep point's overrides, except that one which sets a whole
// value comes before those that set its parts, and so cannot erase them.
func wholesFirst(overrides []override) (ordered []override) {
	for _, o := range overrides {
		at := slices.IndexFunc(ordered, o.covers)
		if at < 0 || o.value.Kind == tree.Null {
			at = len(ordered)
		}
		ordered = slices.Insert(ordered, at, o)
	}
	return ordered
}

// splitPath splits a dotted path, but keeps whole the paths that are themselves keys of a sweep or a condition.
func splitPath(path string) ([]string, error) {
	keys := strings.Split(path, ".")
	if slices.Contains(keys, "") || len(keys) > tree.MostDepth {
		return nil, fmt.Errorf("%.100q is not a dotted path; write one such as areas.v4.wave", path)
	}
	switch keys[0] {
	case "sweep":
		return strings.SplitN(path, ".", 2), nil
	case "conditions":
		return strings.SplitN(path, ".", 3), nil
	}
	return keys, nil
}

func (d *decoder) apply(root *tree.Node, o override) *tree.Node {
	keys, err := splitPath(o.path)
	if err == nil {
		var changed *tree.Node
		changed, err = d.setShared(root, o, keys)
		if err == nil {
			return changed
		}
	}
	d.complain(o.at, nil, "%v", err)
	return root
}

type appliedKey struct {
	section, value *tree.Node
	path           string
}

// setShared gives the same node for the same change to the same section, such as links. What is made of a node can
// then be kept for the other variants of a sweep.
func (d *decoder) setShared(root *tree.Node, o override, keys []string) (*tree.Node, error) {
	key := appliedKey{root.Get(keys[0]), o.value, o.path}
	if section := d.applied[key]; section != nil {
		return root.With(keys[0], o.at, section), nil
	}
	changed, err := o.set(root, keys, 0)
	if err == nil && d.applied != nil {
		d.applied[key] = changed.Get(keys[0])
	}
	return changed, err
}

// set makes the maps that are missing on the way, but no area, link, set or phase: a new name there is a typo,
// unless the whole value is given.
func (o override) set(n *tree.Node, keys []string, depth int) (*tree.Node, error) {
	key, parent, last := keys[depth], strings.Join(keys[:depth], "."), depth == len(keys)-1
	child, removes := n.Get(key), last && o.value.Kind == tree.Null
	named := depth == 1 && slices.Contains([]string{"areas", "links", "stimuli", "protocol", "params"}, keys[0])
	switch {
	case n.Kind == tree.Scalar:
		return nil, fmt.Errorf("%s: %s is the single value %s, not a map; set all of %[2]s", o.path, parent, n)
	case child == nil && (n.Kind == tree.List || named && (!last || removes || keys[0] == "params")):
		return nil, fmt.Errorf("%s: %s has no %q; %s", o.path, parent, key, param.Suggest(key, n.Keys()))
	case removes && (n.Kind == tree.List || named || keys[0] == "sweep" || keys[0] == "conditions" && depth < 2):
		return n.With(key, o.at, nil), nil
	case last:
		return n.With(key, o.at, o.value), nil
	case child == nil:
		child = &tree.Node{Kind: tree.Map, At: o.at}
	}
	child, err := o.set(child, keys, depth+1)
	if err != nil {
		return nil, err
	}
	return n.With(key, o.at, child), nil
}

// substitution replaces each $name by its value, and each leading $$ by $.
type substitution struct {
	*decoder
	params *tree.Node
	open   []string
	values int
}

func (d *decoder) substitute(n, params *tree.Node) *tree.Node {
	if params != nil && params.Kind != tree.Map {
		d.complain(params.At, []string{"params"}, "expected a map; write each entry as NAME: VALUE")
		return n
	}
	s := substitution{decoder: d, params: params}
	return n.MapScalars(s.replace)
}

func (s *substitution) replace(n *tree.Node) *tree.Node {
	name, reference := strings.CutPrefix(n.Text, "$")
	s.values++
	switch {
	case !reference || n.Variable != "":
		return n
	case strings.HasPrefix(name, "$"):
		return tree.Text(name, n.At)
	case s.overflowed:
		s.failures++
	case s.values > 2*tree.MostValues:
		s.overflowed = true
		s.complain(s.params.Locate(nil), []string{"params"}, "there are over %d values once params are filled in; use fewer", 2*tree.MostValues)
	case slices.Contains(s.open, name) || len(s.open) >= tree.MostDepth:
		s.complain(n.At, nil, "$%s is defined by itself, or through too many others; write its value out", name)
	case s.variable(name) != nil && (s.params.Get(name) == nil || s.params.Get(name).Kind == tree.Scalar):
		return s.marked(n, name)
	case !slices.Contains(s.params.Keys(), name):
		s.complain(n.At, nil, "%s", s.noSuchName(name, s.params))
	case s.params.Get(name) == nil:
		return &tree.Node{Kind: tree.Null, At: n.At}
	default:
		s.open = append(s.open, name)
		defer func() { s.open = s.open[:len(s.open)-1] }()
		return s.params.Get(name).MapScalars(s.replace)
	}
	return n
}

// marked is a reference to a variable. Its text is that of the param of the same name, if there is one.
func (s *substitution) marked(n *tree.Node, name string) *tree.Node {
	reference := *n
	if usual := s.params.Get(name); usual != nil {
		s.open = append(s.open, name)
		reference = *s.replace(usual)
		s.open = s.open[:len(s.open)-1]
	}
	reference.Variable = name
	return &reference
}
