package experiment

import (
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// workSoFar adds up the areas' measures of work.
func (w *worker) workSoFar() (sum areas.Measure) {
	for i, m := range w.measures {
		if m == nil || !strings.HasSuffix(w.recording.layout.Measures[i], results.WorkMeasure) {
			continue
		}
		if work, counted := m.Value(); counted {
			sum.Add(work)
		}
	}
	return sum
}

// storedAtStart is what the areas had stored when a phase began. It must be asked before each trial.
func (w *worker) storedAtStart(phase *phasePlan) results.Cost {
	if w.storedIn != phase {
		w.storedIn = phase
		w.stored = w.countStored()
	}
	return w.stored
}

func (w *worker) countStored() (stored results.Cost) {
	for _, name := range w.variant.AreaNames() {
		declaration := w.network.Declaration(name)
		if declaration.StoredViews != nil {
			stored.Views.Add(float64(declaration.StoredViews()))
		}
		for _, state := range declaration.States {
			if port := declaration.OnlyFor[state.Name]; port == "" || w.isLinked(name+"."+port) {
				stored.Numbers.Add(float64(numbersIn(reflect.ValueOf(state.Value.Value()))))
			}
		}
	}
	return stored
}

func (w *worker) isLinked(port string) bool {
	for _, link := range w.variant.Links {
		if link.Enabled && (link.From == port || slices.Contains(link.To, port)) {
			return true
		}
	}
	return false
}

// numbersIn counts those that a brain would save.
func numbersIn(v reflect.Value) (count int) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return numbersIn(v.Elem())
	case reflect.Struct:
		for field, value := range v.Fields() {
			if (field.IsExported() || field.Anonymous) && field.Tag.Get("json") != "-" {
				count += numbersIn(value)
			}
		}
	case reflect.Slice, reflect.Array, reflect.Map:
		if isNumber(v.Type().Elem().Kind()) {
			return v.Len()
		}
		for _, element := range v.Seq2() {
			count += numbersIn(element)
		}
	default:
		if isNumber(v.Kind()) {
			return 1
		}
	}
	return count
}

func isNumber(kind reflect.Kind) bool { return reflect.Int <= kind && kind <= reflect.Float64 }
