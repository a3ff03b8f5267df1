package areatest

import (
	"math"
	"reflect"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// digestSignal adds what a receiver can read of a signal to a sum.
func digestSignal(sum engine.Seed, signal any) engine.Seed {
	if traceable, ok := signal.(areas.Traceable); ok {
		field := traceable.Field()
		for cell := range field.Shape.Size() {
			sum = withBits(sum, math.Float64bits(field.At(cell)))
		}
	}
	return digester{open: map[uintptr]bool{}}.add(sum, reflect.ValueOf(signal))
}

func digestState(sum engine.Seed, state any) engine.Seed {
	return digester{unexported: true, open: map[uintptr]bool{}}.add(sum, reflect.ValueOf(state))
}

// withBits takes halves, since an int may have 32 bits.
func withBits(sum engine.Seed, bits uint64) engine.Seed {
	return sum.Nth(int(bits >> 32)).Nth(int(uint32(bits)))
}

// digester hashes values by their contents, never their addresses.
type digester struct {
	unexported bool
	open       map[uintptr]bool // The pointers being followed.
}

func (d digester) add(sum engine.Seed, v reflect.Value) engine.Seed {
	switch kind := v.Kind(); {
	case !v.IsValid():
	case v.CanInt():
		return withBits(sum, uint64(v.Int()))
	case v.CanUint():
		return withBits(sum, v.Uint())
	case v.CanFloat():
		return withBits(sum, math.Float64bits(v.Float()))
	case kind == reflect.Bool && v.Bool():
		return sum.Nth(1)
	case kind == reflect.String:
		return sum.For(v.String())
	case kind == reflect.Interface:
		return d.add(sum, v.Elem())
	case kind == reflect.Pointer && !d.open[v.Pointer()]:
		d.open[v.Pointer()] = true
		defer delete(d.open, v.Pointer())
		return d.add(sum, v.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		for i := range v.Len() {
			sum = d.add(sum, v.Index(i))
		}
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if d.unexported || v.Field(i).CanInterface() {
				sum = d.add(sum, v.Field(i))
			}
		}
	case kind == reflect.Map:
		for key, value := range v.Seq2() { // A sum does not depend on the order.
			sum += d.add(d.add(0, key), value)
		}
	}
	return sum.Nth(0)
}
