package areas

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"sync"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Kind describes a registered type of area, as read from its struct tags. An area may declare more at run time.
type Kind struct {
	Name, Doc string
	Params    []param.Field
	Inputs    []Member[engine.Input]
	Outputs   []Member[engine.Output]
	Measures  []Member[*Measure]
	States    []Member[State]

	structure  reflect.Type
	trialState []reflect.StructField
	undeclared []string
}

// Member is a port, a measure or a state of a kind.
type Member[T any] struct {
	Name, Doc string
	index     []int
	tag       reflect.StructTag
}

// Of returns the member in an area of its kind.
func (m Member[T]) Of(area Area) T {
	return reflect.ValueOf(area).Elem().FieldByIndex(m.index).Addr().Interface().(T)
}

// New returns an area of the kind with every field zero.
func (k *Kind) New() Area { return reflect.New(k.structure).Interface().(Area) }

var registry = struct {
	sync.RWMutex
	kinds map[string]*Kind
}{kinds: map[string]*Kind{}}

// Register makes the struct A available to scenarios as `kind: name`. Call it from an init function.
// It panics if the name is taken or a tag does not fit its field.
func Register[A any, P interface {
	*A
	Area
}](name, doc string) {
	structure := reflect.TypeFor[A]()
	kind := &Kind{
		Name: name, Doc: doc, Params: param.Fields(structure), structure: structure,
		Inputs: members[engine.Input](structure, "port"), Outputs: members[engine.Output](structure, "port"),
		Measures: members[*Measure](structure, "measure"), States: members[State](structure, "state"),
	}
	for _, f := range reflect.VisibleFields(structure) {
		lasting := is[State](f) || !isTrialState(f) && !isDerived(f)
		if !declared[engine.Port](f, "port") || !declared[*Measure](f, "measure") || lasting && !declared[State](f, "state") {
			panic(fmt.Sprintf("areas: %s.%s: a port, measure or state is an exported field with the tag of that name", name, f.Name))
		}
	}
	kind.sortFields(structure, nil)
	registry.Lock()
	defer registry.Unlock()
	if registry.kinds[name] != nil {
		panic("areas: the kind " + name + " is registered twice")
	}
	registry.kinds[name] = kind
}

func is[T any](f reflect.StructField) bool {
	return reflect.PointerTo(f.Type).AssignableTo(reflect.TypeFor[T]())
}

// declared reports whether f has the tag exactly if it is a T, and is then exported.
func declared[T any](f reflect.StructField, tag string) bool {
	tagged := f.Tag.Get(tag) != ""
	return f.Anonymous || tagged == is[T](f) && (!tagged || f.IsExported())
}

func members[T any](structure reflect.Type, tag string) []Member[T] {
	var found []Member[T]
	for _, f := range reflect.VisibleFields(structure) {
		if name := f.Tag.Get(tag); name != "" && is[T](f) {
			found = append(found, Member[T]{name, f.Tag.Get("doc"), f.Index, f.Tag})
		}
	}
	return found
}

// Lookup returns the kind of that name, or nil.
func Lookup(name string) *Kind {
	registry.RLock()
	defer registry.RUnlock()
	return registry.kinds[name]
}

// Names lists the registered kinds in alphabetical order.
func Names() []string {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Sorted(maps.Keys(registry.kinds))
}
