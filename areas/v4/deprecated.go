package v4

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/waves"
)

// viewsOf finds the learned state that a guess names, or that an area of the released contract points to.
//
//nolint:staticcheck // That pointer is deprecated.
func viewsOf(t *areas.Trial, g waves.Guess) (waves.Predictor, error) {
	if g.Views == "" && g.Synapses != nil {
		return g.Synapses, nil
	}
	return areas.ReadLearned[waves.Predictor](t, g.Views)
}
