package param

import (
	"fmt"
	"strings"

	"github.com/ventral-sim/ventral/areas/internal/spelling"
)

// Suggest words the cure for a name that is not among the known ones: the nearest, and all of them if they are few.
func Suggest(name string, known []string) string {
	const mostListed = 20
	if len(known) == 0 {
		return "there are none"
	}
	nearest, least := "", -1
	for _, candidate := range known {
		if d := spelling.Distance(strings.ToLower(name), strings.ToLower(candidate)); least < 0 || d < least {
			nearest, least = candidate, d
		}
	}
	if len(known) == 1 || len(known) > mostListed || 3*least <= len(nearest) {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return fmt.Sprintf("the nearest is %q, of: %s", nearest, strings.Join(known, ", "))
}
