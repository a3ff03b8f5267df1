// Package schema describes the scenario language to editors.
package schema

import (
	"cmp"
	"encoding/json"
	"reflect"
	"strconv"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// schema is the part of JSON Schema, draft 7, that is used here.
type schema struct {
	Draft       string             `json:"$schema,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Description string             `json:"description,omitempty"`
	Type        []string           `json:"type,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	Minimum     *float64           `json:"minimum,omitempty"`
	Maximum     *float64           `json:"maximum,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Names       *schema            `json:"propertyNames,omitempty"`
	Others      *schema            `json:"additionalProperties,omitempty"`
	Required    []string           `json:"required,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
	AllOf       []*schema          `json:"allOf,omitempty"`
	If          *schema            `json:"if,omitempty"`
	Then        *schema            `json:"then,omitempty"`
	Else        *schema            `json:"else,omitempty"`
	Definitions map[string]*schema `json:"definitions,omitempty"`
}

// JSON is the JSON Schema of a scenario, for the kinds that are registered. No key is required and any value may be
// null or a $param, since a file may be only a change to what it extends.
func JSON() ([]byte, error) {
	root := structSchema(param.Field{}, language.Keys())
	root.Draft, root.Description = "http://json-schema.org/draft-07/schema#", "A Ventral scenario."
	root.Definitions = map[string]*schema{
		"placeholder": {Type: []string{"null", "string"}, Pattern: `^\$[^$]`},
		"area":        areaSchema(),
		"synapses":    synapsesSchema(),
	}
	// A kind may be any word only where a group could be written out under that name.
	kind := orPlaceholder(&schema{Enum: language.Kinds()}, &schema{Type: []string{"string"}, Pattern: `\.[Yy][Aa]?[Mm][Ll]$`})
	root.If = &schema{Required: []string{"groups"}}
	root.Else = &schema{Properties: map[string]*schema{"areas": {Others: &schema{Properties: map[string]*schema{"kind": kind}}}}}
	root.Properties["groups"].Others = orPlaceholder(structSchema(param.Field{}, language.GroupKeys()))
	return json.MarshalIndent(root, "", " ")
}

// mergeKey is YAML's own. Some editors check it as if it were a key of the map.
const mergeKey = "<<"

func defined(name string) *schema { return &schema{Ref: "#/definitions/" + name} }

func orPlaceholder(forms ...*schema) *schema {
	return &schema{AnyOf: append(forms, defined("placeholder"))}
}

// areaSchema knows an area's keys once its kind is named. Those of a group's file are not known.
func areaSchema() *schema {
	common := param.Fields(reflect.TypeFor[language.Area]())
	area := structSchema(param.Field{}, common)
	area.Names = nil
	for _, name := range language.Kinds() {
		var fields []param.Field
		if kind := areas.Lookup(name); kind != nil {
			for _, p := range language.DescribeKind(kind).Params {
				fields = append(fields, p.Field)
			}
		} else {
			fields = language.GroupParams(name)
		}
		keys := structSchema(param.Field{}, fields)
		for _, f := range common {
			keys.Names.Enum = append(keys.Names.Enum, f.Key)
		}
		area.AllOf = append(area.AllOf, &schema{If: &schema{Required: []string{"kind"}, Properties: map[string]*schema{"kind": {Enum: []string{name}}}}, Then: keys})
	}
	return area
}

func synapsesSchema() *schema {
	all, seen := orPlaceholder(), map[reflect.Type]bool{}
	for _, name := range areas.Names() {
		receiver := language.DescribeKind(areas.Lookup(name))
		if receiver.NewSynapses == nil {
			continue
		}
		if t := language.SynapsesType(receiver); !seen[t] {
			seen[t] = true
			all.AnyOf = append(all.AnyOf, forms(param.Field{}, t)...)
		}
	}
	return all
}

// structSchema passes on the limits of the outer field, as the decoder does.
func structSchema(outer param.Field, fields []param.Field) *schema {
	s := &schema{Type: []string{"object"}, Properties: map[string]*schema{}, Names: &schema{Enum: []string{mergeKey}}}
	for _, f := range fields {
		value, form := new(schema), f.Form()
		f.Min = cmp.Or(f.Min, outer.Min)
		f.Max = cmp.Or(f.Max, outer.Max)
		switch {
		case f.Type != reflect.TypeFor[*tree.Node]():
			value = orPlaceholder(forms(f, f.Type)...)
			value.Description = "(" + form + ") "
		case f.Key == "synapses":
			value.AllOf = []*schema{defined("synapses")}
		}
		value.Description += f.Doc
		if f.Default != "" {
			value.Description += " Default: " + f.Default + "."
		}
		s.Properties[f.Key] = value
		s.Names.Enum = append(s.Names.Enum, f.Key)
	}
	return s
}

// forms lists the ways in which a value of a type may be written. It follows decoder.value.
func forms(f param.Field, t reflect.Type) []*schema {
	_, isValue := reflect.New(t).Interface().(param.Value)
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[language.Area]():
		return []*schema{defined("area")}
	case kind == reflect.Pointer:
		return forms(f, t.Elem())
	case isValue:
	case kind == reflect.Struct:
		all := []*schema{structSchema(f, param.Fields(t))}
		for _, inner := range param.Fields(t) {
			inner.Min = cmp.Or(inner.Min, f.Min)
			inner.Max = cmp.Or(inner.Max, f.Max)
			if inner.Short {
				all = append(all, forms(inner, inner.Type)...)
			}
		}
		return all
	case kind == reflect.Slice:
		return append(forms(f, t.Elem()), &schema{Type: []string{"array"}, Items: orPlaceholder(forms(f, t.Elem())...)})
	case kind == reflect.Map:
		return []*schema{{Type: []string{"object"}, Properties: map[string]*schema{mergeKey: {}}, Others: orPlaceholder(forms(param.Field{}, t.Elem())...)}}
	case len(f.OneOf) > 0:
		return choices(f.OneOf)
	case kind == reflect.Bool:
		return []*schema{{Type: []string{"boolean", "string"}, Pattern: `^(true|false|yes|no|on|off|True|False|Yes|No|On|Off|TRUE|FALSE|YES|NO|ON|OFF)$`}}
	case kind == reflect.Int:
		return numbers("integer", f)
	case kind == reflect.Float64:
		return numbers("number", f)
	}
	return []*schema{{Type: []string{"string", "number", "boolean"}}}
}

// choices allows a word that is also a number to be written as one.
func choices(words []string) []*schema {
	all := []*schema{{Enum: words}}
	for _, word := range words {
		if number := limit(word); number != nil {
			all = append(all, &schema{Type: []string{"number"}, Minimum: number, Maximum: number})
		}
	}
	return all
}

// numbers allows text too, which is what some readers of YAML make of 1e6 and 010.
func numbers(sort string, f param.Field) []*schema {
	return []*schema{{Type: []string{sort, "string"}, Minimum: limit(f.Min), Maximum: limit(f.Max), Pattern: `^[+-]?[0-9.]+([eE][+-]?[0-9]+)?$`}}
}

func limit(text string) *float64 {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return &number
	}
	return nil
}
