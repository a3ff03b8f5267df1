package areas

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Declaration is all that the runtime knows of one area. It begins as what the area's tags say, and Declare adds to it.
type Declaration struct {
	// ViewWidth and ViewHeight, unless 0, are the size at which the area wants stimuli. Pictures are then resized
	// once, not once a trial, and are degraded at that size.
	ViewWidth, ViewHeight int
	// SpikeShape, unless zero, is that of all the area's spikes. Synapses from it are then checked at load.
	SpikeShape Shape
	// Numbers describes, by their names, outputs of plain numbers. Links from them are then checked at load.
	Numbers map[string]Numbers
	// Several says, by an input's name, how the signals of several links combine there. Two links into any other input get
	// a warning. Levels has the outputs whose signals hold until the next; see engine.Link. OnlyFor has, by a state's name,
	// a port without a link on which the state is of no use, and does not count as stored. The tags several, level and
	// only_for fill in these three.
	Several, OnlyFor map[string]string
	Levels           map[string]bool
	// Borrows has the inputs of which the area keeps nothing beyond the Act in which it arrives, so that links of numbers may
	// use their memory again. An empty Values there withdraws the link's numbers. The tag borrows fills it in.
	Borrows map[string]bool
	// Shapes is called once, before Prepare. It returns those of the outputs that SpikeShape and Numbers leave out, if it
	// knows them, and may still change these two.
	Shapes func(Surroundings) (map[string]Shape, error)
	// Fits says, by an input's name, what else the area takes there than the input's signal does. It is called at load,
	// with a shape as Readable gets it, and returns in a few words what is wanted in its place, or nothing if it fits.
	Fits map[string]func(Shape, Surroundings) (wanted string)
	// StoredViews counts the pictures that the area has stored.
	StoredViews func() int
	// Cycle, unless it is 0, says that the area samples the screen in cycles that are locked to the trial's start. Its key
	// phase must then offer to draw them. A scenario whose results depend on the locking gets a warning.
	Cycle engine.Time
	// Sensitivity is by default that of an area that senses all times.
	Sensitivity Sensitivity
	// Knows is for an answering area that knows only some labels. For any other, the right answer is Novel.
	Knows func(label string) bool
	// FollowsTasks says that the area answers as Trial.Task asks.
	FollowsTasks bool
	// AnswersBy, unless it is 0, is how long after the onset its last answer may come. A shorter trial gets a warning.
	AnswersBy engine.Time
	// Bytes estimates what Start will allocate: once for all workers, and for each. A network that would not fit in
	// memory is refused at load.
	Bytes func() (shared, each float64)
	// Volume is how many numbers or spikes an output is all but sure to send in a trial of a duration, or 0 if that is
	// not known. A recording that would pass its limit is refused at load.
	Volume func(port string, duration engine.Time) float64
	// Restored is called when a saved trial's state has been put back, to bring derived fields into line with it.
	Restored func(t *Trial) error

	// NewSynapses and Project are for an area that delivers what its links carry by itself, as each link's `synapses`
	// key says. NewSynapses returns a pointer to an empty struct whose tags declare the keys under that one.
	NewSynapses func() param.Checker
	// Project is called after Prepare for each link that ends at the area, in the order of their names. A nil route
	// leaves the link an ordinary one. The key of a *param.Error starts from the link. Project is also called just to
	// check a scenario, so heavy work should wait for Start.
	Project func(Projection) (engine.Route, error)

	// These are filled by the tags and by the methods.
	Params   []Parameter
	Inputs   []Named[engine.Input]
	Outputs  []Named[engine.Output]
	Measures []Named[*Measure]
	States   []Named[State]
	Warnings []string
	// TrialState has a pointer to each part of it. Undeclared names the fields that have no tag.
	TrialState []any
	Undeclared []string

	fill func(Parameter)
}

// Parameter is a declared parameter, with a pointer to its value.
type Parameter struct {
	param.Field
	Value any
}

// Named is a port, a measure or a state of one area.
type Named[T any] struct {
	Name, Doc string
	Value     T
}

// Parameter declares a key of the area, and fills in its value at once. The field needs no Type and no Index. If the
// scenario is at fault, the value stays as it was and the area is not prepared.
func (d *Declaration) Parameter(f param.Field, pointer any) {
	f.Type = reflect.TypeOf(pointer).Elem()
	d.Params = append(d.Params, Parameter{f, pointer})
	d.fill(Parameter{f, pointer})
}

// Input declares a port.
func (d *Declaration) Input(name, doc string, port engine.Input) {
	d.Inputs = append(d.Inputs, Named[engine.Input]{name, doc, port})
}

// Output declares a port.
func (d *Declaration) Output(name, doc string, port engine.Output) {
	d.Outputs = append(d.Outputs, Named[engine.Output]{name, doc, port})
}

