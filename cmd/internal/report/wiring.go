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

// flowOrder sorts the areas by how many links lie between them and the stimulus, or another source, so that a link
// which leads back is feedback.
func flowOrder(cell *scenarios.Cell) []string {
	next, reached := map[string][]string{}, map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(cell.Links)) {
		for _, to := range cell.Links[name].To {
			from := areaOf(cell.Links[name].From)
			next[from], reached[areaOf(to)] = append(next[from], areaOf(to)), true
		}
	}
	var order []string
	spread := func(start string) {
		for queue := []string{start}; len(queue) > 0; queue = queue[1:] {
			if !slices.Contains(order, queue[0]) {
				order, queue = append(order, queue[0]), append(queue, next[queue[0]]...)
			}
		}
	}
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
