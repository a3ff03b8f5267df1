package language

import (
	"reflect"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// DescribeKind is the declaration of an area of a kind whose parameters are at their defaults.
func DescribeKind(kind *areas.Kind) *areas.Declaration {
	area, none := kind.New(), &tree.Node{Kind: tree.Map}
	d := newDecoder()
	for _, f := range kind.Params {
		d.field(none, nil, f, reflect.ValueOf(area).Elem().FieldByIndex(f.Index))
	}
	declaration, _ := d.declare(kind, area, none, nil) // Without its required parameters, it may well complain.
	return declaration
}

// GroupParams describes the parameters of a bundled group as if they were a kind's.
func GroupParams(kind string) (fields []param.Field) {
	g := newDecoder().group(tree.Text(kind, tree.Place{}))
	for _, p := range g.entries("params") {
		fields = append(fields, param.Field{Key: p.Key, Doc: g.Params[p.Key].Doc, Default: g.defaultOf(p.Key).String(), Type: reflect.TypeFor[*tree.Node]()})
	}
	return fields
}

// Group describes a group from outside.
type Group struct {
	Doc                     string
	Inputs, Outputs, Params []GroupMember
}

// GroupMember is a port, whose Form is its signal, or a parameter, whose Form is its default in YAML.
type GroupMember struct{ Name, Form, Doc string }

// DescribeGroup reads a group's file or a bundled group. Anything else is an *InputError.
func DescribeGroup(name string) (*Group, error) {
	d, at := newDecoder(), flagPlace("ventral areas")
	kind := tree.Text(name, at)
	if !d.isGroup(kind) {
		return nil, blame.Input("there is no kind %q; %s", name, param.Suggest(name, Kinds()))
	}
	ports := newExpansion(d).instantiate((&tree.Node{Kind: tree.Map, At: at}).With("kind", at, kind), stem(name), nil, nil)
	if err := d.err(); err != nil {
		return nil, err
	}
	g := d.group(kind)
	described := &Group{Doc: g.Description}
	for _, e := range g.entries("inputs") {
		described.Inputs = append(described.Inputs, GroupMember{e.Key, ports.signals[input][e.Key], g.Inputs[e.Key].Doc})
	}
	for _, e := range g.entries("outputs") {
		described.Outputs = append(described.Outputs, GroupMember{e.Key, ports.signals[output][e.Key], g.Outputs[e.Key].Doc})
	}
	for _, e := range g.entries("params") {
		described.Params = append(described.Params, GroupMember{e.Key, g.defaultOf(e.Key).String(), g.Params[e.Key].Doc})
	}
	return described, nil
}
