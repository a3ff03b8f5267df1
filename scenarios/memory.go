package scenarios

import (
	"context"

	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
)

// GuardMemory is for a program that does nothing but run scenarios. It holds the garbage collector to the memory that
// the process may use, and blocks. It returns an *InputError when that is about to run out, so that the program can
// say so before it is killed, and nil when the context ends.
func GuardMemory(ctx context.Context) error {
	inUse := machine.Guard(ctx)
	if inUse == 0 {
		return nil
	}
	return blame.Input("stopped, since it has taken %s of memory and is still growing, and %s; give it more memory, fewer --workers, or a smaller scenario",
		machine.Size(inUse), machine.Limit())
}
