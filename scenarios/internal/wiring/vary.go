package wiring

import (
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// Setting is the value, in one trial, of an area's parameter, a link's delay, or a window of either.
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
		if checks && slices.ContainsFunc(settings, func(s Setting) bool { return s.Path[0] == "areas" && s.Path[1] == i.Name() && s.Path[2] != "off" }) {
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
	switch {
	case n.setters[b] != nil:
	case b.Path[2] == "off":
		n.setters[b] = func(reflect.Value) error { return nil }
		if w := n.windowsOf(b.Path[0], b.Path[1]); w != nil {
			n.setters[b] = setterOf(reflect.ValueOf(&w.declared).Elem(), b.Path[3:])
		}
	case b.Path[0] == "links":
		n.setters[b] = n.delaySetter(b.Path[1])
	default:
		n.setters[b] = setterOf(reflect.ValueOf(n.Area(b.Path[1])).Elem(), b.Path[2:])
	}
	return n.setters[b]
}

func setterOf(target reflect.Value, keys []string) func(reflect.Value) error {
	set := language.SetterFor(target, keys)
	return func(value reflect.Value) error {
		set(target, value)
		return nil
	}
}

func (n *Network) delaySetter(link string) func(reflect.Value) error {
	return func(value reflect.Value) error {
		if n.sim.SetDelay(link, engine.Time(value.Int())) != nil {
			return param.Errorf("links."+link+".delay", "a delay that varies must stay above 0, on a link without synapses; those can draw a delay each")
		}
		return nil
	}
}
