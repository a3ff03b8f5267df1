package check

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// briefCycles is how many a picture must stay for before it hardly matters where in one it began.
const briefCycles = 4

// LockedCycles finds the results that depend on where a picture falls in cycles that are locked to the trial's start. It
// holds the first place that was seen for each area.
type LockedCycles map[string]engine.Time

// Add takes a variant that has been checked. A scenario that writes the area's phase has made its choice, and is not warned.
func (places LockedCycles) Add(v *language.Variant) (warnings []string) {
	for _, area := range v.AreaNames() {
		cycle := v.Declaration(area).Cycle
		if cycle == 0 || language.Writes(v, "areas", area, "phase") {
			continue
		}
		for i := range v.Protocol {
			if why := places.dependence(v, &v.Protocol[i], area, cycle); why != "" {
				warnings = append(warnings, fmt.Sprintf("areas.%s: its cycles of %s are locked to the trial's start, and %s, so the results depend on where in a cycle "+
					"the picture falls; write phase: random, or phase: fixed if that is meant", area, cycle, why))
			}
		}
	}
	return warnings
}

func (places LockedCycles) dependence(v *language.Variant, declared *language.Phase, area string, cycle engine.Time) string {
	if declared.Show == nil || declared.Learn != language.Frozen || v.Answer == nil {
		return ""
	}
	onset := variableAt(v, declared.Name, "onset")
	if onset != nil && onset.IsContinuous() {
		return ""
	}
	phase, _ := language.Timed(*declared) // Any fault is reported elsewhere.
	if _, seen := places[area]; !seen {
		places[area] = phase.Onset % cycle
	}
	endsSoon := func(c language.Companion) bool {
		return phase.Onset < c.Onset && c.Onset < phase.Onset+briefCycles*cycle
	}
	switch {
	case onset != nil, places[area] != phase.Onset%cycle:
		return "the onset of the scored picture varies"
	case phase.Exposure != nil && *phase.Exposure < briefCycles*cycle, slices.ContainsFunc(phase.With, endsSoon):
		return "the scored picture is brief or soon masked"
	case slices.ContainsFunc(v.Bindings(), func(b *language.Binding) bool { return timesAPicture(b, phase.Name) }):
		return "the time for which the scored picture is seen varies"
	}
	return ""
}

func timesAPicture(b *language.Binding, phase string) bool {
	return b.Path[0] == "protocol" && b.Path[1] == phase && slices.Contains([]string{"exposure", "after", "onset"}, b.Path[len(b.Path)-1])
}

// variableAt is the variable that gives one of a phase's own keys its value, or nil.
func variableAt(v *language.Variant, phase, key string) *language.Variable {
	for _, b := range v.Bindings() {
		for _, variable := range v.Variables(phase) {
			if variable.Name == b.Variable && slices.Equal(b.Path, []string{"protocol", phase, key}) {
				return variable
			}
		}
	}
	return nil
}
