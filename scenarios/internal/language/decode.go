package language

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// decoder fills structs from a tree, by the tags of package param.
type decoder struct {
	// files holds the scenario, if the disk does not.
	files    fs.FS
	problems *tree.Problems
	failures int
	// overflowed says that params blew up, which need not be found out again for every variant.
	overflowed bool
	// paths holds the absolute form of every scalar that was read as a path.
	paths map[*tree.Node]string
	// texts holds every scalar that was read as text.
	texts map[*tree.Node]bool
	// key is the one whose value is being decoded.
	key declaredKey
	// defaults lists every key that has one, whether or not it was used.
	defaults []defaultAt
	// parsed caches the defaults' trees.
	parsed map[string]*tree.Node
	groups groupCache
	// These two are nil unless a whole scenario is being read.
	applied map[appliedKey]*tree.Node
	entries map[entryKey]decodedEntry
	// lists has the trial lists that were read. variables and bindings are those of the variant being made.
	lists     map[string]*List
	variables []*Variable
	bindings  []*Binding
	// flagOverrides are those of --set.
	flagOverrides []override
	// origins says where each area and link that came from a group is declared, by its section and name.
	origins map[[2]string][]string
}

type defaultAt struct {
	parent    []string
	key, text string
	declared  declaredKey
	of        reflect.Type
}

func extend(path []string, key string) []string { return append(slices.Clip(path), key) }

func (d *decoder) complain(at tree.Place, path []string, format string, args ...any) {
	d.failures++
	d.problems.Add(at, "%s", strings.TrimPrefix(strings.Join(path, ".")+": ", ": ")+fmt.Sprintf(format, args...))
}

// blame places each *param.Error within n, and any other error at n.
func (d *decoder) blame(n *tree.Node, path []string, err error) {
	if err != nil && d.problems.Full() {
		d.failures++
	} else if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, each := range joined.Unwrap() {
			d.blame(n, path, each)
		}
	} else if blamed, ok := errors.AsType[*param.Error](err); ok {
		keys := strings.FieldsFunc(blamed.Key, func(r rune) bool { return r == '.' })
		d.complain(n.Nearest(keys).PlaceOf(blamed.Offset), slices.Concat(path, keys), "%s", blamed.Message)
	} else if err != nil {
		d.complain(n.At, path, "%v", err)
	}
}

// value decodes n into v. The field gives the limits, which reach the items of lists and spreads.
func (d *decoder) value(n *tree.Node, path []string, f param.Field, v reflect.Value) {
	_, isValue := v.Addr().Interface().(param.Value)
	switch kind := v.Kind(); {
	case d.problems.Full():
		d.failures++
	case v.Type() == reflect.TypeFor[*tree.Node]():
		v.Set(reflect.ValueOf(n))
	case v.Type() == reflect.TypeFor[Area]():
		d.area(n, path, v.Addr().Interface().(*Area))
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		d.value(n, path, f, v.Elem())
	case !isValue && kind == reflect.Struct:
		d.structs(n, path, f, v)
	case !isValue && kind == reflect.Slice:
		d.list(n, path, f, v)
	case !isValue && kind == reflect.Map:
		d.named(n, path, f, v)
	case n.Kind != tree.Scalar:
		d.complain(n.At, path, "expected one value (%s), not %.40s", param.FormOf(v.Type()), n)
	case n.Variable != "":
		d.blame(n, path, d.bind(n, path, f, v))
	default:
		d.blame(n, path, d.scalar(n, path, f, v))
	}
}

// list lets one item stand for a list of it.
func (d *decoder) list(n *tree.Node, path []string, f param.Field, v reflect.Value) {
	if n.Kind != tree.List {
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		d.value(n, path, f, v.Index(0))
		return
	}
	v.Set(reflect.MakeSlice(v.Type(), len(n.Items), len(n.Items)))
	for i, key := range n.Keys() {
		v.Index(i).Set(d.entry(tree.Entry{Key: key, Value: n.Items[i]}, path, f, v.Type().Elem()))
	}
}

func (d *decoder) named(n *tree.Node, path []string, f param.Field, v reflect.Value) {
	if n.Kind != tree.Map {
		d.complain(n.At, path, "expected a map; write each entry as NAME: {…}")
		return
	}
	v.Set(reflect.MakeMap(v.Type()))
	for _, e := range n.Entries {
		if e.Value.Kind != tree.Null {
			d.checkName(e.At, path, e.Key)
			v.SetMapIndex(reflect.ValueOf(e.Key), d.entry(e, path, param.Field{Varies: f.Varies}, v.Type().Elem()))
		}
	}
}

