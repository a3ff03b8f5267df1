// Package experiment runs a checked scenario's trials and keeps their results.
package experiment

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"maps"
	"reflect"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// Plan is a scenario whose stimuli and brains have been read, and whose trials are numbered.
type Plan struct {
	scenario *scenarios.Scenario
	workers  int
	variants []*variantPlan
	layout   results.Layout
	trials   int
	warnings []string

	// remembered is the learning that later variants may share, the latest first.
	remembered []*learning
	library    stimuli.Library
	// selections holds each distinct selection once, however many variants show it.
	selections map[string][]selection
	brains     map[param.Path]*brain
	hashes     map[string][]string
}

type selection struct {
	sets    map[string]stimuli.Set
	stimuli []stimuli.Stimulus
}

type variantPlan struct {
	*scenarios.Variant
	phases []*phasePlan
	brain  *brain
}

type phasePlan struct {
	*scenarios.Phase
	// shown is empty if the phase shows nothing; it then has one trial a repeat.
	shown      []stimuli.Stimulus
	order      []int32 // See slot.
	companions []pool
	pairs      *pairing
	first      int
}

func (p *phasePlan) trials() int { return max(1, len(p.shown)) * p.Repeats }

// pairing numbers the pairs of one phase, over all the stimuli that any variant shows in it.
type pairing struct {
	places         map[string]int
	first, repeats int
}

func (p *pairing) number(stimulus string, repeat int) int {
	return p.first + repeat*len(p.places) + p.places[stimulus]
}

// Prepare reads all that a scenario needs, with up to that many workers, which Run then uses too. Bad input is a
// *scenarios.InputError.
func Prepare(s *scenarios.Scenario, workers int) (*Plan, error) {
	p := &Plan{
		scenario: s, workers: max(1, workers), selections: map[string][]selection{}, brains: map[param.Path]*brain{}, hashes: map[string][]string{},
		layout: results.Layout{Conditions: s.Conditions, Swept: append([]string{}, s.Swept...), Measures: []string{}},
	}
	p.library.Files = s.Files
	p.warn(s.Warnings)
	for _, variant := range s.Variants() {
		if err := p.addVariant(variant); err != nil {
			return nil, err
		}
	}
	p.number()
	return p, nil
}

// Trials is the number of trials in all variants.
func (p *Plan) Trials() int { return p.trials }

// PhaseTrials is the number of trials in each phase of one of the scenario's variants.
func (p *Plan) PhaseTrials(variant int) []int {
	var counts []int
	for _, phase := range p.variants[variant].phases {
		counts = append(counts, phase.trials())
	}
	return counts
}

func (p *Plan) addVariant(variant *scenarios.Variant) (err error) {
	network, err := variant.Wire()
	if err != nil {
		return err
	}
	if err := p.noteFiles(variant); err != nil {
		return err
	}
	planned := &variantPlan{Variant: variant}
	for i := range variant.Protocol {
		phase := &phasePlan{Phase: &variant.Protocol[i]}
		if err := checkVolume(variant, network, phase.Phase); err != nil {
			return err
		}
		if phase.Show != nil {
			phase.shown, err = p.stimuli(variant, *phase.Show, network.Sizes())
			if err != nil {
				return err
			}
		}
		if err := phase.drawOrder(engine.Seed(variant.Seed)); err != nil {
			return variant.Blame(err, "protocol", phase.Name, "recur")
		}
		for _, companion := range phase.With {
			all, err := p.stimuli(variant, companion.Show, network.Sizes())
			if err != nil {
				return err
			}
			candidates, err := newPool(companion, all, phase.shown)
			if err != nil {
				return variant.Blame(err, "protocol", phase.Name, "with", companion.Name)
			}
			phase.companions = append(phase.companions, candidates)
		}
		planned.phases = append(planned.phases, phase)
	}
	if variant.Brain != nil {
		planned.brain, err = p.readBrain(*variant.Brain, variant, network)
		if err != nil {
			return variant.Blame(err, "brain")
		}
	}
	if err := p.checkStimuli(planned); err != nil {
		return err
	}
	p.variants = append(p.variants, planned)
	return p.extendLayout(variant, network)
}

