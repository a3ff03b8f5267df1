// Package param describes parameters that are declared once, as tags on the fields of a struct:
//
//	Wave engine.Time `key:"wave" default:"10ms" min:"1ps" doc:"Time between waves."`
//
// The tags are:
//
//	key      the name in a scenario
//	doc      the meaning, for reference pages
//	default  the value, in YAML, when the key is left out
//	min, max the range of a number or a quantity, or of a list's items
//	oneof    the words that a string may be, separated by spaces
//	short    "true" if a plain value may stand for a map that holds this key alone
//	binds    "true" if what was learned means nothing under another value; a saved brain then insists on it
//	needs    an input port without whose signals the parameter has no effect; variants may then share learning
//	varies   "true" if it may differ from trial to trial; it is then set, and Prepare is called again, before Start
//
// A field is a bool, an int, a float64, a string, a [Path], a [Value], a struct of such fields, or a slice, a
// pointer or a map by name of one of them. A field without a default is required, unless it is one of the last three.
// The fields of an embedded struct count as the outer struct's.
package param

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Value is a parameter with a notation of its own, such as a quantity with a unit.
type Value interface {
	encoding.TextUnmarshaler
	// Form says in a few words what may be written, such as "time".
	Form() string
}

// Path is a file or folder. It is written relative to the scenario file and arrives absolute.
type Path string

// Field is one declared parameter.
type Field struct {
	Key, Doc          string
	Default, Min, Max string
	OneOf             []string
	Short, Binds      bool
	Needs             string
	Varies            bool
	Type              reflect.Type
	// Index finds the field with reflect.Value.FieldByIndex.
	Index []int
}

// Fields lists the parameters that a struct type declares, in order.
func Fields(structure reflect.Type) []Field {
	fields, known := declared.Load(structure)
	if !known {
		fields, _ = declared.LoadOrStore(structure, readTags(structure))
	}
	return slices.Clone(fields.([]Field))
}

// declared remembers each type's Fields, since a large sweep asks for them a million times.
var declared sync.Map

func readTags(structure reflect.Type) (fields []Field) {
	for _, f := range reflect.VisibleFields(structure) {
		if key := f.Tag.Get("key"); key != "" {
			fields = append(fields, Field{
				Key: key, Doc: f.Tag.Get("doc"), Default: f.Tag.Get("default"), Min: f.Tag.Get("min"), Max: f.Tag.Get("max"),
				OneOf: strings.Fields(f.Tag.Get("oneof")), Short: f.Tag.Get("short") == "true", Binds: f.Tag.Get("binds") == "true",
				Needs: f.Tag.Get("needs"), Varies: f.Tag.Get("varies") == "true", Type: f.Type, Index: f.Index,
			})
		}
	}
	return fields
}

// Required reports whether a scenario must give the parameter.
func (f Field) Required() bool {
	kind := f.Type.Kind()
	return f.Default == "" && kind != reflect.Slice && kind != reflect.Pointer && kind != reflect.Map
}

// Form says what may be written, with the range: "whole number, 1 to 9".
func (f Field) Form() string {
	form := FormOf(f.Type)
	if len(f.OneOf) > 0 {
		form = strings.Join(f.OneOf, " or ")
	}
	if limits := f.Range(); limits != "" {
		form += ", " + limits
	}
	return form
}

// Range says between which values the parameter lies, or is empty.
func (f Field) Range() string {
	switch {
	case f.Min != "" && f.Max != "":
		return f.Min + " to " + f.Max
	case f.Min != "":
		return "at least " + f.Min
	case f.Max != "":
		return "at most " + f.Max
	}
	return ""
}

// FormOf says what may be written for a parameter of type t.
func FormOf(t reflect.Type) string {
	if value, ok := reflect.New(t).Interface().(Value); ok {
		return value.Form()
	}
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[Path]():
		return "path"
	case kind == reflect.Pointer:
		return FormOf(t.Elem())
	case kind == reflect.Slice:
		return "list of " + FormOf(t.Elem())
	case kind == reflect.Bool:
		return "true or false"
	case kind == reflect.Int:
		return "whole number"
	case kind == reflect.Float64:
		return "number"
	case kind == reflect.String:
		return "text"
	case kind == reflect.Struct:
		for _, f := range Fields(t) {
			if f.Short {
				return f.Form() + ", or map"
			}
		}
	}
	return "map"
}

// Error blames a parameter for something that its declared range could not show. The user sees it at the
// parameter's place in the scenario, as bad input.
type Error struct {
	// Key is a dotted path from the struct that was checked. If empty, the whole struct is to blame.
	Key string
	// Message says what is wrong and how to mend it.
	Message string
	// Offset, unless it is 0, says which byte of the value's text is to blame, counting from 1.
	Offset int
}

// Under returns the error with a dotted path before its key.
func (e *Error) Under(path string) *Error { return &Error{path + "." + e.Key, e.Message, e.Offset} }

// Error is the message after its key.
func (e *Error) Error() string { return strings.TrimPrefix(e.Key+": "+e.Message, ": ") }

// Errorf returns an *Error.
func Errorf(key, format string, args ...any) error {
	return &Error{Key: key, Message: fmt.Sprintf(format, args...)}
}

// ParseBool reads true, false, yes, no, on and off, in any case.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on":
		return true, nil
	case "false", "no", "off":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false; write one of them", text)
}

// ParseNumber reads a finite decimal number. A leading zero does not make it octal.
func ParseNumber(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, "0123456789+-.eE") != "" {
		return 0, fmt.Errorf("%q is not a finite number; write one such as 0.5, with a point and no unit", text)
	}
	return value, nil
}
