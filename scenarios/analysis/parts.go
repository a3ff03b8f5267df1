package analysis

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

// mostParts bounds the rows of a score table.
const mostParts = 2 * mostScoredUnits

// part is some stimuli of one unit, which go to a fold together. A label is cut into several, so that rules are
// chosen on some pictures of each object and scored on its others.
type part struct {
	unit, stratum int
	unitSeed      engine.Seed
	// place is its number within the unit.
	place  int
	trials float64
}

// parts divides the trials of a group for cross-validation.
type parts struct {
	all []part
	// numbers has, for each stratum, the part of each stimulus.
	numbers []map[stimulus]int
}

func newParts(u *units, strata []stratum) *parts {
	perUnit := 1
	if u.scope == OtherLabels {
		perUnit = min(folds, mostParts/len(u.Units))
	}
	p := new(parts)
	dealt := make([]int, len(u.Units))    // By unit: its stimuli so far.
	byUnit := make([][]int, len(u.Units)) // By unit: its parts.
	for s, trials := range strata {
		numbers := make(map[stimulus]int, len(trials))
		for _, each := range slices.SortedFunc(maps.Keys(trials), inRandomOrder) {
			unit := u.numbers[s][each]
			place := dealt[unit] % perUnit
			dealt[unit]++
			if place == len(byUnit[unit]) {
				byUnit[unit] = append(byUnit[unit], len(p.all))
				p.all = append(p.all, part{unit: unit, stratum: s, unitSeed: u.Units[unit].Seed, place: place})
			}
			numbers[each] = byUnit[unit][place]
			p.all[numbers[each]].trials += float64(trials[each])
		}
		p.numbers = append(p.numbers, numbers)
	}
	return p
}

// inRandomOrder is an order that looks random, and depends only on the names.
func inRandomOrder(a, b stimulus) int {
	return cmp.Or(cmp.Compare(statistics.SeedOf(a.name), statistics.SeedOf(b.name)), cmp.Compare(a.label, b.label))
}

// shuffled lists the parts in a replicate's random order. It keeps those of a stratum together, and those of a
// unit, so dealing them in turn spreads each over the folds.
func (p *parts) shuffled(replicate int) []int {
	order := make([]int, len(p.all))
	unitKeys := make([]engine.Seed, len(p.all))
	partKeys := make([]engine.Seed, len(p.all))
	for i, each := range p.all {
		order[i] = i
		unitKeys[i] = each.unitSeed.Nth(replicate).For("fold")
		partKeys[i] = unitKeys[i].Nth(each.place)
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(p.all[a].stratum, p.all[b].stratum), cmp.Compare(unitKeys[a], unitKeys[b]), cmp.Compare(partKeys[a], partKeys[b]))
	})
	return order
}
