package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// Network is a cell's areas, wired. It runs one trial at a time; each worker has its own.
type Network struct {
	cell      *Cell
	sim       *engine.Sim
	screen    *screen
	instances []*instance // In the order of Cell.AreaNames.
	inputs    map[string]engine.Input
	outputs   map[string]engine.Output
	started   func() error // See Pauses.
}

// instance lets the engine run an area.
type instance struct {
	areas.Trial
	cell     *Cell
	kind     *areas.Kind
	area     areas.Area
	waker    areas.Waker // The area, if it is one.
	measures []*areas.Measure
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
		return i.cell.Blame(err, "areas", i.Name())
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

// Wire builds a network that has learned nothing.
func (c *Cell) Wire() (*Network, error) {
	n, err := c.wire()
	return n, c.Blame(err)
}

func (c *Cell) wire() (*Network, error) {
	n := &Network{cell: c, sim: engine.New(), screen: new(screen), inputs: map[string]engine.Input{}, outputs: map[string]engine.Output{}}
	var failures []error
	for _, name := range c.AreaNames() {
		failures = append(failures, n.addArea(name))
	}
	if err := errors.Join(failures...); err != nil {
		return nil, err
	}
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
	declared, kind := n.cell.Areas[name], n.cell.Kind(name)
	i := &instance{cell: n.cell, kind: kind, area: kind.New()}
	reflect.ValueOf(i.area).Elem().Set(reflect.ValueOf(declared.prototype).Elem())
	i.waker, _ = i.area.(areas.Waker)
	var ports []engine.Port
	for _, in := range kind.Inputs {
		n.inputs[name+"."+in.Name], ports = in.Of(i.area), append(ports, in.Of(i.area))
	}
	for _, out := range kind.Outputs {
		n.outputs[name+"."+out.Name], ports = out.Of(i.area), append(ports, out.Of(i.area))
	}
	for _, measure := range kind.Measures {
		i.measures = append(i.measures, measure.Of(i.area))
	}
	i.Node = n.sim.Add(name, i, ports, windows(declared.Off)...)
	n.instances = append(n.instances, i)
	if preparer, ok := i.area.(areas.Preparer); ok {
		return under("areas."+name, preparer.Prepare())
	}
	return nil
}

// under places an error at a dotted path, which a *param.Error continues with its key.
func under(path string, err error) error {
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		return param.Errorf(path+"."+blamed.Key, "%s", blamed.Message)
	} else if err != nil {
		return param.Errorf(path, "%v", err)
	}
	return nil
}

func (n *Network) addLinks() error {
	type connection struct {
		from engine.Output
		to   engine.Input
		link engine.Link
	}
	var connections []connection
	for _, name := range slices.Sorted(maps.Keys(n.cell.Links)) {
		l := n.cell.Links[name]
		for i := 0; i < len(l.To) && l.Enabled; i++ {
			from, to := n.outputs[l.From], n.inputs[l.To[i]]
			route, err := n.route(name, l.To[i])
			if err != nil {
				return err
			}
			link := engine.Link{Name: name, Delay: l.Delay, Off: windows(l.Off), Route: route}
			if l.From == stimulusPort {
				from = n.screen.portFor(to, n.Area(areaOf(l.To[i])))
				if bits := &n.screen.bits; from != bits && bits.Signal().AssignableTo(to.Signal()) {
					connections = append(connections, connection{bits, to, link})
				}
			}
			connections = append(connections, connection{from, to, link})
		}
	}
	n.screen.Node = n.sim.Add(stimulusPort, n.screen, n.screen.ports())
	for _, c := range connections {
		if err := engine.Connect(c.from, c.to, c.link); err != nil {
			return param.Errorf("links."+c.link.Name, "%v", err)
		}
	}
	return nil
}

// SetWorkers says how many goroutines the areas may use within a trial. No result depends on it.
func (n *Network) SetWorkers(workers int) { n.sim.Workers = workers }

// Area returns the area of that name, or nil.
func (n *Network) Area(name string) areas.Area {
	if at := slices.IndexFunc(n.instances, func(i *instance) bool { return i.Name() == name }); at >= 0 {
		return n.instances[at].area
	}
	return nil
}

// Trace has the causes of each later trial's events kept in t.
func (n *Network) Trace(t *engine.Trace) { n.sim.Trace = t }

// Outputs returns the output ports by their names, area.port.
func (n *Network) Outputs() map[string]engine.Output { return maps.Clone(n.outputs) }

// Sizes lists the sizes at which pictures are shown.
func (n *Network) Sizes() []stimuli.Size {
	var sizes []stimuli.Size
	for _, view := range n.screen.views {
		sizes = append(sizes, view.size)
	}
	return sizes
}

// Run runs one trial of a phase, and returns when it ended. Shown holds the scored stimulus and then one for each
// companion; it is empty if the phase shows nothing.
func (n *Network) Run(phase *Phase, shown []stimuli.Stimulus, seed engine.Seed) (end engine.Time, err error) {
	n.sim.EventLimit, n.sim.AlwaysOn = int64(phase.EventLimit), phase.Learn != Frozen
	if err := n.sim.Begin(seed); err != nil {
		return 0, err
	}
	n.screen.start(phase, shown, seed)
	until := engine.Forever
	if phase.Duration != nil {
		until = *phase.Duration
	}
	for _, i := range n.instances {
		i.Learning, i.Label, i.Until = phase.Learn != Frozen, "", until
		if phase.Learn == Labelled && len(shown) > 0 {
			i.Label = shown[0].Label
		}
		for _, measure := range i.measures {
			*measure = areas.Measure{}
		}
	}
	if err := each(n, areas.Area.Start); err != nil {
		return 0, err
	}
	if n.started != nil {
		if err := n.started(); err != nil {
			return 0, err
		}
	}
	if err := n.sim.Run(until); err != nil {
		if route, ok := errors.AsType[*engine.RouteError](err); ok && errors.As(route, new(*param.Error)) {
			err = n.cell.Blame(route.Err, "links", route.Link)
		}
		if runaway, ok := errors.AsType[*engine.RunawayError](err); ok && !runaway.Pending {
			err = fmt.Errorf("%w; if that is meant, raise protocol.%s.event_limit", err, phase.Name)
		}
		return 0, err
	}
	if err = each(n, areas.Finisher.Finish); err == nil && len(shown) > 0 {
		err = each(n, func(area areas.Scorer, t *areas.Trial) error { return area.Score(t, shown[0].Label) })
	}
	return n.screen.Now(), err
}

// Consolidate tells the areas that a spell of learning is over. See areas.Consolidator.
func (n *Network) Consolidate() error {
	return each(n, func(area areas.Consolidator, _ *areas.Trial) error { return area.Consolidate() })
}

// States returns what the areas learn or carry, by name: area.state.
func (n *Network) States() map[string]areas.State {
	states := map[string]areas.State{}
	for _, i := range n.instances {
		for _, state := range i.kind.States {
			states[i.Name()+"."+state.Name] = state.Of(i.area)
		}
	}
	return states
}
