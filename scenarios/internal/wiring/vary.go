package wiring

import (
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// Setting is the value, in one trial, of an area's parameter or a link's delay.
type Setting struct {
	*language.Binding
	Value reflect.Value
}

// Vary is called between trials. A *param.Error has its key from the top of the scenario.
func Vary(n *Network, settings []Setting) error {
	for _, s := range settings {
		if err := n.setter(s.Binding)(s.Value); err != nil {
			return err
		}
	}
	for _, i := range n.instances {
		preparer, checks := i.area.(areas.Preparer)
		if checks && slices.ContainsFunc(settings, func(s Setting) bool { return s.Path[0] == "areas" && s.Path[1] == i.Name() }) {
			if err := preparer.Prepare(); err != nil {
				return under("areas."+i.Name(), err)
			}
		}
	}
	return nil
}

func (n *Network) setter(b *language.Binding) func(reflect.Value) error {
	if n.setters == nil {
		n.setters = map[*language.Binding]func(reflect.Value) error{}
	}
	if n.setters[b] == nil && b.Path[0] == "links" {
		n.setters[b] = n.delaySetter(b.Path[1])
	} else if n.setters[b] == nil {
		area := reflect.ValueOf(n.Area(b.Path[1])).Elem()
		set := language.SetterFor(area, b.Path[2:])
		n.setters[b] = func(value reflect.Value) error {
			set(area, value)
			return nil
		}
	}
	return n.setters[b]
}

func (n *Network) delaySetter(link string) func(reflect.Value) error {
	return func(value reflect.Value) error {
		if n.sim.SetDelay(link, engine.Time(value.Int())) != nil {
			return param.Errorf("links."+link+".delay", "a delay that varies must stay above 0, on a link without synapses; those can draw a delay each")
		}
		return nil
	}
}
