package scenarios

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/wiring"
)

// Variant is one condition at one point of the sweep. It has a Condition, a Point with the value of each swept path,
// and the fields of its [Spec].
type Variant language.Variant

// Network is a variant's areas, wired. It runs one trial at a time; each worker has its own.
type Network = wiring.Network

// Pauses are the moments in which a running trial may be saved or restored.
type Pauses = wiring.Pauses

func (v *Variant) read() *language.Variant { return (*language.Variant)(v) }

// Wire builds a network that has learned nothing.
func (v *Variant) Wire() (*Network, error) {
	network, err := wiring.New(v.read())
	return network, v.Blame(err)
}

// Blame turns an error into an *InputError at a dotted path of the variant. A *param.Error continues the path with
// its key.
func (v *Variant) Blame(err error, path ...string) error { return v.read().Blame(err, path...) }

// AreaNames lists the areas in alphabetical order, which is their order in all results.
func (v *Variant) AreaNames() []string { return v.read().AreaNames() }

// Kind returns the kind of one of the variant's areas.
func (v *Variant) Kind(area string) *areas.Kind { return v.read().Kind(area) }

// Declaration describes one of the variant's areas. Its ports and states are those of no network.
func (v *Variant) Declaration(area string) *areas.Declaration { return v.read().Declaration(area) }

// Files returns every param.Path of the variant's areas and synapses, by its dotted path.
func (v *Variant) Files() map[string]param.Path { return v.read().Files() }

// LearningPhases is how many phases learn before the first that does not.
func (v *Variant) LearningPhases() int { return v.read().LearningPhases() }

// LearningKey is equal for two variants whose LearningPhases run identically, given the outputs that were used in
// those of either.
func (v *Variant) LearningKey(used map[string]bool) string { return v.read().LearningKey(used) }
