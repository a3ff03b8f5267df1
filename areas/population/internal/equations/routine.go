package equations

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
)

// The slots of the uniforms.
const (
	// TimeUniform is t, in seconds, and StepUniform the number of the step that begins then.
	TimeUniform = iota
	StepUniform
	// FirstScale is that of the first of a population's Decays.
	FirstScale
	Uniforms      = FirstScale + mostDecays
	unusedUniform = Uniforms
)

// Routine is a program, with what one needs to know to run it on rows that are gathered from here and there.
type Routine struct {
	*vector.Program
	vector.Uses
	Writes []Write
}

// Write is a column that a routine changes.
type Write struct {
	Slot int
	// Adds says that the program stores not the new value, but what to add. Nothing else that it does depends on the
	// column, so several rows may add to one place.
	Adds bool
	// Fixed, unless it is nil, is what the program would store in every row.
	Fixed *float64
}

// compile makes a routine that stores values in place, and leaves out those that are unchanged. It marks the rows in
// which one of them is not finite.
func compile(g *vector.Graph, stores []vector.Store) (*Routine, error) {
	return compileAdding(g, stores, 0)
}

// compileAdding turns into additions what it can of the stores to the slots below one.
func compileAdding(g *vector.Graph, stores []vector.Store, below int) (*Routine, error) {
	stores = withoutUnchanged(g, stores)
	adds := make([]bool, len(stores))
	for i, s := range stores {
		if change := addition(g, stores, i); change != 0 && s.Slot < below {
			stores[i].Value = change
			adds[i] = true
		}
	}
	r, err := newRoutine(g, stores, anyNotFinite(g, stores))
	for i := range r.Writes {
		r.Writes[i].Adds = adds[i]
	}
	return r, err
}

func withoutUnchanged(g *vector.Graph, stores []vector.Store) []vector.Store {
	return slices.DeleteFunc(stores, func(s vector.Store) bool { return s.Value == g.Column(s.Slot) })
}

// anyNotFinite tests only the sum, which is finite unless some value is past Huge.
func anyNotFinite(g *vector.Graph, stores []vector.Store) vector.Value {
	sum := g.Constant(0)
	for _, s := range stores {
		sum = g.Add(sum, s.Value)
	}
	return g.NotFinite(sum)
}

func newRoutine(g *vector.Graph, stores []vector.Store, mark vector.Value) (*Routine, error) {
	r := &Routine{Program: g.Compile(stores, mark)}
	r.Uses = r.Program.Uses()
	for _, s := range stores {
		w := Write{Slot: s.Slot}
		if x, isConstant := g.Number(s.Value); isConstant {
			w.Fixed = &x
		}
		r.Writes = append(r.Writes, w)
	}
	if r.Operations > mostOperations {
		return r, param.Errorf("equations", "they come to over %d operations in a step; simplify them, or use the method euler", mostOperations)
	}
	return r, nil
}

// addition is what a store adds to its column, or 0 if there is more to it than that.
func addition(g *vector.Graph, stores []vector.Store, i int) vector.Value {
	slope, change, ok := g.Linear(stores[i].Value, g.Column(stores[i].Slot))
	if !ok || slope != g.Constant(1) {
		return 0
	}
	var others []vector.Value
	for _, s := range slices.Concat(stores[:i], stores[i+1:]) {
		others = append(others, s.Value)
	}
	if slices.Contains(g.Uses(others...).Columns, stores[i].Slot) {
		return 0
	}
	return change
}

func storesOf(values []vector.Value, firstSlot int) (stores []vector.Store) {
	for k, v := range values {
		stores = append(stores, vector.Store{Slot: firstSlot + k, Value: v})
	}
	return stores
}

func columnsFrom(g *vector.Graph, firstSlot, count int) (values []vector.Value) {
	for k := range count {
		values = append(values, g.Column(firstSlot+k))
	}
	return values
}
