package wiring

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// instance lets the engine run an area.
type instance struct {
	areas.Trial
	variant     *language.Variant
	area        areas.Area
	declaration *areas.Declaration
	waker       areas.Waker // The area, if it is one.
	shapes      shapes
	// resets bring the area's trial state back to how a trial finds it.
	resets []func()
}

func (i *instance) prepare() error {
	i.waker, _ = i.area.(areas.Waker)
	if preparer, ok := i.area.(areas.Preparer); ok {
		if err := preparer.Prepare(); err != nil {
			return err
		}
	}
	i.declareDeprecated()
	return nil
}

func (i *instance) reset() {
	if i.resets == nil { // A network that is only checked never needs them.
		for _, pointer := range i.declaration.TrialState {
			i.resets = appendResets(i.resets, reflect.ValueOf(pointer).Elem(), i.Node)
		}
	}
	for _, measure := range i.declaration.Measures {
		*measure.Value = areas.Measure{}
	}
	for _, reset := range i.resets {
		reset()
	}
}

func (i *instance) Act() error { return i.locate(i.area.Act(&i.Trial)) }

func (i *instance) Wake(tag int) error {
	if i.waker == nil {
		return errors.New("it set a timer, but has no Wake method")
	}
	return i.locate(i.waker.Wake(&i.Trial, tag))
}

// locate turns an area's complaint about its parameters into bad input.
func (i *instance) locate(err error) error {
	if err == nil {
		return nil
	}
	if _, ok := errors.AsType[*param.Error](err); ok {
		return i.variant.Blame(err, "areas", i.Name())
	}
	return err
}

// each calls a method of every area that has it.
func each[T any](n *Network, call func(T, *areas.Trial) error) error {
	for _, i := range n.instances {
		if area, ok := i.area.(T); ok {
			if err := call(area, &i.Trial); err != nil {
				return fmt.Errorf("%s: %w", i.Name(), i.locate(err))
			}
		}
	}
	return nil
}
