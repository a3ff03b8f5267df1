package stimuli

import (
	"slices"
	"unsafe"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
)

// Copy is 0 for a set's own stimulus, and counts its degraded copies from 1. A copy has its original's name, since
// it says nothing more of other pictures than a repeat does.
func (s Stimulus) Copy() int { return s.copyNumber }

// withCopies follows the stimuli with all their first copies, then all their second ones, and so on.
func withCopies(originals []Stimulus, copies []Degradations) ([]Stimulus, error) {
	if len(copies) == 0 {
		return originals, nil
	}
	if slices.ContainsFunc(originals, func(s Stimulus) bool { return s.copyNumber > 0 }) {
		return nil, param.Errorf("copies", "its stimuli have copies already; list them all in one set")
	}
	const bytesEach = int64(unsafe.Sizeof(Stimulus{}) + 4*unsafe.Sizeof(setDegradations{}))
	if err := machine.Check(bytesEach * int64(len(originals)) * int64(1+len(copies))); err != nil {
		return nil, param.Errorf("copies", "%v; list fewer", err)
	}
	all := slices.Clip(originals)
	for i, d := range copies {
		for _, s := range originals {
			s = s.through("", d) // No set has that name, so nothing that varies replaces these.
			s.copyNumber = i + 1
			all = append(all, s)
		}
	}
	return all, nil
}
