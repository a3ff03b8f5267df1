package experiment

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/scenarios"
)

// brain is all that a network's areas have learned, with the wiring under which it means something.
type brain struct {
	// Wiring has a line for each area, connection and binding parameter, in order.
	Wiring []string                   `json:"wiring"`
	States map[string]json.RawMessage `json:"states"`

	path, hash string
}

func newBrain(variant *scenarios.Variant, network *scenarios.Network) (b *brain, err error) {
	b = &brain{States: map[string]json.RawMessage{}}
	for name, state := range network.States() {
		b.States[name], err = state.MarshalJSON()
		if err != nil {
			return nil, fmt.Errorf("cannot save %s: %w", name, err)
		}
	}
	b.Wiring, err = wiringOf(variant, network)
	return b, err
}

// wiringOf leaves out what an experiment may vary on one brain: delays, cut links and other parameters.
func wiringOf(variant *scenarios.Variant, network *scenarios.Network) ([]string, error) {
	var lines []string
	for name, area := range variant.Areas {
		lines = append(lines, fmt.Sprintf("area %s of kind %s", name, area.Kind))
		for _, f := range network.Declaration(name).Params {
			if f.Binds {
				value, err := json.Marshal(reflect.ValueOf(f.Value).Elem().Interface())
				if err != nil {
					return nil, err
				}
				lines = append(lines, fmt.Sprintf("parameter %s.%s = %s", name, f.Key, bytes.Trim(value, `"`)))
			}
		}
	}
	for _, link := range variant.Links {
		for _, to := range link.To {
			lines = append(lines, fmt.Sprintf("link from %s to %s", link.From, to))
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines), nil
}

// fits names the first differences between the brain's wiring and a variant's.
func (b *brain) fits(variant *scenarios.Variant, network *scenarios.Network) error {
	here, err := wiringOf(variant, network)
	if err != nil || slices.Equal(here, b.Wiring) {
		return err
	}
	firstOnlyIn := func(lines, others []string) string {
		if i := slices.IndexFunc(lines, func(line string) bool { return !slices.Contains(others, line) }); i >= 0 {
			return "the " + lines[i]
		}
		return "nothing in its place"
	}
	return fmt.Errorf("%s is a brain of other wiring: it has %s, and this scenario has %s; use the scenario that saved it, or learn afresh",
		b.path, firstOnlyIn(b.Wiring, here), firstOnlyIn(here, b.Wiring))
}

// restore gives a network its own copy of the states. Consolidate must follow.
func (b *brain) restore(network *scenarios.Network) error {
	states := network.States()
	for _, name := range slices.Sorted(maps.Keys(states)) {
		if err := states[name].UnmarshalJSON(b.States[name]); err != nil {
			return b.damaged(fmt.Errorf("%s: %w", name, err))
		}
	}
	return nil
}

func (b *brain) damaged(cause error) error {
	return fmt.Errorf("the brain %s is damaged (%w); restore it from a copy, or learn afresh", b.path, cause)
}

func (b *brain) equals(other *brain) bool {
	return maps.EqualFunc(b.States, other.States, func(x, y json.RawMessage) bool { return bytes.Equal(x, y) })
}
