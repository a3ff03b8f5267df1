package language

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// onlyCondition names the condition of a scenario that declares none.
const onlyCondition = "default"

// descriptionKey holds the words about a scenario, or about a condition.
const descriptionKey = "description"

type condition struct {
	name, description string
	rival             bool
	overrides         []override
}

func (d *decoder) conditions(root *tree.Node) []condition {
	var all []condition
	n := root.Get("conditions")
	if n != nil && n.Kind != tree.Map {
		d.complain(n.At, []string{"conditions"}, "expected a map; write each entry as NAME: {PATH: VALUE}")
	} else if n != nil {
		for _, e := range n.Entries {
			if e.Value.Kind != tree.Null {
				all = append(all, d.condition(e))
			}
		}
	}
	if len(all) == 0 {
		all = []condition{{name: onlyCondition}}
	}
	d.markRivals(all, root)
	return all
}

func (d *decoder) condition(e tree.Entry) condition {
	path := []string{"conditions", e.Key}
	d.checkName(e.At, path[:1], e.Key)
	if e.Value.Kind != tree.Map {
		d.complain(e.Value.At, path, "expected a map; write {PATH: VALUE}, or {} to change nothing")
	}
	c := condition{name: e.Key}
	for _, change := range e.Value.Entries {
		switch {
		case change.Key != descriptionKey:
			c.overrides = append(c.overrides, d.varying(change))
		case change.Value.Kind == tree.Scalar:
			c.description = change.Value.Text
			d.texts[change.Value] = true
		case change.Value.Kind != tree.Null:
			d.complain(change.Value.At, extend(path, descriptionKey), "expected a line of text; put it in quotes")
		}
	}
	return c
}

// rivalsOf lets one name stand for a list of it.
func rivalsOf(root *tree.Node) []*tree.Node {
	rivals := root.Get("rivals")
	switch {
	case rivals == nil:
		return nil
	case rivals.Kind == tree.List:
		return rivals.Items
	}
	return []*tree.Node{rivals}
}

func (d *decoder) markRivals(all []condition, root *tree.Node) {
	var names []string
	for _, c := range all {
		names = append(names, c.name)
	}
	for _, rival := range rivalsOf(root) {
		name := d.substitute(rival, root.Get("params")).String()
		if i := slices.Index(names, name); i >= 0 {
			all[i].rival = true
		} else {
			d.complain(rival.At, []string{"rivals"}, "there is no condition %q; %s", name, param.Suggest(name, names))
		}
	}
}

// withoutRemovedRivals lets a condition that is removed cease to be a rival. A name that was never declared stays, and is
// then refused.
func withoutRemovedRivals(root *tree.Node, declared []string) *tree.Node {
	rivals := rivalsOf(root)
	kept := slices.DeleteFunc(slices.Clone(rivals), func(rival *tree.Node) bool {
		return slices.Contains(declared, rival.Text) && root.Get("conditions").Get(rival.Text) == nil
	})
	switch len(kept) {
	case len(rivals):
		return root
	case 0:
		return root.Without([]string{"rivals"})
	}
	return root.With("rivals", root.At, &tree.Node{Kind: tree.List, Items: kept, At: root.Get("rivals").At})
}

func (d *decoder) keepConditions(root *tree.Node, wanted []string) *tree.Node {
	conditions := root.Get("conditions")
	names := conditions.Keys()
	for _, name := range wanted {
		if conditions.Get(name) == nil && (len(names) > 0 || name != onlyCondition) {
			d.complain(flagPlace("--condition "+name), nil, "there is no such condition; %s", param.Suggest(name, names))
		}
	}
	for _, name := range names {
		if len(wanted) > 0 && !slices.Contains(wanted, name) && conditions.Kind == tree.Map {
			conditions = conditions.With(name, root.At, nil)
		}
	}
	return root.With("conditions", root.At, conditions)
}
