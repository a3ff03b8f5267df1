// Package wiring joins a variant's areas into a network, and runs trials on it.
package wiring

import (
	"errors"
	"maps"
	"reflect"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// Network is a variant's areas, wired. It runs one trial at a time; each worker has its own.
type Network struct {
	variant   *language.Variant
	sim       *engine.Sim
	screen    *screen
	instances []*instance // In the order of their names.
	inputs    map[string]engine.Input
	outputs   map[string]engine.Output
	states    map[string]areas.State
	// routes has each by its link and its end.
	routes  map[[2]string]engine.Route
	windows []*windows
	// blind has the order of each link that shuffles its cells.
	blind   []*shuffle
	answers answers
	doubts  []string
	started func() error // See Pauses.
	setters map[*language.Binding]func(reflect.Value) error
}

// New builds a network that has learned nothing. A *param.Error has its key from the top of the scenario.
func New(v *language.Variant) (*Network, error) {
	n := &Network{
		variant: v, sim: engine.New(), screen: new(screen),
		inputs: map[string]engine.Input{}, outputs: map[string]engine.Output{}, states: map[string]areas.State{},
		routes: map[[2]string]engine.Route{},
	}
	var failures []error
	for _, name := range v.AreaNames() {
		failures = append(failures, under("areas."+name, n.addArea(name)))
	}
	if err := errors.Join(failures...); err != nil {
		return nil, err
	}
	for _, i := range n.instances {
		failures = append(failures, under("areas."+i.Name(), n.prepare(i)))
	}
	if err := errors.Join(failures...); err != nil {
		return nil, err
	}
	n.hearAnswers()
	if err := n.addLinks(); err != nil {
		return nil, err
	}
	if err := n.fits(); err != nil {
		return nil, err
	}
	err := n.sim.Begin(0)
	if loop, ok := errors.AsType[*engine.LoopError](err); ok {
		err = param.Errorf("links."+loop.Links[0], "%v", loop)
	}
	return n, err
}

func (n *Network) addArea(name string) error {
	area, declaration, err := n.variant.NewArea(name)
	if err != nil {
		return err
	}
	var ports []engine.Port
	for _, in := range declaration.Inputs {
		n.inputs[name+"."+in.Name] = in.Value
		ports = append(ports, in.Value)
	}
	for _, out := range declaration.Outputs {
		n.outputs[name+"."+out.Name] = out.Value
		ports = append(ports, out.Value)
	}
	for _, state := range declaration.States {
		n.states[name+"."+state.Name] = state.Value
	}
	i := &instance{variant: n.variant, area: area, declaration: declaration}
	i.Node = n.sim.Add(name, i, ports, n.addWindows("areas", name, n.variant.Areas[name].Off)...)
	i.Lasting = engine.Seed(n.variant.Seed).For("areas").For(name)
	i.Brain = &areas.Brain{States: n.states}
	n.instances = append(n.instances, i)
	return nil
}

func (n *Network) prepare(i *instance) error {
	if err := n.settleShape(i); err != nil {
		return err
	}
	return i.prepare()
}

// under places an error at a dotted path, which a *param.Error continues with its key.
func under(path string, err error) error {
	if err == nil {
		return nil
	}
	if ofSet, ok := errors.AsType[*language.ListingError](err); ok {
		return ofSet.Err
	}
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		return blamed.Under(path)
	}
	return param.Errorf(path, "%v", err)
}

// SetWorkers says how many goroutines the areas may use within a trial. No result depends on it.
func (n *Network) SetWorkers(workers int) { n.sim.Workers = workers }

// KeepCauses has the causes of each later trial's events kept in c.
func (n *Network) KeepCauses(c *engine.Causes) { n.sim.KeepCauses(c) }

func (n *Network) instance(name string) *instance {
	for _, i := range n.instances {
		if i.Name() == name {
			return i
		}
	}
	return new(instance)
}

// Area returns the area of that name, or nil.
func (n *Network) Area(name string) areas.Area { return n.instance(name).area }

// Declaration returns that of an area, or nil.
func (n *Network) Declaration(area string) *areas.Declaration { return n.instance(area).declaration }

// Outputs returns the output ports by their names, area.port.
func (n *Network) Outputs() map[string]engine.Output { return maps.Clone(n.outputs) }

// States returns what the areas learn or carry, by name: area.state.
func (n *Network) States() map[string]areas.State { return maps.Clone(n.states) }

// Sizes lists the sizes at which pictures are shown in grey.
func (n *Network) Sizes() []stimuli.Size { return n.sizes(false) }

// ColourSizes lists those at which they are shown in colour.
func (n *Network) ColourSizes() []stimuli.Size { return n.sizes(true) }

func (n *Network) sizes(inColour bool) (sizes []stimuli.Size) {
	for _, view := range n.screen.views {
		if view.inColour == inColour {
			sizes = append(sizes, view.size)
		}
	}
	return sizes
}

// Doubts lists the areas' warnings, each after its area's name, and then those about links.
func (n *Network) Doubts() (all []string) {
	for _, i := range n.instances {
		for _, warning := range i.declaration.Warnings {
			all = append(all, i.Name()+": "+warning)
		}
	}
	return append(all, n.doubts...)
}
