package language

import (
	"bytes"
	_ "embed"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// These declare keys, as kinds do.
const (
	languageOwner = "scenario"
	synapsesOwner = "synapses"
)

//go:embed hashed_defaults.txt
var hashedDefaultsText string

// hashedDefaults has the keys of each built-in owner whose defaults are part of a scenario's identity.
var hashedDefaults = sync.OnceValue(func() map[string][]string {
	keys := map[string][]string{}
	for line := range strings.Lines(hashedDefaultsText) {
		if words := strings.Fields(line); len(words) > 0 && words[0] != "#" {
			keys[words[0]] = append(keys[words[0]], words[1:]...)
		}
	}
	return keys
})

// IsBuiltIn reports whether a key that is added to a kind leaves the identity of scenarios alone.
func IsBuiltIn(kind string) bool {
	_, listed := hashedDefaults()[kind]
	return listed
}

// declaredKey names a key as it is declared, without the names that a scenario chooses: protocol.with.onset.
type declaredKey struct{ owner, path string }

func (k declaredKey) inner(key string) declaredKey {
	if k.path == "" {
		return declaredKey{k.owner, key}
	}
	return declaredKey{k.owner, k.path + "." + key}
}

// isLater is true of a key that stored results cannot know. At its default it must not change their hash.
func (k declaredKey) isLater() bool {
	return IsBuiltIn(k.owner) && !slices.Contains(hashedDefaults()[k.owner], k.path)
}

// within decodes the keys of another owner, until the function that it returns is called.
func (d *decoder) within(key declaredKey) (leave func()) {
	outer := d.key
	d.key = key
	return func() { d.key = outer }
}

// identity is the resolved scenario without what differs between two runs of one experiment.
func (d *decoder) identity(root *tree.Node, defaults []defaultAt) *tree.Node {
	for _, filled := range slices.Backward(defaults) {
		if path := extend(filled.parent, filled.key); filled.declared.isLater() && d.isAt(root.Find(path), filled) {
			root = root.Without(path)
		}
	}
	for _, condition := range root.Get("conditions").Keys() {
		root = root.Without([]string{"conditions", condition, descriptionKey})
	}
	return d.withPaths(withoutDrawnMeasures(root), func(string) string { return "PATH" })
}

// isAt reports whether a value is a default, however it is spelt.
func (d *decoder) isAt(n *tree.Node, filled defaultAt) bool {
	if n == nil {
		return false
	}
	if n.String() == d.parseDefault(filled.text).String() {
		return true
	}
	written, usual := reflect.New(filled.of).Elem(), reflect.New(filled.of).Elem()
	bothParse := n.Kind == tree.Scalar && parseInto(n.Text, written) == nil && parseInto(filled.text, usual) == nil
	return bothParse && reflect.DeepEqual(written.Interface(), usual.Interface())
}

// withoutDrawnMeasures drops a key that changes only the report, so that a run can be resumed with or without it.
func withoutDrawnMeasures(root *tree.Node) *tree.Node {
	if root.Get("analysis").Get("measures") == nil {
		return root
	}
	root = root.Without([]string{"analysis", "measures"})
	if analysis := root.Get("analysis"); analysis.Get("by") == nil && analysis.Get("fit") == nil {
		return root.Without([]string{"analysis"})
	}
	return root
}

// Undescribed is an identity without the scenario's description. Commit 385ab03 let a scenario take over the description
// of the one that it extends, so one file can have two identities.
func Undescribed(identity []byte) (rest []byte) {
	inDescription := false
	for line := range bytes.Lines(identity) {
		if line[0] != ' ' { // A further line of a value is indented.
			inDescription = bytes.HasPrefix(line, []byte(descriptionKey+":"))
		}
		if !inDescription {
			rest = append(rest, line...)
		}
	}
	return rest
}

// ModelOf is equal for two variants that differ only in what they show in the phases that do not learn.
func ModelOf(v *Variant) string {
	var text strings.Builder
	for _, key := range []string{"areas", "links", "answer", "brain"} {
		if n := v.root.Get(key); n != nil {
			text.WriteString(n.String())
		}
	}
	for _, phase := range v.Protocol {
		if phase.Learn != Frozen && phase.Show != nil {
			_, sets := SetsFor(v, *phase.Show)
			text.WriteString(sets)
		}
	}
	return text.String()
}

// BoundOf is the value of the answering area's parameter bound or threshold, if it has one.
func BoundOf(v *Variant) string {
	if v.Answer == nil || v.Declaration(*v.Answer) == nil {
		return ""
	}
	for _, p := range v.Declaration(*v.Answer).Params {
		if value := reflect.Indirect(reflect.ValueOf(p.Value).Elem()); value.IsValid() && (p.Key == "bound" || p.Key == "threshold") {
			return fmt.Sprint(value)
		}
	}
	return ""
}
