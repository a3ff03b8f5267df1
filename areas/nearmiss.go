package areas

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/ventral-sim/ventral/areas/internal/spelling"
)

// hooks has every method that the runtime calls.
type hooks interface {
	Declarer
	Preparer
	Area
	Waker
	Finisher
	Consolidator
}

// NearMisses describes each exported method that looks meant for the runtime, and that is never called: one with a
// hook's name and another signature, or with its signature and nearly its name.
func (k *Kind) NearMisses() (misses []string) {
	area := reflect.ValueOf(k.New())
	for hook := range reflect.TypeFor[hooks]().Methods() {
		if own := area.MethodByName(hook.Name); own.IsValid() && own.Type() != hook.Type {
			misses = append(misses, fmt.Sprintf("its method %s is never called, since it is not a %s", hook.Name, hook.Type))
		}
		for i := range area.NumMethod() {
			name := area.Type().Method(i).Name
			if name != hook.Name && area.Method(i).Type() == hook.Type && isMisspelt(name, hook.Name) {
				misses = append(misses, fmt.Sprintf("its method %s is never called; did you mean %s?", name, hook.Name))
			}
		}
	}
	return misses
}

// isMisspelt allows one slip in a very short word, and two, such as swapped letters, in any other.
func isMisspelt(name, meant string) bool {
	return spelling.Distance(strings.ToLower(name), strings.ToLower(meant)) <= min(2, len(meant)/2)
}
