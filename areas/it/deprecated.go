package it

import (
	"github.com/ventral-sim/ventral/areas/waves"
)

// pointDeprecated serves the receivers of a guess that do not yet read its Views.
func (m *memory) pointDeprecated(g *waves.Guess) {
	g.Synapses = m //nolint:staticcheck // That field is deprecated.
}
