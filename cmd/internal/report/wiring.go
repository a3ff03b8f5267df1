package report

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
)

const stimulus = "stimulus"

func areaOf(port string) string {
	area, _, _ := strings.Cut(port, ".")
	return area
}

// mainStream is the areas through which the stimulus itself reaches the answer, in that order.
func mainStream(variant *scenarios.Variant) []string {
	stream := linksOf(variant, func(from string) bool { return carriesStimulus(variant, from) })
	return slices.DeleteFunc(orderAlong(variant, stream), func(area string) bool {
		return variant.Answer == nil || !slices.Contains(downstream(stream, area), *variant.Answer)
	})
}

// flowOrder sorts the areas from the stimulus, or another source, onwards, with the main stream first.
func flowOrder(variant *scenarios.Variant) []string {
	main := mainStream(variant)
	rest := orderAlong(variant, linksOf(variant, func(string) bool { return true }))
	return append(main, slices.DeleteFunc(rest, func(area string) bool { return slices.Contains(main, area) })...)
}

// flow is the direction of a variant's links.
type flow struct {
	order []string
	// answer is its place in the order, or past the end if there is none.
	answer int
	next   map[string][]string
}

func flowOf(variant *scenarios.Variant) flow {
	f := flow{order: flowOrder(variant), next: linksOf(variant, func(string) bool { return true })}
	f.answer = len(f.order)
	if variant.Answer != nil {
		f.answer = slices.Index(f.order, *variant.Answer)
	}
	return f
}

// isFeedback is true of a link that leads back. It is also true of one that leaves the way to the answer for an area
// that leads back to an earlier part of that way.
func (f flow) isFeedback(from, to string) bool {
	start, end := slices.Index(f.order, from), slices.Index(f.order, to)
	if end <= start {
		return true
	}
	leavesTheWay := start <= f.answer && f.answer < end
	return leavesTheWay && slices.ContainsFunc(f.order[:start], func(earlier string) bool { return slices.Contains(f.next[to], earlier) })
}

// carriesStimulus reports whether an output may send some form of what was shown. One does not if it is a belief or a
// command, or if its area has answered or remembers earlier trials.
func carriesStimulus(variant *scenarios.Variant, port string) bool {
	area, name, _ := strings.Cut(port, ".")
	if area == stimulus {
		return true
	}
	declaration := variant.Declaration(area)
	answers := variant.Answer != nil && *variant.Answer == area
	remembers := slices.ContainsFunc(declaration.States, func(s areas.Named[areas.State]) bool { return s.Value.Carried() })
	steers := slices.ContainsFunc(declaration.Outputs, func(out areas.Named[engine.Output]) bool {
		return out.Name == name && slices.Contains([]reflect.Type{
			reflect.TypeFor[areas.Beliefs](), reflect.TypeFor[areas.Fixation](), reflect.TypeFor[areas.Gain](),
		}, out.Value.Signal())
	})
	return !answers && !remembers && !steers
}

// linksOf lists, for each area, those that its chosen outputs lead to.
func linksOf(variant *scenarios.Variant, chosen func(from string) bool) map[string][]string {
	next := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(variant.Links)) {
		for _, to := range variant.Links[name].To {
			if from := variant.Links[name].From; chosen(from) {
				next[areaOf(from)] = append(next[areaOf(from)], areaOf(to))
			}
		}
	}
	return next
}

func orderAlong(variant *scenarios.Variant, next map[string][]string) []string {
	reached := slices.Concat(slices.Collect(maps.Values(next))...)
	var order []string
	seen := map[string]bool{}
	var visit func(area string) []string
	visit = func(area string) (later []string) {
		if seen[area] {
			return nil
		}
		seen[area] = true
		// The branch that reaches furthest is the main stream, and goes first.
		for _, to := range slices.SortedStableFunc(slices.Values(next[area]), func(a, b string) int { return len(downstream(next, b)) - len(downstream(next, a)) }) {
			later = append(visit(to), later...)
		}
		return append([]string{area}, later...)
	}
	spread := func(start string) { order = append(order, visit(start)...) }
	if len(next[stimulus]) > 0 {
		spread(stimulus)
	}
	for _, sources := range []bool{true, false} {
		for _, area := range variant.AreaNames() {
			if slices.Contains(reached, area) != sources {
				spread(area)
			}
		}
	}
	return order
}

// downstream lists the areas that one reaches, itself included.
func downstream(next map[string][]string, area string) []string {
	found := []string{area}
	for i := 0; i < len(found); i++ {
		for _, to := range next[found[i]] {
			if !slices.Contains(found, to) {
				found = append(found, to)
			}
		}
	}
	return found
}

func (r *Report) drawWiring(s *scenarios.Scenario) {
	variant := s.Variants()[0]
	flow := flowOf(variant)
	order := flow.order
	var boxes []figure.Box
	for _, name := range order {
		boxes = append(boxes, figure.Box{Name: name, Kind: variant.Areas[name].Kind})
	}
	var arrows []figure.Arrow
	caption := "Each box is an area, with its kind. Each arrow is a link, with its name and delay."
	for _, name := range slices.Sorted(maps.Keys(variant.Links)) {
		link, label, cut := variant.Links[name], name+", "+variant.Links[name].Delay.String(), []string{}
		for _, other := range s.Variants() {
			if l, ok := other.Links[name]; (!ok || !l.Enabled) && !slices.Contains(cut, other.Condition) {
				cut = append(cut, other.Condition)
			} else if ok && l.Delay != link.Delay {
				label = name + ", delay varies"
			}
		}
		if !slices.ContainsFunc(s.Variants(), func(c *scenarios.Variant) bool { return c.Links[name].Enabled }) {
			continue
		}
		if len(cut) > 0 {
			label += " *"
			caption = caption + " * " + name + " is cut in " + strings.Join(cut, ", ") + "."
		}
		for _, to := range link.To {
			from, to := areaOf(link.From), areaOf(to)
			arrows = append(arrows, figure.Arrow{From: slices.Index(order, from), To: slices.Index(order, to), Label: label, Feedback: flow.isFeedback(from, to)})
		}
	}
	section := r.detail("Wiring")
	section.Figures = append(section.Figures, figure.Wiring("Wiring of the areas", caption, boxes, arrows))
}
