package check

import (
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// NearMisses warns of each method of the variants' kinds that looks meant for the runtime, and is never called.
func NearMisses(variants []*language.Variant) (warnings []string) {
	kinds := map[string]bool{}
	for _, v := range variants {
		for _, area := range v.Areas {
			kinds[area.Kind] = true
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(kinds)) {
		for _, miss := range areas.Lookup(kind).NearMisses() {
			warnings = append(warnings, "the kind "+kind+": "+miss)
		}
	}
	return warnings
}
