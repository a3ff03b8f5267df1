// Package scenarios loads and checks scenario files, and wires their areas together. It knows no particular area:
// kinds come from the registry of package areas.
package scenarios

import (
	"cmp"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// Scenario is a checked scenario.
type Scenario struct {
	Name, Description string
	// Conditions are in the order of the file. The first is the baseline.
	Conditions []string
	// Swept lists the dotted paths of the sweep.
	Swept []string
	// Cells has each condition of the first sweep point, then each of the second, and so on.
	Cells []*Cell
	// Evidence says whether to keep the answering area's evidence.
	Evidence bool
	// Warnings are what is allowed, but is unlikely to be meant.
	Warnings []string

	resolved, identity *tree.Node
}

// YAML is the scenario in one file, with flags applied, defaults filled in and paths absolute.
func (s *Scenario) YAML() []byte { return s.resolved.YAML() }

// Identity is YAML without the paths, so that it is the same wherever the files are kept.
func (s *Scenario) Identity() []byte { return s.identity.YAML() }

// Options are changes to a scenario, written as the flags of the same names are.
type Options struct {
	// Set holds PATH=YAML.
	Set []string
	// Stimuli holds PATH or SET=PATH.
	Stimuli []string
	// Conditions, if not empty, are the only ones kept.
	Conditions []string
	Seed       *int
	// Load is a saved brain.
	Load string
}

// InputError is bad input. It has a line for each thing wrong, saying where it is and how to mend it.
type InputError struct{ Message string }

// Error is the message.
func (e *InputError) Error() string { return e.Message }

func newDecoder() *decoder {
	return &decoder{problems: new(tree.Problems), paths: map[*tree.Node]string{}, parsed: map[string]*tree.Node{}}
}

func (d *decoder) err() error {
	if len(*d.problems) == 0 {
		return nil
	}
	return &InputError{d.problems.String()}
}

// Load reads and checks a file or a bundled scenario. All that is wrong with it comes in one *InputError.
// Stimuli are not read yet.
func Load(name string, options Options) (*Scenario, error) {
	d := newDecoder()
	root := d.read(tree.Text(name, flagPlace("scenario")), nil)
	if root == nil {
		return nil, d.err()
	}
	root = d.applyFlags(root, options)
	if d.groups.inline = root.Get("groups"); d.groups.inline != nil && d.groups.inline.Kind != tree.Map {
		d.complain(d.groups.inline.At, []string{"groups"}, "expected a map; write each entry as KIND: {…}")
	}
	conditions := d.conditions(root.Get("conditions"))
	points := d.sweep(root, len(conditions))

	s, unswept := new(Scenario), d.flagOverrides
	found := &findings{overrides: newOverrideUse(root), unsensed: unsensedTimes{}}
	for _, c := range conditions {
		unswept = append(unswept, c.overrides...)
		s.Conditions = append(s.Conditions, c.name)
	}
	for _, o := range points[0] {
		s.Swept = append(s.Swept, o.path)
	}
	var file document
	var defaults []defaultAt
	for _, point := range points {
		for _, c := range conditions {
			var cell *Cell
			cell, file = d.cell(root, c, point, found)
			defaults = common(defaults, d.defaults, len(s.Cells) == 0)
			s.Cells = append(s.Cells, cell)
		}
		if len(*d.problems) > 0 && len(s.Cells) > 20 {
			break
		}
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	s.Warnings = slices.Concat(found.overrides.warnings(unswept, points), found.doubts, found.unsensed.warnings())
	s.Name, s.Description = *cmp.Or(file.Name, new(stem(name))), *cmp.Or(file.Description, new(""))
	s.Evidence = *cmp.Or(file.Evidence, new(len(conditions) > 1))
	if file.Name == nil {
		root = root.With("name", root.At, tree.Text(escapeDollar(s.Name), root.At))
	}
	root = d.withDefaults(d.withGroups(root), defaults)
	s.resolved, s.identity = d.withPaths(root, func(path string) string { return path }), d.withPaths(root, func(string) string { return "PATH" })
	for i, cell := range s.Cells {
		cell.Point = d.pointLabels(points, i/len(conditions))
	}
	return s, nil
}

// findings is what the cells show that may deserve a warning.
type findings struct {
	overrides *overrideUse
	doubts    []string
	unsensed  unsensedTimes
}

func (d *decoder) cell(root *tree.Node, c condition, point []override, found *findings) (*Cell, document) {
	cell := &Cell{Condition: c.name}
	for _, o := range slices.Concat(wholesFirst(c.overrides), wholesFirst(point)) {
		root = d.apply(root, o)
	}
	params := root.Get("params")
	for _, key := range []string{"params", "groups", "conditions", "sweep"} {
		root = root.With(key, root.At, nil)
	}
	found.overrides.addCell(root, params)
	before := d.failures
	cell.root, d.defaults = d.substitute(root, params), nil
	if d.failures == before {
		cell.root = d.expand(cell.root)
	}
	var file document
	if d.failures == before {
		d.structs(cell.root, nil, param.Field{}, reflect.ValueOf(&file).Elem())
		cell.Spec = file.Spec
		d.synapses(cell)
		d.blame(cell.root, nil, cell.check(d.failures == before))
	}
	if len(*d.problems) == 0 {
		network, err := cell.wire()
		d.blame(cell.root, nil, err)
		if err == nil {
			found.doubts = appendNew(found.doubts, network.Doubts()...)
			found.unsensed.addCell(cell, network.sensitivity())
		}
	}
	return cell, file
}

func flagPlace(name string) tree.Place {
	return tree.Place{Source: tree.Source{Name: name, Flag: true}}
}

func escapeDollar(text string) string {
	if strings.HasPrefix(text, "$") {
		return "$" + text
	}
	return text
}

// common keeps the defaults that hold in every cell: a condition may give an area another kind.
func common(sofar, next []defaultAt, first bool) []defaultAt {
	if first {
		return next
	}
	return slices.DeleteFunc(sofar, func(a defaultAt) bool {
		return !slices.ContainsFunc(next, func(b defaultAt) bool { return a.key == b.key && a.text == b.text && slices.Equal(a.parent, b.parent) })
	})
}

func (d *decoder) withDefaults(root *tree.Node, defaults []defaultAt) *tree.Node {
	for _, filled := range defaults {
		parent := root
		for _, key := range filled.parent {
			parent = parent.Get(key)
		}
		if parent != nil && parent.Kind == tree.Map && parent.Get(filled.key) == nil {
			// The path exists up to its last key, so setting it cannot fail.
			if changed, err := (override{at: root.At, value: d.parseDefault(filled.text)}).set(root, extend(filled.parent, filled.key), 0); err == nil {
				root = changed
			}
		}
	}
	return root
}

// withPaths rewrites each scalar that was read as a path, from its absolute form.
func (d *decoder) withPaths(root *tree.Node, rewrite func(absolute string) string) *tree.Node {
	return root.MapScalars(func(n *tree.Node) *tree.Node {
		if path, ok := d.paths[n]; ok {
			return tree.Text(rewrite(path), n.At)
		}
		return n
	})
}

// pointLabels writes the values of a sweep point. Of a path it keeps only enough of the end to tell it from the
// scenario's other paths, so that results do not depend on where the files are.
func (d *decoder) pointLabels(points [][]override, point int) (labels []string) {
	shortest := func(path string) string {
		parts := strings.Split(path, string(filepath.Separator))
		for i := len(parts) - 1; i > 0; i-- {
			tail, shared := string(filepath.Separator)+filepath.Join(parts[i:]...), false
			for _, other := range d.paths {
				shared = shared || other != path && strings.HasSuffix(other, tail)
			}
			if !shared {
				return strings.Join(parts[i:], "/")
			}
		}
		return path
	}
	for _, o := range points[point] {
		labels = append(labels, d.withPaths(o.value, shortest).String())
	}
	return labels
}
