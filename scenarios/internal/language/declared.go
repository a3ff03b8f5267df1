package language

import (
	"reflect"

	"github.com/ventral-sim/ventral/areas/param"
)

// CheckDeclared reports each of the parameters, or of those inside them, that has no doc, a range that
// cannot be read, or a default that a scenario could not write.
func CheckDeclared(fields []param.Field) error {
	d := newDecoder()
	d.declared(nil, param.Field{}, fields)
	return d.err()
}

func (d *decoder) declared(parent []string, outer param.Field, fields []param.Field) {
	at := flagPlace("the declaration")
	for _, f := range fields {
		path, inner := extend(parent, f.Key), f.Type
		if f.Min == "" && f.Max == "" {
			f.Min, f.Max = outer.Min, outer.Max
		}
		if f.Doc == "" {
			d.complain(at, path, "it has no doc; say what it means")
		}
		if f.Default != "" {
			if n := d.parseDefault(f.Default); n != nil {
				d.value(n, path, f, reflect.New(f.Type).Elem())
			}
		}
		for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice || inner.Kind() == reflect.Map {
			inner = inner.Elem()
		}
		if _, isValue := reflect.New(inner).Interface().(param.Value); inner.Kind() == reflect.Struct && !isValue {
			d.declared(path, f, param.Fields(inner))
			continue
		}
		for _, bound := range []string{f.Min, f.Max} {
			if err := parseInto(bound, reflect.New(inner).Elem()); bound != "" && err != nil {
				d.complain(at, path, "its range is broken: %v", err)
			}
		}
	}
}
