// Package check looks at what the parts of a variant say about each other.
package check

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// checker looks at what the parts of a variant say about each other. It passes over parts that failed to decode,
// which have been reported already.
type checker struct {
	*language.Variant
	// decoded says that no part failed, so that an empty name was written as one.
	decoded bool
	found   []error
}

// Variant returns a *param.Error for each fault, joined. Decoded says that all its keys could be decoded.
func Variant(v *language.Variant, decoded bool) error {
	k := checker{Variant: v, decoded: decoded}
	if len(v.Areas) == 0 {
		k.add("areas", "there are none; add one, such as eye: {kind: retina}")
	}
	if _, taken := v.Areas[language.StimulusPort]; taken {
		k.add("areas."+language.StimulusPort, "that is the name of the built-in source; choose another")
	}
	k.sets()
	k.protocol()
	for _, name := range slices.Sorted(maps.Keys(v.Links)) {
		k.link("links."+name, v.Links[name])
	}
	k.answer()
	k.record()
	return errors.Join(k.found...)
}

func (k *checker) add(key, format string, args ...any) {
	k.found = append(k.found, param.Errorf(key, format, args...))
}

func (k *checker) needSet(key, name string) {
	if _, ok := k.Stimuli[name]; !ok && (name != "" || k.decoded) {
		k.add(key, "there is no set %q under stimuli; %s", name, param.Suggest(name, slices.Sorted(maps.Keys(k.Stimuli))))
	}
}

func (k *checker) sets() {
	visited := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(k.Stimuli)) {
		set := k.Stimuli[name]
		if set.Of != nil {
			k.needSet("stimuli."+name+".of", *set.Of)
		}
		if set.Scene != nil && set.Scene.Among != nil {
			k.needSet("stimuli."+name+".scene.among", *set.Scene.Among)
		}
		for _, other := range set.Except {
			k.needSet("stimuli."+name+".except", other)
		}
		if err := k.WalkSets(name, visited); err != nil {
			k.add("stimuli."+name, "%v", err)
			return
		}
		if k.signalOf(name) == reflect.TypeFor[areas.Bits]() && (!set.Neutral() || set.Copies != nil) {
			k.add("stimuli."+name, "degradations apply to pictures, not bits; remove them")
		}
	}
}

// signalOf is what a set holds, or nil if that is unknown.
func (k *checker) signalOf(name string) reflect.Type {
	for range k.Stimuli {
		switch set := k.Stimuli[name]; {
		case set.Bits != nil || set.DrawBits != nil:
			return reflect.TypeFor[areas.Bits]()
		case set.From != nil || set.Draw != nil || set.Cue != nil:
			return reflect.TypeFor[areas.Picture]()
		case set.Of != nil:
			name = *set.Of
		}
	}
	return nil
}
