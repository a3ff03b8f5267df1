package experiment

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// design says how the trials of a phase differ from each other.
type design struct {
	// timed is the phase as it runs, if that is the same in every trial.
	timed *scenarios.Phase
	// drawn are the variables under vary, in the order of their names.
	drawn []drawnVariable
	bound []boundValue
	// labels are those of the set, for a task to draw its foils from.
	labels []string
}

type drawnVariable struct {
	*language.Variable
	// whole says that some use of it takes only whole numbers.
	whole bool
}

// boundValue is a binding with the source of its values in one phase.
type boundValue struct {
	*language.Binding
	// cells has a value for each row of the list, or is nil. drawn is a place among the drawn variables, or −1.
	cells []reflect.Value
	drawn int
	// set is for a binding within the phase, or within a set's degradations.
	set language.Setter
}

type cellsKey struct {
	list    *language.List
	unit    language.Unit
	binding string
}

// layOut fills in a phase's design.
func (p *Plan) layOut(variant *variantPlan, phase *phasePlan) error {
	variables := variant.read().Variables(phase.Name)
	for _, v := range variables {
		if v.Distribution != nil {
			phase.drawn = append(phase.drawn, drawnVariable{Variable: v})
		}
	}
	for _, b := range variant.read().Bindings() {
		bound, applies := variant.boundIn(phase, b)
		if !applies {
			continue
		}
		if err := p.findValues(&bound, phase, variables); err != nil {
			return variant.Blame(err, b.Path...)
		}
		phase.bound = append(phase.bound, bound)
	}
	for _, v := range phase.drawn {
		if !slices.ContainsFunc(phase.bound, func(b boundValue) bool { return b.Variable == v.Name }) {
			p.warn([]string{fmt.Sprintf("protocol.%s.vary.%s changes nothing, since no value that the phase uses is $%[2]s", phase.Name, v.Name)})
		}
	}
	for _, v := range variables {
		if slices.Contains(p.layout.Swept, "params."+v.Name) && (v.List == nil || !v.List.HasEmptyCell(v.Column)) {
			p.warn([]string{fmt.Sprintf("the sweep of params.%s changes nothing in the phase %s, which gives each trial its own $%[1]s", v.Name, phase.Name)})
		}
	}
	phase.labels = labelsOf(phase.set)
	if slices.ContainsFunc(phase.bound, func(b boundValue) bool { return b.Path[0] == "protocol" }) {
		return nil
	}
	timed, err := language.Timed(*phase.Phase)
	phase.timed = &timed
	return variant.Blame(err, "protocol", phase.Name)
}

// boundIn reports whether a binding matters to a phase.
func (v *variantPlan) boundIn(phase *phasePlan, b *language.Binding) (bound boundValue, applies bool) {
	bound = boundValue{Binding: b, drawn: -1}
	switch b.Path[0] {
	case "protocol":
		name, keys := v.read().InPhase(b)
		if name != phase.Name {
			return bound, false
		}
		bound.set = language.SetterFor(reflect.ValueOf(phase.Phase).Elem(), keys)
	case "stimuli":
		bound.set = language.SetterFor(reflect.ValueOf(v.Stimuli[b.Path[1]].Degradations), b.Path[2:])
		return bound, slices.ContainsFunc(phase.setNames(), func(shown string) bool { return v.comesThrough(shown, b.Path[1]) })
	}
	return bound, true
}

func (p *phasePlan) setNames() (names []string) {
	if p.Show != nil {
		names = append(names, *p.Show)
	}
	if p.RSVP != nil {
		names = append(names, p.RSVP.Show)
	}
	for _, c := range p.With {
		names = append(names, c.Show)
	}
	return names
}

// comesThrough reports whether another set's degradations spoil some part of a set's stimuli.
func (v *variantPlan) comesThrough(name, other string) bool {
	set := v.Stimuli[name]
	return name == other || set.Of != nil && v.comesThrough(*set.Of, other) ||
		set.Scene != nil && set.Scene.Among != nil && v.comesThrough(*set.Scene.Among, other)
}

func (p *Plan) findValues(bound *boundValue, phase *phasePlan, variables []*language.Variable) (err error) {
	i := slices.IndexFunc(variables, func(v *language.Variable) bool { return v.Name == bound.Variable })
	switch {
	case i >= 0 && variables[i].List != nil:
		bound.cells, err = p.cellsOf(variables[i], bound.Binding)
	case i >= 0:
		bound.drawn = slices.IndexFunc(phase.drawn, func(v drawnVariable) bool { return v.Name == bound.Variable })
		phase.drawn[bound.drawn].whole = phase.drawn[bound.drawn].whole || bound.IsWhole()
	case !bound.Usual.IsValid() && (bound.set != nil || phase.Learn == scenarios.Frozen):
		err = param.Errorf("", "the phase %s needs $%s, and does not give it; add it to that phase's list or vary, or to params", phase.Name, bound.Variable)
	}
	return err
}

func (p *Plan) cellsOf(v *language.Variable, b *language.Binding) ([]reflect.Value, error) {
	key := cellsKey{v.List, *cmp.Or(v.Unit, new(language.Unit)), b.String()}
	if p.cells[key] != nil {
		return p.cells[key], nil
	}
	cells, byText := make([]reflect.Value, len(v.List.Rows)), map[string]reflect.Value{}
	for row := range cells {
		text := v.List.Rows[row].Cells[v.Column]
		if !byText[text].IsValid() {
			value, err := v.Cell(b, row)
			if err != nil {
				return nil, err
			}
			byText[text] = value
		}
		cells[row] = byText[text]
	}
	p.cells[key] = cells
	return cells, nil
}
