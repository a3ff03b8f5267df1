package custom

import (
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
)

// warnOfUnused is called again for each link, which may use one of the population's constants. A misspelt name in a
// condition or a sweep adds a constant, and would otherwise change nothing in silence.
func (e *population) warnOfUnused() {
	e.declaration.Warnings = nil
	var all equations.Mentions
	all.Cell(&e.CellKeys)
	for i := range e.Background {
		all.Formulas(&e.Background[i].Rate)
		all.Statements(&e.Background[i].OnPre)
	}
	if e.Choice != nil {
		all.Formulas(&e.Choice.Evidence, &e.Choice.Bound)
	}
	for _, l := range e.links {
		if l.spec == nil {
			continue
		}
		var own equations.Mentions
		own.Synapse(&l.spec.SynapseKeys)
		own.Formulas(l.spec.Probability, l.spec.Condition)
		e.warnOfConstants(own, l.spec.Constants, " of link "+l.Link)
		if l.spec.Weight != nil && l.parameter == nil && !slices.Contains(own, "w") {
			e.declaration.Warn("nothing uses the weight of link %s; write it in on_pre, as in v += w", l.Link)
		}
		all = append(all, own...)
	}
	e.warnOfConstants(all, e.Constants, "")
}

func (e *population) warnOfConstants(used equations.Mentions, constants map[string]equations.Formula, whose string) {
	unused := used.Lacks(constants)
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(constants)), func(name string) bool { return slices.Contains(unused, name) })
	for _, name := range unused {
		if len(others) == 0 {
			e.declaration.Warn("nothing uses the constant %s%s", name, whose)
		} else {
			e.declaration.Warn("nothing uses the constant %s%s; %s", name, whose, param.Suggest(name, others))
		}
	}
}
