package check

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

func (k *checker) record() {
	for i, r := range k.Record {
		key := "record." + strconv.Itoa(i)
		if slices.ContainsFunc(k.Record[:i], func(o language.Record) bool {
			return o.Signal == r.Signal && o.PNG == r.PNG && (o.Bin == nil) == (r.Bin == nil) && sharePhases(o, r) &&
				(o.At == nil || r.At == nil || r.Bin != nil || slices.Equal(o.At, r.At))
		}) {
			k.add(key, "%s is recorded twice; keep one", r.Signal)
		}
		k.recordOptions(key, r)
		if r.At != nil && (len(r.At) == 0 || len(r.At) > 3) {
			k.add(key+".at", "write a cell's number, [x, y], or [x, y, map]")
		}
		switch port := k.output(key, r.Signal); {
		case port == nil:
		case r.PNG && port.Signal() != reflect.TypeFor[areas.Picture]():
			k.add(key+".png", "%s sends %s, not pictures; remove this", r.Signal, port.Signal().Name())
		case r.Bin != nil && port.Signal().Implements(reflect.TypeFor[areas.Traceable]()):
		case r.PNG || port.Signal().Implements(reflect.TypeFor[areas.Tabular]()):
			if r.At != nil || r.Every != nil || r.Bin != nil {
				k.add(key, "%s is kept whole, at its own times; remove at, every and bin", r.Signal)
			}
		case port.Signal() == reflect.TypeFor[areas.Spikes]():
			if r.Every != nil {
				k.add(key+".every", "spikes are kept at their own times; remove this")
			}
		case !port.Signal().Implements(reflect.TypeFor[areas.Traceable]()):
			k.add(key, "%s sends %s, which is neither spikes, numbers nor a table; record another output", r.Signal, port.Signal().Name())
		}
	}
}

func sharePhases(a, b language.Record) bool {
	return a.Phase == nil || b.Phase == nil || slices.ContainsFunc(a.Phase, func(name string) bool { return slices.Contains(b.Phase, name) })
}

func (k *checker) recordOptions(key string, r language.Record) {
	var phases []string
	for _, phase := range k.Protocol {
		phases = append(phases, phase.Name)
	}
	for _, name := range r.Phase {
		if !slices.Contains(phases, name) {
			k.add(key+".phase", "there is no phase %q; %s", name, param.Suggest(name, phases))
		}
	}
	switch {
	case r.Regions != nil && (r.Bin == nil || r.At != nil):
		k.add(key+".regions", "regions pool a whole sheet for an array; add bin, and leave out at")
	case r.Bin != nil && (r.Every != nil || r.PNG):
		k.add(key+".bin", "bins are kept in place of samples or pictures; remove every and png")
	}
}
