package scenarios

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// synapses decodes each link's `synapses` into the struct that the areas at its ends declare.
func (d *decoder) synapses(cell *Cell) {
	for _, name := range slices.Sorted(maps.Keys(cell.Links)) {
		l, path := cell.Links[name], []string{"links", name, "synapses"}
		if l.Synapses == nil {
			continue
		}
		l.synapses = map[reflect.Type]param.Checker{}
		for _, to := range l.To {
			prototype := cell.Areas[areaOf(to)].prototype
			if area, ok := prototype.(areas.Synaptic); !ok && prototype != nil {
				d.complain(l.Synapses.At, path, "%s (%s) takes no synapses; remove them, or give it a link of its own", to, cell.Areas[areaOf(to)].Kind)
			} else if ok && l.synapses[synapsesType(area)] == nil {
				declared := area.NewSynapses()
				d.structs(l.Synapses, path, param.Field{}, reflect.ValueOf(declared).Elem())
				l.synapses[synapsesType(area)] = declared
			}
		}
		cell.Links[name] = l
	}
}

func synapsesType(area areas.Synaptic) reflect.Type { return reflect.TypeOf(area.NewSynapses()) }

func areaOf(port string) string {
	area, _, _ := strings.Cut(port, ".")
	return area
}

// route asks the area at one end of a link how it delivers the link's signals. It is nil for most areas.
func (n *Network) route(name, to string) (engine.Route, error) {
	area, ok := n.Area(areaOf(to)).(areas.Synaptic)
	if !ok {
		return nil, nil
	}
	l := n.cell.Links[name]
	p := areas.Projection{
		Link: name, To: to, Delay: l.Delay, Synapses: l.synapses[synapsesType(area)],
		Recurrent: areaOf(l.From) == areaOf(to), Seed: engine.Seed(n.cell.Seed).For("links").For(name).For(to),
	}
	if sender, ok := n.Area(areaOf(l.From)).(areas.Shaped); ok {
		p.Source = sender.SpikeShape()
	}
	route, err := area.Project(p)
	return route, under("links."+name, err)
}
