package language

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// Variable is a value that one phase gives to each of its trials: a column of its list, or an entry of vary.
type Variable struct {
	Phase, Name string

	List   *List
	Column int
	Unit   *Unit

	Distribution *Distribution
}

// IsContinuous reports whether it is drawn from a range.
func (v *Variable) IsContinuous() bool {
	return v.Distribution != nil && v.Distribution.Choice == nil && v.Distribution.Staircase == nil
}

// Cell is the value of a column in one row, for a place where it is used.
func (v *Variable) Cell(b *Binding, row int) (reflect.Value, error) {
	text := v.List.Rows[row].Cells[v.Column]
	if text == "" && b.Usual.IsValid() {
		return b.Usual, nil
	}
	value, err := b.Parse(text, v.Unit)
	switch {
	case text == "":
		err = fmt.Errorf("the cell is empty, or a formula without a saved value; fill it, or give params.%s for empty cells", v.Name)
	case errors.Is(err, errNoUnit):
		err = fmt.Errorf("%s has no unit; write it with one, or under trials add units: {%s: %s}", text, v.Name, b.likelyUnit())
	}
	if err != nil {
		return value, v.List.Blame(row, v.Column, err)
	}
	return value, nil
}

// first is some value that it takes.
func (v *Variable) first(b *Binding) (reflect.Value, error) {
	if v.List != nil {
		return v.Cell(b, 0)
	}
	least := v.Distribution.least(b.IsWhole())
	value, err := b.Parse(least, nil)
	if err != nil {
		err = fmt.Errorf("$%s can be %s, and %w; change it, or its min, under vary", v.Name, least, err)
	}
	return value, err
}

// findVariables reads the phases' trials and vary ahead of all else, since any value may refer to them.
func (d *decoder) findVariables(root, params *tree.Node) {
	d.variables, d.bindings = nil, nil
	protocol := root.Get("protocol")
	if name, isParam := strings.CutPrefix(cmp.Or(protocol, new(tree.Node)).Text, "$"); isParam {
		protocol = params.Get(name)
	}
	var all []*Variable
	for _, n := range itemsOf(protocol) {
		if n.Kind == tree.Map && n.Get("name") != nil && (n.Get("trials") != nil || n.Get("vary") != nil) {
			all = append(all, d.variablesOf(n, params)...)
		}
	}
	d.variables = all
}

func (d *decoder) variablesOf(written, params *tree.Node) (all []*Variable) {
	n := &tree.Node{Kind: tree.Map, At: written.At}
	for _, key := range []string{"name", "trials", "vary"} {
		n = n.With(key, written.At, written.Get(key))
	}
	before := d.failures
	n = d.substitute(n, params)
	var phase Phase
	path := []string{"protocol", written.Get("name").Text}
	if d.failures == before {
		d.structs(n, path, param.Field{}, reflect.ValueOf(&phase).Elem())
	}
	if d.failures > before {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(phase.Vary)) {
		all = append(all, &Variable{Phase: phase.Name, Name: name, Distribution: new(phase.Vary[name])})
	}
	if phase.Trials == nil {
		return all
	}
	columns, err := d.columnsOf(&phase)
	d.blame(n.Get("trials"), extend(path, "trials"), err)
	return append(all, columns...)
}

func (d *decoder) columnsOf(phase *Phase) (all []*Variable, err error) {
	key := fmt.Sprint(phase.Trials.File, phase.Trials.stimulusColumns())
	if d.lists[key] == nil {
		d.lists[key], err = phase.Trials.read(disk.Files{FS: d.files})
	}
	if err != nil {
		return nil, err
	}
	list := d.lists[key]
	for name := range phase.Trials.Units {
		if !slices.Contains(list.Columns, name) {
			return nil, param.Errorf("units."+name, "%s, row 1: there is no column %s; %s", list.Path, name, param.Suggest(name, list.Columns))
		}
	}
	for i, name := range list.Columns {
		if _, drawn := phase.Vary[name]; drawn {
			return nil, param.Errorf("", "%s has a column %s, which vary gives too; rename one", list.Path, name)
		}
		v := &Variable{Phase: phase.Name, Name: name, List: list, Column: i}
		if unit, given := phase.Trials.Units[name]; given {
			v.Unit = &unit
		}
		if name != "" {
			all = append(all, v)
		}
	}
	return all, nil
}

// variable is the first phase's of that name, or nil.
func (d *decoder) variable(name string) *Variable {
	if i := slices.IndexFunc(d.variables, func(v *Variable) bool { return v.Name == name }); i >= 0 {
		return d.variables[i]
	}
	return nil
}

// noSuchName explains a $name that nothing gives.
func (d *decoder) noSuchName(name string, params *tree.Node) string {
	known, lists := params.Keys(), []string(nil)
	for _, v := range d.variables {
		known = append(known, v.Name)
		if v.List != nil {
			lists = appendNew(lists, v.List.Path)
		}
	}
	where := fmt.Sprintf("params has no %q", name)
	if lists != nil {
		where = fmt.Sprintf("%s, row 1: there is no column %s, and %s", strings.Join(lists, " and "), name, where)
	}
	return fmt.Sprintf("%s; %s (write $$ for a plain $)", where, param.Suggest(name, known))
}

// bind notes that a value follows a variable, and gives it a value for the phases that have none.
func (d *decoder) bind(n *tree.Node, path []string, f param.Field, v reflect.Value) error {
	hasParam := n.Text != "$"+n.Variable
	fixed := tree.Text(n.Text, n.At)
	varies := f.Varies && !strings.HasPrefix(d.key.path, "stimuli.copies.") // A copy has the keys of a set, but is made once.
	switch {
	case !varies && hasParam:
		return d.scalar(fixed, path, f, v)
	case !varies:
		return fmt.Errorf("$%s differs from trial to trial, and this key cannot; sweep it, or use a phase for each value", n.Variable)
	}
	b, err := newBinding(n.Variable, path, f, v.Type())
	if err != nil {
		return err
	}
	if hasParam {
		err = d.scalar(fixed, path, f, v)
		b.Usual = reflect.ValueOf(v.Interface())
		b.StandIn = b.Usual
	} else {
		b.StandIn, err = d.variable(n.Variable).first(b)
	}
	if err != nil {
		return err
	}
	v.Set(b.StandIn)
	d.bindings = append(d.bindings, b)
	return nil
}
