// Package population registers ordinary spiking parts. The sources of spikes are here, and its two simulators are under
// internal: standard has the built-in cells, and custom those from equations.
package population

import (
	_ "github.com/ventral-sim/ventral/areas/population/internal/custom"   // For its kind.
	_ "github.com/ventral-sim/ventral/areas/population/internal/standard" // For its kinds.
)
