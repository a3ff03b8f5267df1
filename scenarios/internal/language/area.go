package language

import (
	"reflect"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// area decodes the tagged parameters first, since they may decide which others there are.
func (d *decoder) area(n *tree.Node, path []string, area *Area) {
	kind := d.kindOf(n, path)
	if kind == nil {
		return
	}
	before := d.failures
	area.prototype = kind.New()
	area.node = n
	d.fields(n, path, param.Field{}, reflect.ValueOf(area).Elem(), before)
	defer d.within(declaredKey{owner: kind.Name})()
	d.fields(n, path, param.Field{}, reflect.ValueOf(area.prototype).Elem(), before)
	if d.failures > before {
		area.declaration = DescribeKind(kind)
	} else {
		declaration, err := d.declare(kind, copyOf(area.prototype, kind), n, path)
		area.declaration = declaration
		d.blame(n, path, err)
	}
	_, declaresMore := area.prototype.(areas.Declarer)
	area.faulty = declaresMore && d.failures > before

	var known []string
	for _, f := range param.Fields(reflect.TypeFor[Area]()) {
		known = append(known, f.Key)
	}
	for _, p := range area.declaration.Params {
		known = append(known, p.Key)
	}
	d.unknownKeys(n, path, known)
}

// kindOf is nil, with a complaint, unless an area names a registered kind.
func (d *decoder) kindOf(n *tree.Node, path []string) *areas.Kind {
	named := n.Get("kind")
	if named == nil || n.Kind != tree.Map {
		d.complain(n.At, path, "an area needs a kind; write {kind: …} with one of: %s", strings.Join(Kinds(), ", "))
		return nil
	}
	kind := areas.Lookup(named.Text)
	if kind == nil {
		d.complain(named.At, extend(path, "kind"), "there is no kind %q; %s", named, param.Suggest(named.Text, append(Kinds(), d.groups.inline.Keys()...)))
	}
	return kind
}

// declare fills in, from an area's node, the parameters that it declares at run time.
func (d *decoder) declare(kind *areas.Kind, area areas.Area, n *tree.Node, path []string) (*areas.Declaration, error) {
	return kind.Declare(area, func(p areas.Parameter) {
		before := d.failures
		value := reflect.New(p.Type).Elem()
		p.Varies = false // Only tagged parameters can be set again.
		d.field(n, path, p.Field, value)
		if d.failures == before {
			reflect.ValueOf(p.Value).Elem().Set(value)
		}
	})
}

func copyOf(prototype areas.Area, kind *areas.Kind) areas.Area {
	area := kind.New()
	reflect.ValueOf(area).Elem().Set(reflect.ValueOf(prototype).Elem())
	return area
}

// NewArea makes an instance of one of the variant's areas, with its parameters filled in.
func (v *Variant) NewArea(name string) (areas.Area, *areas.Declaration, error) {
	declared, kind := v.Areas[name], v.Kind(name)
	area := copyOf(declared.prototype, kind)
	declaration, err := newDecoder().declare(kind, area, declared.node, []string{"areas", name})
	return area, declaration, err
}

// Declaration is that of an area which never runs. It is nil if there is no such area, or its kind is unknown.
func (v *Variant) Declaration(area string) *areas.Declaration { return v.Areas[area].declaration }

// IsFaulty reports whether an area has been complained of, so that it may lack ports that it was meant to have.
func (v *Variant) IsFaulty(area string) bool {
	return v.Areas[area].prototype == nil || v.Areas[area].faulty
}

// AreaOf is the first part of area.port.
func AreaOf(port string) string {
	area, _, _ := strings.Cut(port, ".")
	return area
}
