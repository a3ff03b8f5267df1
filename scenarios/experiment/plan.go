// Package experiment runs a checked scenario's trials and keeps their results.
package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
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
	networks   map[language.NetworkKey]*scenarios.Network
	brains     map[param.Path]*brain
	hashes     map[string][]string
	// files has the hash of each that an area names, as it was first read.
	files map[param.Path]string
	// listings and cells are what was made of trial lists, which variants share.
	listings map[listingKey]*listing
	cells    map[cellsKey][]reflect.Value
}

type selection struct {
	sets    map[string]stimuli.Set
	stimuli []stimuli.Stimulus
	// grey and colour are the sizes at which it was first loaded.
	grey, colour []stimuli.Size
}

func (s selection) isLoadedFor(network *scenarios.Network) bool {
	return slices.Equal(s.grey, network.Sizes()) && slices.Equal(s.colour, network.ColourSizes())
}

// variantPlan is a variant, or with cross-validation one fold of it.
type variantPlan struct {
	*scenarios.Variant
	phases []*phasePlan
	brain  *brain
	// fold counts from 1, and is 0 without cross-validation.
	fold int
}

func (v *variantPlan) read() *language.Variant { return (*language.Variant)(v.Variant) }

func (v *variantPlan) learningKey(used map[string]bool) string {
	return fmt.Sprintln(v.fold) + v.LearningKey(used)
}

// Prepare reads all that a scenario needs, with up to that many workers, which Run then uses too. Bad input is a
// *scenarios.InputError.
func Prepare(s *scenarios.Scenario, workers int) (*Plan, error) {
	p := &Plan{
		scenario: s, workers: max(1, workers), selections: map[string][]selection{}, brains: map[param.Path]*brain{}, hashes: map[string][]string{},
		files: map[param.Path]string{}, listings: map[listingKey]*listing{}, cells: map[cellsKey][]reflect.Value{},
		layout: results.Layout{Conditions: s.Conditions, Swept: append([]string{}, s.Swept...), Measures: []string{}},
	}
	p.library.Files = s.Files
	p.warn(s.Warnings)
	for _, variant := range s.Variants() {
		if err := p.addVariant(variant); err != nil {
			return nil, err
		}
	}
	p.networks = nil
	p.layout.Costs = p.layout.Evidence && !slices.ContainsFunc(p.layout.SignalTables, func(t areas.Table) bool { return t.Name == "costs" })
	p.number()
	p.doubtDrawnMeasures(analysisOf(s.Analysis).Measures)
	return p, p.layout.Check(analysisOf(s.Analysis))
}

// Trials is the number of trials in all variants.
func (p *Plan) Trials() int { return p.trials }

// PhaseTrials is the number of trials in each phase of one of the scenario's variants.
func (p *Plan) PhaseTrials(variant int) []int {
	own := p.scenario.Variants()[variant]
	counts := make([]int, len(own.Protocol))
	for _, fold := range p.variants {
		for i := 0; i < len(counts) && fold.Variant == own; i++ {
			counts[i] += fold.phases[i].trials()
		}
	}
	return counts
}

func (p *Plan) addVariant(variant *scenarios.Variant) (err error) {
	network, err := p.networkFor(variant)
	if err != nil {
		return err
	}
	if err := cmp.Or(p.noteFiles(variant), p.extendLayout(variant, network)); err != nil {
		return err
	}
	planned := &variantPlan{Variant: variant}
	for i := range variant.Protocol {
		phase, err := p.planPhase(planned, &variant.Protocol[i], network)
		if err != nil {
			return err
		}
		planned.phases = append(planned.phases, phase)
	}
	if err := planned.checkTaskLabels(); err != nil {
		return err
	}
	p.doubtCompanions(planned)
	if variant.Brain != nil {
		planned.brain, err = p.readBrain(*variant.Brain, variant, network)
		if err != nil {
			return variant.Blame(err, "brain")
		}
	}
	folds, err := planned.inFolds()
	for i := 0; i < len(folds) && err == nil; i++ {
		err = p.addFold(folds[i])
	}
	return err
}

// networkFor is a network to plan with, which never runs. Variants that differ only in their stimuli or protocol share one.
func (p *Plan) networkFor(variant *scenarios.Variant) (*scenarios.Network, error) {
	const mostKept = 512
	key, fixed := language.NetworkOf((*language.Variant)(variant))
	if !fixed || variant.Brain != nil {
		return variant.Wire()
	}
	if network := p.networks[key]; network != nil {
		return network, nil
	}
	if p.networks == nil || len(p.networks) == mostKept {
		p.networks = map[language.NetworkKey]*scenarios.Network{}
	}
	network, err := variant.Wire()
	if _, shared := language.NetworkOf((*language.Variant)(variant)); shared {
		p.networks[key] = network
	}
	return network, err
}

func (p *Plan) addFold(fold *variantPlan) error {
	for _, phase := range fold.phases {
		if err := phase.drawOrder(engine.Seed(fold.Seed)); err != nil {
			return fold.Blame(err, "protocol", phase.Name)
		}
		if err := p.addDetails(fold, phase); err != nil {
			return err
		}
	}
	err := p.checkStimuli(fold)
	p.variants = append(p.variants, fold)
	return err
}

func (p *Plan) stimuli(variant *scenarios.Variant, set string, network *scenarios.Network) (all []stimuli.Stimulus, err error) {
	sets, key := language.SetsFor((*language.Variant)(variant), set)
	known := slices.IndexFunc(p.selections[key], func(s selection) bool { return reflect.DeepEqual(s.sets, sets) })
	if known >= 0 {
		all = p.selections[key][known].stimuli
	} else {
		all, err = p.library.Select(variant.Stimuli, set)
	}
	if err != nil {
		return nil, variant.Blame(err, "stimuli")
	}
	if known >= 0 && p.selections[key][known].isLoadedFor(network) {
		return all, nil
	}
	if err := p.load(all, network); err != nil {
		for variant.Stimuli[set].Of != nil {
			set = *variant.Stimuli[set].Of
		}
		return nil, variant.Blame(err, "stimuli", set, "from")
	}
	if known < 0 {
		p.selections[key] = append(p.selections[key], selection{sets, all, network.Sizes(), network.ColourSizes()})
		p.noteInput("stimuli."+set, stimuli.Hash(all))
		if names, _ := all[0].Columns(); names != nil {
			p.noteInput(results.ColumnsInput+set, hashColumns(all))
		}
	}
	return all, nil
}

func (p *Plan) load(all []stimuli.Stimulus, network *scenarios.Network) error {
	if sizes := network.ColourSizes(); sizes != nil {
		if err := p.library.LoadColour(all, sizes, p.workers); err != nil {
			return err
		}
	}
	return p.library.Load(all, network.Sizes(), p.workers)
}

func hashColumns(all []stimuli.Stimulus) string {
	names, _ := all[0].Columns()
	text := fmt.Appendf(nil, "%q", names)
	for _, s := range all {
		_, values := s.Columns()
		text = fmt.Appendf(text, "%q", values)
	}
	return disk.Sum(text)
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
	inputs := map[string]string{"scenario": disk.Sum(scenario)}
	for name, hashes := range p.hashes {
		joint := hashes[0]
		for _, hash := range hashes[1:] {
			joint = disk.Sum([]byte(joint + hash))
		}
		inputs[name] = joint
	}
	return inputs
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
