package language

import (
	"maps"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
)

// synapses decodes each link's `synapses` into the struct that the areas at its ends declare.
func (d *decoder) synapses(variant *Variant) {
	for _, name := range slices.Sorted(maps.Keys(variant.Links)) {
		l, path := variant.Links[name], []string{"links", name, "synapses"}
		if l.Synapses == nil {
			continue
		}
		l.synapses = map[reflect.Type]param.Checker{}
		for _, to := range l.To {
			receiver := variant.Declaration(AreaOf(to))
			switch {
			case receiver == nil:
			case receiver.NewSynapses == nil:
				d.complain(l.Synapses.At, path, "%s (%s) takes no synapses; remove them, or give it a link of its own", to, variant.Areas[AreaOf(to)].Kind)
			case l.synapses[SynapsesType(receiver)] == nil:
				declared := receiver.NewSynapses()
				leave := d.within(ownerOfSynapses(variant.Areas[AreaOf(to)].Kind))
				d.structs(l.Synapses, path, param.Field{}, reflect.ValueOf(declared).Elem())
				leave()
				l.synapses[SynapsesType(receiver)] = declared
			}
		}
		variant.Links[name] = l
	}
}

// ownerOfSynapses is one for all built-in kinds, since they share their keys.
func ownerOfSynapses(kind string) declaredKey {
	if IsBuiltIn(kind) {
		return declaredKey{owner: synapsesOwner}
	}
	return declaredKey{owner: kind}
}

// SynapsesType is the pointer that an area's NewSynapses returns.
func SynapsesType(receiver *areas.Declaration) reflect.Type {
	return reflect.TypeOf(receiver.NewSynapses())
}

// Synapses is a link's key of that name as an area at its end declares it, or nil if the link has none.
func (v *Variant) Synapses(link string, receiver *areas.Declaration) param.Checker {
	return v.Links[link].synapses[SynapsesType(receiver)]
}