// decodedEntry is what was made of an area, a link, a set or a phase. The variants of a sweep share most of theirs.
type decodedEntry struct {
	value    reflect.Value
	defaults []defaultAt
}

type entryKey struct {
	node *tree.Node
	of   reflect.Type
	name string
}

func (d *decoder) entry(e tree.Entry, parent []string, f param.Field, of reflect.Type) reflect.Value {
	key := entryKey{e.Value, of, e.Key}
	isKept := d.entries != nil && len(parent) == 1
	if known, ok := d.entries[key]; ok && isKept {
		d.defaults = append(d.defaults, known.defaults...)
		return known.value
	}
	failures, bindings, defaults := d.failures, len(d.bindings), len(d.defaults)
	value := reflect.New(of).Elem()
	d.value(e.Value, extend(parent, e.Key), f, value)
	if isKept && d.failures == failures && len(d.bindings) == bindings {
		d.entries[key] = decodedEntry{value, slices.Clone(d.defaults[defaults:])}
	}
	return value
}

func (d *decoder) checkName(at tree.Place, path []string, name string) {
	if name == "" || strings.ContainsAny(name, ".\n") {
		d.complain(at, path, "a dotted path could not reach the name %q; choose one without a dot", name)
	}
}

// structs decodes one map into the structs that share its keys.
func (d *decoder) structs(n *tree.Node, path []string, outer param.Field, structs ...reflect.Value) {
	var known []string
	for _, v := range structs {
		for _, f := range param.Fields(v.Type()) {
			known = append(known, f.Key)
			if f.Short && n.Kind != tree.Map {
				n = &tree.Node{Kind: tree.Map, Entries: []tree.Entry{{Key: f.Key, At: n.At, Value: n}}, At: n.At}
			}
		}
	}
	if n.Kind != tree.Map {
		d.complain(n.At, path, "expected a map, not %.40s; its keys are: %s", n, strings.Join(known, ", "))
		return
	}
	before := d.failures
	d.unknownKeys(n, path, known)
	for _, v := range structs {
		d.fields(n, path, outer, v, before)
	}
}

func (d *decoder) unknownKeys(n *tree.Node, path, known []string) {
	for _, e := range n.Entries {
		switch {
		case slices.Contains(known, e.Key) || d.problems.Full():
		case strings.EqualFold(e.Key, "false") && slices.Contains(known, "off"):
			d.complain(e.At, path, `unknown key %q, which is what PyYAML and R make of a bare off; write "off", in quotes`, e.Key)
		default:
			d.complain(e.At, path, "unknown key %q; %s", e.Key, param.Suggest(e.Key, known))
		}
	}
}

// fields decodes the keys of one struct, and then lets it check them, unless failures have risen above before.
func (d *decoder) fields(n *tree.Node, path []string, outer param.Field, v reflect.Value, before int) {
	for _, f := range param.Fields(v.Type()) {
		f.Min = cmp.Or(f.Min, outer.Min)
		f.Max = cmp.Or(f.Max, outer.Max)
		f.Varies = f.Varies || outer.Varies
		d.field(n, path, f, v.FieldByIndex(f.Index))
	}
	if checker, ok := v.Addr().Interface().(param.Checker); ok && d.failures == before {
		d.blame(n, path, checker.Check())
	}
}

func (d *decoder) field(parent *tree.Node, path []string, f param.Field, v reflect.Value) {
	defer d.within(d.key.inner(f.Key))()
	n := parent.Get(f.Key)
	if f.Default != "" {
		d.defaults = append(d.defaults, defaultAt{d.origin(path), f.Key, f.Default, d.key, v.Type()})
		n = cmp.Or(n, d.parseDefault(f.Default))
	}
	if n != nil {
		d.value(n, extend(path, f.Key), f, v)
	} else if f.Required() {
		d.complain(parent.At, path, "the key %q is missing; add it (%s). %s", f.Key, f.Form(), f.Doc)
	}
}

func (d *decoder) parseDefault(text string) *tree.Node {
	if d.parsed[text] == nil {
		d.parsed[text] = tree.Parse([]byte(text), tree.Source{Name: "the default " + text, Flag: true}, d.problems)
	}
	return d.parsed[text]
}
