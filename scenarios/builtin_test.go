package scenarios_test

import (
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// builtInKinds are those that were registered before any test's own.
var builtInKinds = areas.Names()

func TestEveryBuiltInKindMayGainKeys(t *testing.T) {
	if len(builtInKinds) == 0 {
		t.Fatal("there are no kinds")
	}
	for _, kind := range builtInKinds {
		if !language.IsBuiltIn(kind) {
			t.Errorf("add a line with %s to hashed_defaults.txt", kind)
		}
	}
}
