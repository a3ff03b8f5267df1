package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// overshadowed warns of changes that would do nothing, and so read as a null result: those that the sweep replaces,
// and those to a param that nothing uses.
func overshadowed(root *tree.Node, flags []string, conditions []condition, swept []override) (warnings []string) {
	used := map[string]bool{}
	root.MapScalars(func(n *tree.Node) *tree.Node {
		used[n.Text] = true
		return n
	})
	check := func(o override, sweeps bool) {
		if keys := strings.Split(o.path, "."); len(keys) > 1 && keys[0] == "params" && !used["$"+keys[1]] {
			warnings = append(warnings, fmt.Sprintf("%s: %s changes nothing, since no value is $%s", o.at, o.path, keys[1]))
		}
		if !sweeps && slices.ContainsFunc(swept, func(s override) bool { return strings.HasPrefix(o.path+".", s.path+".") }) {
			warnings = append(warnings, fmt.Sprintf("%s: %s changes nothing, since the sweep sets it afterwards", o.at, o.path))
		}
	}
	for _, flag := range flags {
		path, _, _ := strings.Cut(flag, "=")
		check(override{path: path, at: flagPlace("--set " + flag)}, false)
	}
	for _, c := range conditions {
		for _, o := range c.overrides {
			check(o, false)
		}
	}
	for _, o := range swept {
		check(o, true)
	}
	return warnings
}
