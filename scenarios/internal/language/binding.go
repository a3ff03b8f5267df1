package language

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Binding is a place in a variant whose value is a variable's.
type Binding struct {
	Variable string
	// Path begins with areas, links, stimuli or protocol.
	Path []string
	// Usual is the value of the param of that name, if there is one. StandIn is that, or else one that the variable takes.
	Usual, StandIn reflect.Value

	field     param.Field
	kind      reflect.Type
	low, high float64
}

func newBinding(variable string, path []string, f param.Field, kind reflect.Type) (*Binding, error) {
	b := &Binding{Variable: variable, Path: slices.Clone(path), field: f, kind: kind, low: math.Inf(-1), high: math.Inf(1)}
	for limit, text := range map[*float64]string{&b.low: f.Min, &b.high: f.Max} {
		if text == "" {
			continue
		}
		v := reflect.New(kind).Elem()
		if err := parseInto(text, v); err != nil {
			return nil, fmt.Errorf("its declared range is broken: %w", err)
		}
		*limit = numberIn(v)
	}
	return b, nil
}

func numberIn(v reflect.Value) float64 {
	if v.CanInt() {
		return float64(v.Int())
	}
	return v.Float()
}

// String is equal for bindings that make the same of every cell.
func (b *Binding) String() string {
	return fmt.Sprint(b.Variable, b.kind, b.low, b.high, b.field.OneOf, b.Usual)
}

// IsWhole reports whether it takes only whole numbers.
func (b *Binding) IsWhole() bool { return b.kind == reflect.TypeFor[int]() }

var errNoUnit = errors.New("it has no unit")

func (b *Binding) needsUnit() bool {
	_, hasNotation := reflect.New(b.kind).Interface().(param.Value)
	return hasNotation
}

func (b *Binding) likelyUnit() string {
	return cmp.Or(map[reflect.Type]string{reflect.TypeFor[engine.Time](): "s", reflect.TypeFor[engine.Angle](): "deg"}[b.kind], "Hz")
}

// Parse reads a variable's value. A bare number has the unit, unless that is nil.
func (b *Binding) Parse(text string, unit *Unit) (reflect.Value, error) {
	v := reflect.New(b.kind).Elem()
	if !v.CanInt() && !v.CanFloat() {
		if len(b.field.OneOf) > 0 && !slices.Contains(b.field.OneOf, text) {
			return v, fmt.Errorf("%q is not a choice here; %s", text, param.Suggest(text, b.field.OneOf))
		}
		if q, err := parseQuantity(text); err == nil && q.Unit == "" && unit != nil && b.needsUnit() {
			text = strconv.FormatFloat(q.Number*unit.Number, 'g', -1, 64) + unit.Unit
		}
		return v, parseInto(text, v)
	}
	q, err := parseQuantity(text)
	if err != nil {
		return v, err
	}
	if q.Unit == "" && unit != nil {
		q = Quantity{q.Number * unit.Number, unit.Unit}
	}
	switch {
	case q.Unit == "" && b.needsUnit():
		return v, errNoUnit
	case b.kind == reflect.TypeFor[engine.Time]():
		err = setTime(v, q)
	default:
		err = parseInto(strconv.FormatFloat(q.Number, 'g', -1, 64)+q.Unit, v)
	}
	if err == nil && (numberIn(v) < b.low || numberIn(v) > b.high) {
		err = fmt.Errorf("%s is out of range for %s; it must be %s", q, strings.Join(b.Path, "."), b.field.Range())
	}
	return v, err
}

// timeUnits remembers the length of each unit that has been met.
var timeUnits sync.Map

// setTime rounds to the clock, since a program saves a frame of 1/60 s with more digits than that has.
func setTime(v reflect.Value, q Quantity) error {
	const longest = 1e6 * float64(engine.Second)
	length, known := timeUnits.Load(q.Unit)
	if !known {
		parsed, err := engine.ParseTime("1" + q.Unit)
		if err != nil {
			return err
		}
		length, _ = timeUnits.LoadOrStore(q.Unit, parsed)
	}
	picoseconds := math.Round(q.Number * float64(length.(engine.Time)))
	if math.Abs(picoseconds) > longest {
		return fmt.Errorf("%s is too long; the most is %s", q, engine.Time(longest))
	}
	v.SetInt(int64(picoseconds))
	return nil
}

// Setter puts a value somewhere inside a target. It copies each pointer, slice and map on the way, which others may share.
type Setter func(target, value reflect.Value)

// SetterFor follows some keys through a value like those that will be set.
func SetterFor(like reflect.Value, keys []string) Setter {
	switch like.Kind() {
	case reflect.Pointer:
		inner := SetterFor(like.Elem(), keys)
		return func(target, value reflect.Value) {
			copied := reflect.New(target.Type().Elem())
			copied.Elem().Set(target.Elem())
			inner(copied.Elem(), value)
			target.Set(copied)
		}
	case reflect.Slice:
		i, rest := itemAt(like, keys)
		inner := SetterFor(like.Index(i), rest)
		return func(target, value reflect.Value) {
			copied := reflect.MakeSlice(target.Type(), target.Len(), target.Len())
			reflect.Copy(copied, target)
			inner(copied.Index(i), value)
			target.Set(copied)
		}
	case reflect.Map:
		key := reflect.ValueOf(keys[0])
		return func(target, value reflect.Value) {
			copied := reflect.MakeMap(target.Type())
			for name, item := range target.Seq2() {
				copied.SetMapIndex(name, item)
			}
			copied.SetMapIndex(key, value)
			target.Set(copied)
		}
	case reflect.Struct:
		for _, f := range param.Fields(like.Type()) {
			if len(keys) > 0 && f.Key == keys[0] {
				inner := SetterFor(like.FieldByIndex(f.Index), keys[1:])
				return func(target, value reflect.Value) { inner(target.FieldByIndex(f.Index), value) }
			}
		}
	}
	return reflect.Value.Set
}

// itemAt finds an item of a list by its name or its index. One item that stands for a list has neither.
func itemAt(list reflect.Value, keys []string) (i int, rest []string) {
	for i := 0; i < list.Len() && len(keys) > 0; i++ {
		item := list.Index(i)
		if item.Kind() != reflect.Struct || !item.FieldByName("Name").IsValid() {
			if keys[0] == strconv.Itoa(i) {
				return i, keys[1:]
			}
		} else if keys[0] == item.FieldByName("Name").String() && len(keys) > 1 {
			return i, keys[1:]
		}
	}
	return 0, keys
}

// InPhase splits the path of a binding under protocol into its phase and the keys within that.
func (v *Variant) InPhase(b *Binding) (phase string, keys []string) {
	i, keys := itemAt(reflect.ValueOf(v.Protocol), b.Path[1:])
	return v.Protocol[i].Name, keys
}
