package wiring

import (
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

func (n *Network) addLinks() error {
	type connection struct {
		from engine.Output
		to   engine.Input
		link engine.Link
	}
	var connections []connection
	for _, name := range slices.Sorted(maps.Keys(n.variant.Links)) {
		l := n.variant.Links[name]
		for i := 0; i < len(l.To) && l.Enabled; i++ {
			from, to := n.outputs[l.From], n.inputs[l.To[i]]
			route, err := n.route(name, l.To[i])
			if err != nil {
				return err
			}
			link := engine.Link{Name: name, Delay: l.Delay, Off: windows(l.Off), Route: route, Level: n.isLevel(l.From)}
			if l.From == language.StimulusPort {
				from = n.screen.portFor(to, n.Declaration(language.AreaOf(l.To[i])))
				if bits := &n.screen.bits; from != bits && bits.Signal().AssignableTo(to.Signal()) {
					connections = append(connections, connection{bits, to, link})
				}
			}
			connections = append(connections, connection{from, to, link})
		}
	}
	n.screen.Node = n.sim.Add(language.StimulusPort, n.screen, n.screen.ports())
	for _, c := range connections {
		if err := engine.Connect(c.from, c.to, c.link); err != nil {
			return param.Errorf("links."+c.link.Name, "%v", err)
		}
	}
	return nil
}

func (n *Network) isLevel(output string) bool {
	area, port, _ := strings.Cut(output, ".")
	return output == language.StimulusPort || n.Declaration(area).Levels[port]
}

// route asks the area at one end of a link how it delivers the link's signals. It is nil for most areas.
func (n *Network) route(name, to string) (engine.Route, error) {
	receiver := n.Declaration(language.AreaOf(to))
	if receiver.Project == nil {
		return nil, nil
	}
	l := n.variant.Links[name]
	p := areas.Projection{
		Link: name, To: to, Delay: l.Delay, Synapses: n.variant.Synapses(name, receiver),
		Recurrent: language.AreaOf(l.From) == language.AreaOf(to), Seed: engine.Seed(n.variant.Seed).For("links").For(name).For(to),
	}
	p.Output = strings.TrimPrefix(l.From, language.AreaOf(l.From)+".")
	if sender := n.Declaration(language.AreaOf(l.From)); sender != nil {
		p.Source = sender.SpikeShape
		p.Numbers = sender.Numbers[p.Output]
	}
	route, err := receiver.Project(p)
	return route, under("links."+name, err)
}

func windows(declared []language.Window) []engine.Window {
	var spans []engine.Window
	for _, w := range declared {
		span := engine.Window{From: w.From, Until: engine.Forever}
		if w.For != nil {
			span.Until = w.From + *w.For
		} else if w.Until != nil {
			span.Until = *w.Until
		}
		spans = append(spans, span)
	}
	return spans
}
