package wiring

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// connection is one end of a link.
type connection struct {
	engine.Link
	declared language.Link
	// end is the input's name, area.port.
	end      string
	from     engine.Output
	to       engine.Input
	receiver *areas.Declaration
}

func portOf(name string) string { return strings.TrimPrefix(name, language.AreaOf(name)+".") }

func (n *Network) addLinks() error {
	var connections []*connection
	for _, name := range slices.Sorted(maps.Keys(n.variant.Links)) {
		if l := n.variant.Links[name]; l.Enabled {
			link := engine.Link{Name: name, Delay: l.Delay, Off: n.addWindows("links", name, l.Off)}
			for _, end := range l.To {
				connections = append(connections, n.connectionsOf(link, end)...)
			}
		}
	}
	n.screen.Node = n.sim.Add(language.StimulusPort, n.screen, n.screen.ports())
	for _, c := range connections {
		if err := n.connect(c); err != nil {
			return under("links."+c.Name, err)
		}
	}
	return nil
}

// connectionsOf has two where the screen may show an input either pictures or bits.
func (n *Network) connectionsOf(link engine.Link, end string) []*connection {
	declared := n.variant.Links[link.Name]
	c := connection{Link: link, declared: declared, end: end, from: n.outputs[declared.From], to: n.inputs[end], receiver: n.Declaration(language.AreaOf(end))}
	if declared.From != language.StimulusPort {
		c.Level = n.Declaration(language.AreaOf(declared.From)).Levels[portOf(declared.From)]
		return []*connection{&c}
	}
	c.Level = true
	c.from = n.screen.portFor(c.to, c.receiver)
	ofBits := c
	ofBits.from = &n.screen.bits
	takesBits := ofBits.from.Signal().AssignableTo(c.to.Signal())
	takesPictures := c.from.Signal().AssignableTo(c.to.Signal())
	if c.from != ofBits.from && (takesBits || !takesPictures) {
		return []*connection{&ofBits, &c}
	}
	return []*connection{&c}
}

func (n *Network) connect(c *connection) (err error) {
	if err := n.convert(c); err != nil {
		return err
	}
	c.Route, err = n.route(c)
	if err != nil {
		return err
	}
	if err := engine.Connect(c.from, c.to, c.Link); err != nil {
		return param.Errorf("", "%v", err)
	}
	return nil
}

// route asks the area at one end of a link how it delivers the link's signals. It is nil for most areas.
func (n *Network) route(c *connection) (engine.Route, error) {
	if c.receiver.Project == nil {
		return nil, nil
	}
	if route, asked := n.routes[[2]string{c.Name, c.end}]; asked { // The screen's pictures and bits share one.
		return route, nil
	}
	from := c.declared.From
	p := areas.Projection{
		Link: c.Name, To: c.end, Delay: c.Delay, Synapses: n.variant.Synapses(c.Name, c.receiver), Output: portOf(from),
		Plain:     c.from.Signal() == reflect.TypeFor[areas.Values](),
		Recurrent: language.AreaOf(from) == language.AreaOf(c.end), Seed: engine.Seed(n.variant.Seed).For("links").For(c.Name).For(c.end),
	}
	if sender := n.Declaration(language.AreaOf(from)); sender != nil {
		p.Source = sender.SpikeShape
		p.Numbers = sender.Numbers[p.Output]
	}
	route, err := c.receiver.Project(p)
	n.routes[[2]string{c.Name, c.end}] = route
	return route, err
}