// Measure declares a column of trials.csv.
func (d *Declaration) Measure(name, doc string, measure *Measure) {
	d.Measures = append(d.Measures, Named[*Measure]{name, doc, measure})
}

// State declares a Learned or a Carried.
func (d *Declaration) State(name string, state State) {
	d.States = append(d.States, Named[State]{Name: name, Value: state})
}

// Warn says that the parameters are valid, and yet outside the range that the model is meant for. The run goes on.
func (d *Declaration) Warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// Declare is for the runtime. It takes an area of the kind whose tagged parameters are filled in, and a function that
// fills in any other. The declaration is whole even if there is an error.
func (k *Kind) Declare(area Area, fill func(Parameter)) (*Declaration, error) {
	d := &Declaration{
		Sensitivity: Sensitivity{Exposure: engine.Forever, Interval: engine.Forever}, Numbers: map[string]Numbers{}, fill: fill,
		Inputs: named(k.Inputs, area), Outputs: named(k.Outputs, area), Measures: named(k.Measures, area), States: named(k.States, area),
	}
	d.Several = tagsOf(k.Inputs, "several")
	d.OnlyFor = tagsOf(k.States, "only_for")
	d.Levels = tagged(k.Outputs, "level")
	d.Borrows = tagged(k.Inputs, "borrows")
	d.Fits = map[string]func(Shape, Surroundings) string{}
	structure := reflect.ValueOf(area).Elem()
	d.Params = slices.Grow(d.Params, len(k.Params))
	for _, f := range k.Params {
		d.Params = append(d.Params, Parameter{f, structure.FieldByIndex(f.Index).Addr().Interface()})
	}
	for _, f := range k.trialState {
		// Reflection would not hand out an unexported field.
		d.TrialState = append(d.TrialState, reflect.NewAt(f.Type, structure.FieldByIndex(f.Index).Addr().UnsafePointer()).Interface())
	}
	d.Undeclared = slices.Clone(k.undeclared)
	d.declareDeprecated(area)
	declarer, ok := area.(Declarer)
	if !ok {
		return d, nil
	}
	if err := declarer.Declare(d); err != nil {
		return d, err
	}
	return d, d.checkNames()
}

func named[T any](members []Member[T], area Area) (all []Named[T]) {
	all = slices.Grow(all, len(members))
	for _, m := range members {
		all = append(all, Named[T]{m.Name, m.Doc, m.Of(area)})
	}
	return all
}

// tagsOf has a tag's value for each member that has one.
func tagsOf[T any](members []Member[T], tag string) map[string]string {
	values := map[string]string{}
	for _, m := range members {
		if value := m.tag.Get(tag); value != "" {
			values[m.Name] = value
		}
	}
	return values
}

func tagged[T any](members []Member[T], tag string) map[string]bool {
	names := map[string]bool{}
	for name, value := range tagsOf(members, tag) {
		names[name] = value == "true"
	}
	return names
}

func isTrialState(f reflect.StructField) bool { return f.Tag.Get("state") == "trial" && !is[State](f) }

func isDerived(f reflect.StructField) bool { return f.Tag.Get("state") == "derived" && !is[State](f) }

// sortFields finds the trial state of a kind's struct, and its fields without a tag. Embedded structs count as part of it.
func (k *Kind) sortFields(structure reflect.Type, within []int) {
	for f := range structure.Fields() {
		f.Index = slices.Concat(within, f.Index)
		tagged := slices.ContainsFunc([]string{"key", "port", "measure", "state"}, func(tag string) bool { return f.Tag.Get(tag) != "" })
		switch {
		case isTrialState(f):
			k.trialState = append(k.trialState, f)
		case tagged:
		case f.Anonymous && f.Type.Kind() == reflect.Struct:
			k.sortFields(f.Type, f.Index)
		default:
			k.undeclared = append(k.undeclared, f.Name)
		}
	}
}

// checkNames refuses what a dotted path could not tell apart.
func (d *Declaration) checkNames() error {
	keys := append(make([]string, 0, 2+len(d.Params)), "kind", "off")
	for _, p := range d.Params {
		keys = append(keys, p.Key)
	}
	for _, names := range [][]string{keys, namesOf(d.Inputs), namesOf(d.Outputs), namesOf(d.Measures), namesOf(d.States)} {
		for i, name := range names {
			if name == "" || strings.Contains(name, ".") || slices.Contains(names[:i], name) {
				return param.Errorf("", "it declares the name %q, which is empty, taken or has a dot; choose another", name)
			}
		}
	}
	return nil
}

func namesOf[T any](all []Named[T]) []string {
	names := make([]string, 0, len(all))
	for _, each := range all {
		names = append(names, each.Name)
	}
	return names
}
