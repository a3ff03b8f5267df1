package language

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// overrideUse finds the overrides that reach no variant. They would do nothing, and so read as a null result.
type overrideUse struct {
	// used has each scalar that some variant reads.
	used map[*tree.Node]bool
	// named has each $name that some variant or the sweep reads.
	named map[string]bool
}

func newOverrideUse(root *tree.Node) *overrideUse {
	u := &overrideUse{used: map[*tree.Node]bool{}, named: map[string]bool{}}
	eachScalar(root.Get("sweep"), func(n *tree.Node) {
		if name, isParam := strings.CutPrefix(n.Text, "$"); isParam {
			u.named[name] = true
			u.addVariant(root.Get("params").Get(name), root.Get("params"))
		}
	})
	return u
}

func eachScalar(n *tree.Node, visit func(*tree.Node)) {
	if n == nil {
		return
	}
	if n.Kind == tree.Scalar {
		visit(n)
	}
	for _, item := range n.Items {
		eachScalar(item, visit)
	}
	for _, e := range n.Entries {
		eachScalar(e.Value, visit)
	}
}

// addVariant takes a variant's tree once its overrides are applied, and before its params are filled in.
func (u *overrideUse) addVariant(root, params *tree.Node) {
	followed := map[string]bool{}
	var read func(*tree.Node)
	read = func(n *tree.Node) {
		u.used[n] = true
		if name, isParam := strings.CutPrefix(n.Text, "$"); isParam && !followed[name] {
			followed[name] = true
			u.named[name] = true
			eachScalar(params.Get(name), read)
		}
	}
	eachScalar(root, read)
}

// isDead reports whether an override has values, and no variant reads any of them.
func (u *overrideUse) isDead(o override) bool {
	values, read := 0, 0
	eachScalar(o.value, func(n *tree.Node) {
		values++
		if u.used[n] {
			read++
		}
	})
	return values > 0 && read == 0
}

// warnings has one for each dead override among the flags', the conditions' and the sweep's.
func (u *overrideUse) warnings(unswept []override, points [][]override) (all []string) {
	warn := func(o override, swept []override) {
		if why := u.whyDead(o, swept); why != "" {
			all = appendNew(all, fmt.Sprintf("%s: %s changes nothing, since %s", o.at, o.path, why))
		}
	}
	for _, o := range unswept {
		warn(o, points[0])
	}
	for _, point := range points {
		for _, o := range point {
			warn(o, nil)
		}
	}
	return all
}

func (u *overrideUse) whyDead(o override, swept []override) string {
	keys := strings.Split(o.path, ".")
	switch {
	case keys[0] == "params" && len(keys) > 1 && !u.named[keys[1]]:
		return "no value is $" + keys[1]
	case slices.ContainsFunc(swept, func(s override) bool { return s.covers(o) }):
		return "the sweep sets it afterwards"
	case u.isDead(o) && !slices.Contains([]string{"conditions", "sweep", "groups", "params"}, keys[0]):
		return "a later change replaces it in every variant"
	}
	return ""
}

func appendNew(all []string, more ...string) []string {
	for _, text := range more {
		if !slices.Contains(all, text) {
			all = append(all, text)
		}
	}
	return all
}
