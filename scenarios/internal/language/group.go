package language

import (
	"io/fs"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/bundled"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// group is a file of areas and links that is used as a kind.
type group struct {
	Version     int                    `key:"version" doc:"The format: 1."`
	Description string                 `key:"description" doc:"What the group does."`
	Params      map[string]groupParam  `key:"params" doc:"Name → default and meaning. $name stands for one under areas and links."`
	Inputs      map[string]groupInput  `key:"inputs" doc:"The ports that links may end at."`
	Outputs     map[string]groupOutput `key:"outputs" doc:"The ports that links may start from, and that may be recorded."`
	Areas       *tree.Node             `key:"areas" doc:"Name → kind and its parameters, as in a scenario."`
	Links       *tree.Node             `key:"links" doc:"Name → connection between the group's areas, as in a scenario."`
	Answer      *string                `key:"answer" doc:"The area that answers where the group is a scenario's answer."`

	root *tree.Node
}

type groupParam struct {
	Default *tree.Node `key:"default" doc:"Its value where none is given; null leaves out the keys that use it."`
	Doc     string     `key:"doc" doc:"A sentence on what it is for, which ventral areas prints."`
}

type groupInput struct {
	To  []string `key:"to" doc:"The input, area.port, that it stands for, or a list of them."`
	Doc string   `key:"doc" doc:"A sentence on what it is for, which ventral areas prints."`
}

type groupOutput struct {
	From string `key:"from" doc:"The output, area.port, that it stands for."`
	Doc  string `key:"doc" doc:"A sentence on what it is for, which ventral areas prints."`
}

// GroupKeys describes the keys of a group's file.
func GroupKeys() []param.Field { return param.Fields(reflect.TypeFor[group]()) }

// Kinds lists the registered kinds and the bundled groups, in alphabetical order.
func Kinds() []string {
	names := areas.Names()
	files, _ := fs.Glob(bundled.Files, bundledGroup("*")) // The pattern is well formed.
	for _, file := range files {
		names = append(names, stem(file))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func bundledGroup(name string) string { return "groups/" + name + ".yaml" }

func namesFile(kind string) bool {
	extension := strings.ToLower(filepath.Ext(kind))
	return extension == ".yaml" || extension == ".yml"
}

// groupCache holds the groups that a scenario has used, by the kind that named them.
type groupCache struct {
	// inline is the scenario's own `groups`, which come before files and bundled groups.
	inline *tree.Node
	// read has nil for a group that could not be read.
	read map[groupName]*group
	used map[string]*group
}

type groupName struct{ kind, folder string }

// isGroup reports whether a kind names a group, be it readable or not.
func (d *decoder) isGroup(kind *tree.Node) bool {
	if kind == nil || kind.Kind != tree.Scalar || areas.Lookup(kind.Text) != nil {
		return false
	}
	return d.groups.inline.Get(kind.Text) != nil || namesFile(kind.Text) || slices.Contains(Kinds(), kind.Text)
}

// group returns the group that a kind names, or nil with a complaint.
func (d *decoder) group(kind *tree.Node) *group {
	cache, name := &d.groups, groupName{kind.Text, kind.At.Folder}
	if cache.read == nil {
		cache.read, cache.used = map[groupName]*group{}, map[string]*group{}
	}
	if g, known := cache.read[name]; known {
		if g == nil {
			d.failures++
		}
		return g
	}
	g := d.decodeGroup(d.groupTree(kind))
	if other := cache.used[kind.Text]; g != nil && other != nil && !sameFile(other.root.At.Name, g.root.At.Name) {
		d.complain(kind.At, nil, "the kind %s means %s here, but %s elsewhere; rename one of the files", kind, g.root.At.Name, other.root.At.Name)
		g = nil
	} else if g != nil && other != nil {
		g = other
	} else if g != nil {
		cache.used[kind.Text] = g
	}
	cache.read[name] = g
	return g
}

func sameFile(a, b string) bool {
	absoluteA, errA := filepath.Abs(a)
	absoluteB, errB := filepath.Abs(b)
	return a == b || errA == nil && errB == nil && absoluteA == absoluteB
}

func (d *decoder) groupTree(kind *tree.Node) *tree.Node {
	if inline := d.groups.inline.Get(kind.Text); inline != nil {
		return inline
	}
	text, err := bundled.Files.ReadFile(bundledGroup(kind.Text))
	source := tree.Source{Name: bundledPrefix + kind.Text}
	if err != nil {
		path := kind.Text
		if home, err := resolvePath(kind); err == nil && path[0] == '~' {
			path = home
		} else if !filepath.IsAbs(path) {
			path = filepath.Join(kind.At.Folder, path)
		}
		source = tree.Source{Name: path, Folder: filepath.Dir(path), InFS: kind.At.InFS}
		text, err = d.filesFor(kind).ReadUpTo(path, tree.MostBytes+1)
		if err != nil {
			d.complain(kind.At, nil, "the group cannot be read (%v); give its path from the file that names it", err)
			return nil
		}
	}
	before := len(*d.problems)
	if root := tree.Parse(text, source, d.problems); root != nil && len(*d.problems) == before {
		return root
	}
	d.failures++
	return nil
}

func (d *decoder) decodeGroup(root *tree.Node) *group {
	if root == nil || !d.knowsVersion(root) {
		return nil
	}
	g, before := &group{root: root}, d.failures
	d.structs(root, nil, param.Field{}, reflect.ValueOf(g).Elem())
	if d.failures > before {
		return nil
	}
	if g.Areas == nil || len(g.Areas.Entries) == 0 {
		d.complain(root.Locate([]string{"areas"}), []string{"areas"}, "a group needs areas; write each as NAME: {kind: …}")
	}
	if g.Links != nil && g.Links.Kind != tree.Map {
		d.complain(g.Links.At, []string{"links"}, "expected a map; write each entry as NAME: {…}")
	}
	for name := range g.Params {
		declared, path := root.Get("params").Get(name), []string{"params", name}
		if name == "kind" || name == "off" {
			d.complain(declared.At, path, "every area has a key of this name; choose another")
		} else if !slices.Contains(declared.Keys(), "default") {
			d.complain(declared.At, path, "the key \"default\" is missing; add it, or write default: null")
		}
	}
	for name, in := range g.Inputs {
		path := []string{"inputs", name}
		if len(in.To) == 0 {
			d.complain(root.Locate(path), path, "the input leads nowhere; add to: AREA.PORT")
		}
	}
	if d.failures > before {
		return nil
	}
	return g
}

// withGroups copies each group that was used under `groups`, so that the scenario needs no other file of YAML.
func (d *decoder) withGroups(root *tree.Node) *tree.Node {
	if len(d.groups.used) == 0 {
		return root
	}
	all := &tree.Node{Kind: tree.Map, At: root.At}
	for _, kind := range slices.Sorted(maps.Keys(d.groups.used)) {
		all = all.With(kind, root.At, d.groups.used[kind].root)
	}
	return root.With("groups", root.At, all)
}

// entries lists what is under one of the file's keys, in its order.
func (g *group) entries(key string) []tree.Entry { return entriesOf(g.root.Get(key)) }

func entriesOf(n *tree.Node) []tree.Entry {
	if n == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(n.Entries), func(e tree.Entry) bool { return e.Value.Kind == tree.Null })
}

func (g *group) defaultOf(name string) *tree.Node {
	if value := g.Params[name].Default; value != nil {
		return value
	}
	return &tree.Node{Kind: tree.Null, At: g.root.At}
}
