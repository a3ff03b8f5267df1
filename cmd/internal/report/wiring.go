package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/scenarios"
)

const stimulus = "stimulus"

func areaOf(port string) string {
	area, _, _ := strings.Cut(port, ".")
	return area
}

// flowOrder sorts the areas from the stimulus, or another source, onwards. Only a link that closes a loop leads back.
func flowOrder(cell *scenarios.Cell) []string {
	next, reached := map[string][]string{}, map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(cell.Links)) {
		for _, to := range cell.Links[name].To {
			from := areaOf(cell.Links[name].From)
			next[from], reached[areaOf(to)] = append(next[from], areaOf(to)), true
		}
	}
	var order []string
	seen := map[string]bool{}
	var visit func(area string) []string
	visit = func(area string) (downstream []string) {
		if seen[area] {
			return nil
		}
		seen[area] = true
		// The branch that reaches furthest is the main stream, and goes first.
		for _, to := range slices.SortedStableFunc(slices.Values(next[area]), func(a, b string) int { return reach(next, b) - reach(next, a) }) {
			downstream = append(visit(to), downstream...)
		}
		return append([]string{area}, downstream...)
	}
	spread := func(start string) { order = append(order, visit(start)...) }
	if len(next[stimulus]) > 0 {
		spread(stimulus)
	}
	for _, sources := range []bool{true, false} {
		for _, area := range cell.AreaNames() {
			if reached[area] != sources {
				spread(area)
			}
		}
	}
	return order
}

// reach is the number of areas downstream of one, itself included.
func reach(next map[string][]string, area string) int {
	found := []string{area}
	for i := 0; i < len(found); i++ {
		for _, to := range next[found[i]] {
			if !slices.Contains(found, to) {
				found = append(found, to)
			}
		}
	}
	return len(found)
}

func (r *Report) drawWiring(s *scenarios.Scenario) {
	cell := s.Cells[0]
	order := flowOrder(cell)
	var boxes []figure.Box
	for _, name := range order {
		boxes = append(boxes, figure.Box{Name: name, Kind: cell.Areas[name].Kind})
	}
	var arrows []figure.Arrow
	caption := "Forward links run above, and feedback below, dashed. Each has its name and delay."
	for _, name := range slices.Sorted(maps.Keys(cell.Links)) {
		link, label, cut := cell.Links[name], name+", "+cell.Links[name].Delay.String(), []string{}
		for _, other := range s.Cells {
			if l, ok := other.Links[name]; (!ok || !l.Enabled) && !slices.Contains(cut, other.Condition) {
				cut = append(cut, other.Condition)
			} else if ok && l.Delay != link.Delay {
				label = name + ", delay varies"
			}
		}
		if len(cut) > 0 {
			label, caption = label+" *", caption+" * "+name+" is cut in "+strings.Join(cut, ", ")+"."
		}
		for _, to := range link.To {
			arrows = append(arrows, figure.Arrow{From: slices.Index(order, areaOf(link.From)), To: slices.Index(order, areaOf(to)), Label: label})
		}
	}
	section := r.section("Wiring")
	section.Figures = append(section.Figures, figure.Wiring("Wiring", caption, boxes, arrows))
}