func (p *Plan) stimuli(variant *scenarios.Variant, set string, sizes []stimuli.Size) (all []stimuli.Stimulus, err error) {
	known := slices.IndexFunc(p.selections[set], func(s selection) bool { return reflect.DeepEqual(s.sets, variant.Stimuli) })
	if known >= 0 {
		all = p.selections[set][known].stimuli
	} else {
		all, err = p.library.Select(variant.Stimuli, set)
	}
	if err != nil {
		return nil, variant.Blame(err, "stimuli")
	}
	if err := p.library.Load(all, sizes, p.workers); err != nil {
		for variant.Stimuli[set].Of != nil {
			set = *variant.Stimuli[set].Of
		}
		return nil, variant.Blame(err, "stimuli", set, "from")
	}
	if known < 0 {
		p.selections[set] = append(p.selections[set], selection{variant.Stimuli, all})
		p.noteInput("stimuli."+set, stimuli.Hash(all))
	}
	return all, nil
}

func (p *Plan) readBrain(path param.Path, variant *scenarios.Variant, network *scenarios.Network) (b *brain, err error) {
	b = p.brains[path]
	if b == nil {
		b, err = readBrain(disk.Files{FS: p.scenario.Files}, string(path))
		if err != nil {
			return nil, err
		}
		// What cannot be restored should be known before a results folder is made.
		err = b.fits(variant, network)
		if err == nil {
			err = b.restore(network)
		}
		if err == nil {
			err = network.Consolidate()
			if _, located := errors.AsType[*scenarios.InputError](err); err != nil && !located {
				err = b.damaged(err)
			}
		}
		p.brains[path] = b
		p.noteInput("brain", b.hash)
		return b, err
	}
	return b, b.fits(variant, network)
}

func (p *Plan) noteInput(name, hash string) {
	if !slices.Contains(p.hashes[name], hash) {
		p.hashes[name] = append(p.hashes[name], hash)
	}
}

// inputs has one hash for each input. An input that differs between variants gets a hash of its hashes.
func (p *Plan) inputs(scenario []byte) map[string]string {
	inputs := map[string]string{"scenario": hashOf(scenario)}
	for name, hashes := range p.hashes {
		joint := hashes[0]
		for _, hash := range hashes[1:] {
			joint = hashOf([]byte(joint + hash))
		}
		inputs[name] = joint
	}
	return inputs
}

func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func (p *Plan) extendLayout(variant *scenarios.Variant, network *scenarios.Network) error {
	l := &p.layout
	for name := range measuresOf(variant, network) {
		l.Measures = append(l.Measures, name)
	}
	slices.Sort(l.Measures)
	l.Measures = slices.Compact(l.Measures)
	l.Evidence = l.Evidence || p.scenario.Evidence && variant.Answer != nil
	for i, r := range variant.Record {
		if err := addToLayout(l, r, network.Outputs()[r.Signal]); err != nil {
			return variant.Blame(err, "record", strconv.Itoa(i))
		}
	}
	return nil
}

// number gives each phase its first trial, and each pair its number.
func (p *Plan) number() {
	pairings, order := map[string]*pairing{}, map[string]int{}
	for _, variant := range p.variants {
		for _, phase := range variant.phases {
			if pairings[phase.Name] == nil {
				pairings[phase.Name], order[phase.Name] = &pairing{places: map[string]int{}}, len(order)
			}
			pairs := pairings[phase.Name]
			for i := range max(1, len(phase.shown)) {
				name := phase.inSlot(i).Name
				if _, placed := pairs.places[name]; !placed {
					pairs.places[name] = len(pairs.places)
				}
			}
			phase.pairs, pairs.repeats = pairs, max(pairs.repeats, phase.Repeats)
			phase.first = p.trials
			p.trials += phase.trials()
		}
	}
	first := 0
	for _, name := range slices.SortedFunc(maps.Keys(order), func(a, b string) int { return order[a] - order[b] }) {
		pairings[name].first, first = first, first+pairings[name].repeats*len(pairings[name].places)
	}
}

// stimulus is what the phase's ith trial shows, or the zero Stimulus.
func (p *phasePlan) stimulus(i int) stimuli.Stimulus { return p.inSlot(p.slot(i)) }

func (p *phasePlan) inSlot(i int) stimuli.Stimulus {
	if len(p.shown) == 0 {
		return stimuli.Stimulus{}
	}
	return p.shown[i%len(p.shown)]
}
