package language

import (
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

const (
	// mostNesting bounds groups within groups, and mostExpanded the areas, links and groups that they come to.
	mostNesting  = 8
	mostExpanded = 2000
	// within joins the name of a group's use to the name of an area or link inside it.
	within = "/"
)

type side string

const (
	input  side = "input"
	output side = "output"
)

// expansion replaces each use of a group by its areas and links, so that nothing later knows of groups. Values keep
// their places, which is how an error is shown in the file that caused it.
type expansion struct {
	*decoder
	areas, links []tree.Entry
	count        int
}

func newExpansion(d *decoder) *expansion {
	d.origins = map[[2]string][]string{}
	return &expansion{decoder: d}
}

// scope is the scenario, or one use of a group.
type scope struct {
	prefix string
	// groups has nil for a use that is broken.
	groups map[string]*groupPorts
}

// groupPorts says what the ports and the answer of one use of a group stand for.
type groupPorts struct {
	ports   map[side]map[string][]string
	signals map[side]map[string]string
	answer  string
}

func (d *decoder) expand(root *tree.Node) *tree.Node {
	e := newExpansion(d)
	if !slices.ContainsFunc(entriesOf(root.Get("areas")), func(e tree.Entry) bool { return d.isGroup(e.Value.Get("kind")) }) {
		return root
	}
	s := e.body(root, "", nil, nil)
	root = root.With("areas", root.At, &tree.Node{Kind: tree.Map, Entries: e.areas, At: root.Get("areas").At})
	if links := root.Get("links"); links == nil || links.Kind == tree.Map {
		root = root.With("links", root.At, &tree.Node{Kind: tree.Map, Entries: e.links, At: root.Locate([]string{"links"})})
	}
	if answer := root.Get("answer"); answer != nil && answer.Kind == tree.Scalar {
		root = root.With("answer", root.At, tree.Text(e.answer(s, answer), answer.At))
	}
	if record := root.Get("record"); record != nil {
		root = root.With("record", root.At, e.record(s, record))
	}
	return root
}

// body adds the areas and links of a scenario or a group. The chain holds the kinds of the groups around it, and off
// their windows.
func (e *expansion) body(n *tree.Node, prefix string, chain []string, off []*tree.Node) scope {
	s := scope{prefix, map[string]*groupPorts{}}
	for _, area := range entriesOf(n.Get("areas")) {
		windows := slices.Concat(off, itemsOf(area.Value.Get("off")))
		if e.isGroup(area.Value.Get("kind")) {
			e.checkName(area.At, []string{"areas"}, area.Key)
			s.groups[area.Key] = e.instantiate(area.Value, prefix+area.Key, chain, windows)
			continue
		}
		if len(off) > 0 && area.Value.Kind == tree.Map {
			area.Value = area.Value.With("off", area.At, &tree.Node{Kind: tree.List, Items: windows, At: off[0].At})
		}
		e.add(&e.areas, "areas", prefix, area)
	}
	for _, link := range entriesOf(n.Get("links")) {
		if from := link.Value.Get("from"); from != nil && from.Text != StimulusPort && link.Value.Kind == tree.Map {
			link.Value = link.Value.With("from", link.At, e.resolve(s, from, output)[0])
		}
		if to := link.Value.Get("to"); to != nil && link.Value.Kind == tree.Map {
			link.Value = link.Value.With("to", link.At, &tree.Node{Kind: tree.List, Items: e.resolveAll(s, to, input), At: to.At})
		}
		e.add(&e.links, "links", prefix, link)
	}
	return s
}

// itemsOf lets one value stand for a list of it.
func itemsOf(n *tree.Node) []*tree.Node {
	switch {
	case n == nil:
		return nil
	case n.Kind == tree.List:
		return n.Items
	}
	return []*tree.Node{n}
}

func (e *expansion) add(entries *[]tree.Entry, section, prefix string, entry tree.Entry) {
	entry.Key = prefix + entry.Key
	e.count++
	if e.count > mostExpanded {
		return
	}
	if slices.ContainsFunc(*entries, func(other tree.Entry) bool { return other.Key == entry.Key }) {
		e.complain(entry.At, []string{section}, "a group's part and another are both named %s; choose a name without %s", entry.Key, within)
	}
	*entries = append(*entries, entry)
}

// instantiate expands one use of a group. It returns nil, with a complaint, if it cannot.
func (e *expansion) instantiate(use *tree.Node, name string, chain []string, off []*tree.Node) *groupPorts {
	kind, path := use.Get("kind"), []string{"areas", name}
	e.count++
	switch {
	case e.count > mostExpanded && e.failures > 0:
		e.failures++
		return nil
	case slices.Contains(chain, kind.Text):
		e.complain(kind.At, path, "a group contains itself (%s); give this area another kind", strings.Join(extend(chain, kind.Text), " → "))
		return nil
	case len(chain) == mostNesting:
		e.complain(kind.At, path, "groups are nested more than %d deep; flatten them", mostNesting)
		return nil
	}
	g := e.group(kind)
	if g == nil {
		return nil
	}
	inside := (&tree.Node{Kind: tree.Map}).With("areas", g.root.At, g.Areas).With("links", g.root.At, g.Links)
	before := e.failures
	inside = e.substitute(inside, e.arguments(g, use, path))
	if e.failures > before {
		return nil
	}
	s := e.body(inside, name+within, extend(chain, kind.Text), off)
	if e.count > mostExpanded && e.failures == before {
		e.complain(kind.At, path, "the groups come to over %d areas and links; use fewer", mostExpanded)
	}
	if e.failures > before {
		return nil
	}
	for _, section := range []string{"areas", "links"} {
		for _, part := range g.entries(section) {
			// Where the kind is a parameter, no default holds for every use.
			if inner := part.Value.Get("kind"); inner == nil || !strings.HasPrefix(inner.Text, "$") {
				e.origins[[2]string{section, s.prefix + part.Key}] = []string{"groups", kind.Text, section, part.Key}
			}
		}
	}
	return e.ports(g, s)
}

// arguments gives each of a group's parameters its value in one use.
func (e *expansion) arguments(g *group, use *tree.Node, path []string) *tree.Node {
	values, known := &tree.Node{Kind: tree.Map, At: use.At}, []string{"kind", "off"}
	for _, p := range g.entries("params") {
		value := g.defaultOf(p.Key)
		if given := use.Get(p.Key); given != nil {
			value = given.MapScalars(func(n *tree.Node) *tree.Node { // Its own $params are filled in already.
				if escaped := escapeDollar(n.Text); escaped != n.Text && n.Variable == "" {
					return tree.Text(escaped, n.At)
				}
				return n
			})
		}
		values = values.With(p.Key, p.At, value)
		known = append(known, p.Key)
	}
	for _, given := range use.Entries {
		if !slices.Contains(known, given.Key) {
			e.complain(given.At, path, "unknown key %q; %s", given.Key, param.Suggest(given.Key, known))
		}
	}
	return values
}

// ports checks every port that a group declares, whether or not the scenario uses it.
func (e *expansion) ports(g *group, s scope) *groupPorts {
	p := &groupPorts{ports: map[side]map[string][]string{input: {}, output: {}}, signals: map[side]map[string]string{input: {}, output: {}}}
	for side, key := range map[side]string{input: "to", output: "from"} {
		for _, port := range g.entries(string(side) + "s") {
			for _, target := range e.resolveAll(s, port.Value.Get(key), side) {
				p.ports[side][port.Key] = append(p.ports[side][port.Key], target.Text)
				p.signals[side][port.Key] = e.signal(target, s, side, []string{string(side) + "s", port.Key})
			}
		}
	}
	if g.Answer != nil {
		p.answer = e.answer(s, g.root.Get("answer"))
	}
	return p
}

// signal names what an expanded port of a scope carries.
func (e *expansion) signal(port *tree.Node, s scope, side side, path []string) string {
	if signal := e.signalsOf(AreaOf(port.Text), side)[port.Text]; signal != "" || e.hasUnknownKind(AreaOf(port.Text)) {
		return signal
	}
	var known []string
	for _, area := range e.areas {
		if strings.HasPrefix(area.Key, s.prefix) {
			for name := range e.signalsOf(area.Key, side) {
				known = append(known, strings.TrimPrefix(name, s.prefix))
			}
		}
	}
	slices.Sort(known)
	written := strings.TrimPrefix(port.Text, s.prefix)
	e.complain(port.At, path, "%s is not an %s of the group's areas; %s", written, side, param.Suggest(written, known))
	return ""
}

// expanded is the node of an area that has been added, or nil.
func (e *expansion) expanded(area string) *tree.Node {
	return (&tree.Node{Kind: tree.Map, Entries: e.areas}).Get(area)
}

// hasUnknownKind complains if it is so.
func (e *expansion) hasUnknownKind(area string) bool {
	n := e.expanded(area)
	return n != nil && e.kindOf(n, []string{"areas", area}) == nil
}

// signalsOf names the signal of each of an area's ports on one side. What is wrong with the area is said later.
func (e *expansion) signalsOf(name string, side side) map[string]string {
	var area Area
	if n := e.expanded(name); n != nil {
		quiet := newDecoder()
		quiet.variables = e.variables
		quiet.area(n, []string{"areas", name}, &area)
	}
	switch {
	case area.declaration == nil:
		return nil
	case side == input:
		return signalNames(name, area.declaration.Inputs)
	}
	return signalNames(name, area.declaration.Outputs)
}

func signalNames[P engine.Port](area string, ports []areas.Named[P]) map[string]string {
	signals := map[string]string{}
	for _, port := range ports {
		signals[area+"."+port.Name] = port.Value.Signal().Name()
	}
	return signals
}

// resolve returns the one or more expanded ports that a port of a scope stands for.
func (e *expansion) resolve(s scope, n *tree.Node, side side) (ports []*tree.Node) {
	if n.Kind != tree.Scalar {
		return []*tree.Node{n} // Decoding refuses it.
	}
	area, port, _ := strings.Cut(n.Text, ".")
	if g := s.groups[area]; g != nil {
		for _, name := range g.ports[side][port] {
			ports = append(ports, tree.Text(name, n.At))
		}
		if ports != nil {
			return ports
		}
		e.complain(n.At, nil, "the group %s has no %s %q; %s", area, side, port, param.Suggest(port, slices.Sorted(maps.Keys(g.ports[side]))))
	}
	return []*tree.Node{tree.Text(s.prefix+n.Text, n.At)}
}

func (e *expansion) resolveAll(s scope, n *tree.Node, side side) (ports []*tree.Node) {
	for _, item := range itemsOf(n) {
		ports = append(ports, e.resolve(s, item, side)...)
	}
	return ports
}

func (e *expansion) answer(s scope, n *tree.Node) string {
	g := s.groups[n.Text]
	if g == nil {
		return s.prefix + n.Text
	}
	if g.answer == "" {
		e.complain(n.At, []string{"answer"}, "the group %s names no area that answers; add answer: AREA to its file", n.Text)
	}
	return g.answer
}

func (e *expansion) record(s scope, n *tree.Node) *tree.Node {
	list := &tree.Node{Kind: tree.List, At: n.At}
	for _, item := range itemsOf(n) {
		if signal := item.Get("signal"); signal != nil && item.Kind == tree.Map {
			item = item.With("signal", item.At, e.resolve(s, signal, output)[0])
		}
		list.Items = append(list.Items, e.resolve(s, item, output)[0])
	}
	return list
}

// origin turns a path into an expanded area or link into the path of its declaration under `groups`.
func (d *decoder) origin(path []string) []string {
	if len(path) >= 2 {
		if declared := d.origins[[2]string(path)]; declared != nil {
			return slices.Concat(declared, path[2:])
		}
	}
	return path
}
