package wiring

import (
	"reflect"

	"github.com/ventral-sim/ventral/engine"
)

// resetter and timerResetter are the parts of trial state that keep their memory from one trial to the next.
type (
	resetter      interface{ Reset() }
	timerResetter interface{ Reset(*engine.Node) }
)

// appendResets works out once how to reset a value, so that a trial pays only for the calls.
func appendResets(resets []func(), v reflect.Value, node *engine.Node) []func() {
	switch own := v.Addr().Interface().(type) {
	case resetter:
		return append(resets, own.Reset)
	case timerResetter:
		return append(resets, func() { own.Reset(node) })
	}
	if !resetsItself(v.Type()) {
		return append(resets, v.SetZero)
	}
	if v.Kind() == reflect.Pointer {
		return append(resets, func() {
			if !v.IsNil() {
				v.Interface().(resetter).Reset()
			}
		})
	}
	for i := range v.NumField() {
		// Reflection would not let an unexported field be set.
		field := reflect.NewAt(v.Type().Field(i).Type, v.Field(i).Addr().UnsafePointer()).Elem()
		resets = appendResets(resets, field, node)
	}
	return resets
}

// resetsItself reports whether a type, or some field within it, has a Reset method.
func resetsItself(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		return t.Implements(reflect.TypeFor[resetter]())
	}
	pointer := reflect.PointerTo(t)
	if pointer.Implements(reflect.TypeFor[resetter]()) || pointer.Implements(reflect.TypeFor[timerResetter]()) {
		return true
	}
	if t.Kind() == reflect.Struct {
		for field := range t.Fields() {
			if resetsItself(field.Type) {
				return true
			}
		}
	}
	return false
}
