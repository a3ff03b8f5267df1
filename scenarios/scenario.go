// Package scenarios loads and checks scenarios, and wires their areas together. It knows no particular area: kinds
// come from the registry of package areas, and package areas/builtin registers those that are built in.
package scenarios

import (
	"io/fs"
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/check"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
	"github.com/ventral-sim/ventral/scenarios/internal/wiring"
)

// Scenario is a checked scenario.
type Scenario struct {
	Name, Description string
	// Conditions are in the order of the file. The first is the baseline.
	Conditions []string
	// Swept lists the dotted paths of the sweep.
	Swept []string
	// Cells is what Variants returns.
	//
	// Deprecated: Use [Scenario.Variants].
	Cells []*Variant
	// Evidence says whether to keep the answering area's evidence.
	Evidence bool
	// Analysis, if not nil, is what the summary adds.
	Analysis *Analysis
	// Warnings are what is allowed, but is unlikely to be meant.
	Warnings []string
	// Files, if not nil, holds the stimuli and brains whose paths are relative.
	Files fs.FS

	resolved, identity *tree.Node
}

// Variants has each condition of the first sweep point, then each of the second, and so on.
func (s *Scenario) Variants() []*Variant { return s.Cells }

// YAML is the scenario in one file, with flags applied, defaults filled in and paths absolute.
func (s *Scenario) YAML() []byte { return s.resolved.YAML() }

// Identity is YAML without the paths, so that it is the same wherever the files are kept.
func (s *Scenario) Identity() []byte { return s.identity.Canonical() }

// Options are changes to a scenario, written as the flags of the same names are. Set holds PATH=YAML, and Stimuli
// PATH or SET=PATH. Conditions, if not empty, are the only ones kept. Seed replaces the seed, and Load is a saved brain.
type Options = language.Options

// InputError is bad input. Its Message has a line for each thing wrong, saying where it is and how to mend it.
type InputError = blame.InputError

// Load reads and checks a file or a bundled scenario. All that is wrong with it comes in one *InputError.
// Stimuli are not read yet.
func Load(name string, options Options) (*Scenario, error) {
	return load(language.Source{Name: name}, options)
}

// LoadFS is Load for a file of another file system. What it extends, its groups, its stimuli and its brain are there
// too, unless their paths are absolute. Paths in the options are on the disk.
func LoadFS(files fs.FS, name string, options Options) (*Scenario, error) {
	return load(language.Source{Name: name, Files: files}, options)
}

// Parse is Load for a scenario's text. Its paths start from the working folder.
func Parse(text []byte, options Options) (*Scenario, error) {
	return load(language.Source{Name: "scenario", Text: append([]byte{}, text...)}, options)
}

func load(source language.Source, options Options) (*Scenario, error) {
	var doubts []string
	ofVariants := map[string]bool{}
	unsensed, locked := check.UnsensedTimes{}, check.LockedCycles{}
	wired := map[language.NetworkKey]bool{}
	wire := func(v *language.Variant) error {
		unsensed.Add(v)
		for _, warning := range slices.Concat(check.CutAnswers(v), check.CrowdedInputs(v), locked.Add(v)) {
			ofVariants[warning] = true
		}
		key, fixed := language.NetworkOf(v)
		if fixed && wired[key] {
			return nil
		}
		network, err := wiring.New(v)
		if err != nil {
			return err
		}
		_, wired[key] = language.NetworkOf(v)
		for _, doubt := range network.Doubts() {
			if !slices.Contains(doubts, doubt) {
				doubts = append(doubts, doubt)
			}
		}
		return nil
	}
	doc, err := language.Read(source, options, language.Checks{Parts: check.Variant, Whole: wire})
	if err != nil {
		return nil, err
	}
	s := &Scenario{
		Name: doc.Name, Description: doc.Description, Conditions: doc.Conditions, Swept: doc.Swept, Evidence: doc.Evidence, Analysis: doc.Analysis,
		Warnings: slices.Concat(doc.Warnings, doubts, check.NearMisses(doc.Variants), unsensed.Warnings(), slices.Sorted(maps.Keys(ofVariants))),
		Files:    source.Files, resolved: doc.Resolved, identity: doc.Identity,
	}
	for _, v := range doc.Variants {
		s.Cells = append(s.Cells, (*Variant)(v))
	}
	return s, nil
}
