package language

import (
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// applyFlags applies --stimuli before --set, so that --set can select from the new pictures.
func (d *decoder) applyFlags(root *tree.Node, options Options) *tree.Node {
	declared := root.Get("conditions").Keys()
	for _, flag := range options.Stimuli {
		root = d.replaceStimuli(root, flag)
	}
	for _, flag := range options.Set {
		path, text, ok := strings.Cut(flag, "=")
		at := flagPlace("--set " + flag)
		if !ok || path == "extends" {
			d.complain(at, nil, "write PATH=VALUE, such as areas.v4.wave=5ms, for any path but extends")
		} else if value := tree.Parse([]byte(text), at.Source, d.problems); value != nil {
			o := override{strings.TrimSpace(path), at, value}
			d.flagOverrides = append(d.flagOverrides, o)
			root = d.apply(root, o)
		}
	}
	d.knowsVersion(root)
	if options.Seed != nil {
		at := flagPlace("--seed")
		if root.Get("sweep").Get("seed") != nil {
			d.complain(at, nil, "the scenario sweeps over seeds; change them with --set 'sweep.seed=[…]'")
		}
		root = root.With("seed", at, tree.Text(strconv.Itoa(*options.Seed), at))
	}
	if options.Load != "" {
		at := flagPlace("--load")
		root = root.With("brain", at, flagPath(options.Load, at))
	}
	declared = append(declared, root.Get("conditions").Keys()...)
	return withoutRemovedRivals(d.keepConditions(root, options.Conditions), declared)
}

// flagPath is a path that is not mistaken for a $param.
func flagPath(path string, at tree.Place) *tree.Node {
	if strings.HasPrefix(path, "$") {
		path = "." + string(filepath.Separator) + path
	}
	return tree.Text(path, at)
}

// replaceStimuli gives a set all the pictures at a path, and keeps only its scene, frame rate and degradations.
func (d *decoder) replaceStimuli(root *tree.Node, flag string) *tree.Node {
	at, sets := flagPlace("--stimuli "+flag), root.Get("stimuli")
	if len(sets.Keys()) == 0 || sets.Kind != tree.Map {
		d.complain(at, nil, "the scenario has no set of stimuli to replace; leave the flag out")
		return root
	}
	name, path, named := strings.Cut(flag, "=")
	if _, err := os.Stat(flag); !named || err == nil && sets.Get(name) == nil {
		name = sets.Keys()[0]
		path = flag
	}
	old := sets.Get(name)
	if old == nil {
		d.complain(at, nil, "there is no set %q; %s", name, param.Suggest(name, sets.Keys()))
		return root
	}
	set := (&tree.Node{Kind: tree.Map, At: at}).With("from", at, flagPath(path, at)).With("scene", at, old.Get("scene")).With("movie", at, old.Get("movie"))
	for _, f := range param.Fields(reflect.TypeFor[stimuli.Degradations]()) {
		set = set.With(f.Key, at, old.Get(f.Key))
	}
	return root.With("stimuli", at, sets.With(name, at, set))
}
