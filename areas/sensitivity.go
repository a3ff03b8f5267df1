package areas

import "github.com/ventral-sim/ventral/engine"

// Sensitivity says which times of a presentation can change what an area does. A scenario that varies longer ones,
// and has no area that senses them, gets a warning.
type Sensitivity struct {
	// Exposure is the time after which it no longer matters whether a picture stays on the screen.
	Exposure engine.Time
	// Interval is the time after which it no longer matters how long ago a picture came.
	Interval engine.Time
}
