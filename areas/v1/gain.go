package v1

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
)

// gainFits takes one map, or one for each orientation, or with polarity one for each direction.
func gainFits(maps int, polar bool) (wanted string) {
	switch {
	case maps == 1 || maps == 4 || maps == 8 && polar:
		return ""
	case polar:
		return "one map of places, or one for each of 4 orientations or 8 directions"
	}
	return "one map of places, or one for each of 4 orientations"
}

// takeGains keeps the latest.
func takeGains(kept *areas.Gain, arrived []areas.Gain, polar bool) error {
	for _, gain := range arrived {
		if wanted := gainFits(gain.Maps(), polar); wanted != "" {
			return param.Errorf("", "its gain has %d maps; send it %s", gain.Maps(), wanted)
		}
		kept.Set(gain)
	}
	return nil
}
