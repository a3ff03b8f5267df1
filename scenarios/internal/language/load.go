// Package language reads scenario files: their keys, what they extend, groups, flags, conditions and the sweep. It
// gives a Spec for each variant, and leaves what the parts of one say about each other to package check.
package language

import (
	"cmp"
	"io/fs"
	"reflect"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// Options are changes to a scenario, written as the flags of the same names are.
type Options struct {
	// Set holds PATH=YAML.
	Set []string
	// Stimuli holds PATH or SET=PATH.
	Stimuli []string
	// Conditions, if not empty, are the only ones kept.
	Conditions []string
	Seed       *int
	// Load is a saved brain.
	Load string
	// Memory, if not 0, is the bytes that the job which runs the scenario will have, in place of this process's.
	Memory float64
}

func newDecoder() *decoder {
	return &decoder{
		problems: new(tree.Problems), paths: map[*tree.Node]string{}, texts: map[*tree.Node]bool{}, lists: map[string]*List{}, parsed: map[string]*tree.Node{},
		key: declaredKey{owner: languageOwner},
	}
}

func (d *decoder) err() error {
	if len(*d.problems) == 0 {
		return nil
	}
	return &blame.InputError{Message: d.problems.String()}
}

// Source is a scenario's text, or else the name of a file or a bundled scenario.
type Source struct {
	Name string
	Text []byte
	// Files, if not nil, holds the file and all that it names by relative paths.
	Files fs.FS
}

// Document is a scenario that has been read.
type Document struct {
	Name, Description string
	Conditions, Swept []string
	Variants          []*Variant
	Evidence          bool
	Analysis          *Analysis
	Warnings          []string
	// Resolved has flags applied, defaults filled in and paths absolute. Identity is that without the paths.
	Resolved, Identity *tree.Node
}

// Checks are called for each variant. Each *param.Error that they return is shown at its place.
type Checks struct {
	// Parts is told whether all keys were decoded, and must pass over those that were not.
	Parts func(v *Variant, decoded bool) error
	// Whole is called only while nothing at all has been found wrong.
	Whole func(v *Variant) error
}

// Unchecked finds nothing wrong, for a scenario that is known to have run.
func Unchecked() Checks {
	return Checks{Parts: func(*Variant, bool) error { return nil }, Whole: func(*Variant) error { return nil }}
}

// mostFaultyVariants is how many variants are read once a fault is known. More would repeat the same complaints.
const mostFaultyVariants = 20

// Read reports all that is wrong with a scenario in one *blame.InputError.
func Read(source Source, options Options, checks Checks) (*Document, error) {
	d := newDecoder()
	d.applied = map[appliedKey]*tree.Node{}
	d.entries = map[entryKey]decodedEntry{}
	root := d.readSource(source)
	if root == nil {
		return nil, d.err()
	}
	root = d.applyFlags(root, options)
	d.groups.inline = root.Get("groups")
	if d.groups.inline != nil && d.groups.inline.Kind != tree.Map {
		d.complain(d.groups.inline.At, []string{"groups"}, "expected a map; write each entry as KIND: {…}")
	}
	r := &reading{decoder: d, checks: checks, memory: options.Memory, root: root, uses: newOverrideUse(root), conditions: d.conditions(root)}
	r.conditioned = map[string]*tree.Node{}
	r.listings = &listings{library: stimuli.Library{Files: source.Files}, known: map[string]listing{}}
	r.points = d.sweep(root, len(r.conditions))
	for _, point := range r.points {
		for _, c := range r.conditions {
			r.addVariant(c, point)
		}
		if len(*d.problems) > 0 && len(r.variants) > mostFaultyVariants {
			break
		}
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	return r.document(stem(source.Name)), nil
}

func (d *decoder) readSource(source Source) *tree.Node {
	if source.Text != nil {
		return d.extend(source.Text, tree.Source{Name: source.Name}, nil)
	}
	at := flagPlace("scenario")
	d.files = source.Files
	at.InFS = source.Files != nil
	return d.read(tree.Text(source.Name, at), nil)
}

// reading is a scenario whose variants are being made.
type reading struct {
	*decoder
	checks     Checks
	memory     float64
	root       *tree.Node
	conditions []condition
	// conditioned has the root under each condition, so that its variants share what the sweep leaves alone.
	conditioned map[string]*tree.Node
	points      [][]override
	uses        *overrideUse
	listings    *listings

	variants []*Variant
	// file has the keys that are the same in all variants, and commonDefaults the defaults that are.
	file           document
	commonDefaults []defaultAt
}

func (r *reading) applyAll(root *tree.Node, overrides []override) *tree.Node {
	for _, o := range wholesFirst(overrides) {
		root = r.apply(root, o)
	}
	return root
}

func (r *reading) addVariant(c condition, point []override) {
	if r.conditioned[c.name] == nil {
		r.conditioned[c.name] = r.applyAll(r.root, c.overrides)
	}
	root := r.applyAll(r.conditioned[c.name], point)
	params := root.Get("params")
	for _, key := range []string{"params", "groups", "conditions", "sweep"} {
		root = root.With(key, root.At, nil)
	}
	r.uses.addVariant(root, params)

	before := r.failures
	r.findVariables(root, params)
	r.defaults = nil
	v := &Variant{Condition: c.name, Description: c.description, Rival: c.rival, memory: r.memory, listings: r.listings, root: root, variables: r.variables}
	if r.failures == before {
		v.root = r.substitute(root, params)
	}
	if r.failures == before {
		v.root = r.expand(v.root)
	}
	if r.failures == before {
		r.file = document{}
		r.structs(v.root, nil, param.Field{}, reflect.ValueOf(&r.file).Elem())
		v.Spec = r.file.Spec
		v.bindings = r.bindings
		r.synapses(v)
		r.blame(v.root, nil, r.checks.Parts(v, r.failures == before))
	}
	if len(*r.problems) == 0 {
		r.blame(v.root, nil, r.checks.Whole(v))
	}
	r.commonDefaults = common(r.commonDefaults, r.defaults, len(r.variants) == 0)
	r.variants = append(r.variants, v)
}

func (r *reading) document(fileName string) *Document {
	doc := &Document{
		Name: *cmp.Or(r.file.Name, &fileName), Description: *cmp.Or(r.file.Description, new("")),
		Evidence: *cmp.Or(r.file.Evidence, new(len(r.conditions) > 1)), Variants: r.variants, Analysis: r.file.Analysis,
	}
	unswept := r.flagOverrides
	for _, c := range r.conditions {
		doc.Conditions = append(doc.Conditions, c.name)
		unswept = append(unswept, c.overrides...)
	}
	for _, o := range r.points[0] {
		doc.Swept = append(doc.Swept, o.path)
	}
	for i, v := range r.variants {
		v.Point = r.pointLabels(r.points, i/len(r.conditions))
	}
	doc.Warnings = r.uses.warnings(unswept, r.points)

	root := r.root
	if r.file.Name == nil {
		root = root.With("name", root.At, &tree.Node{Kind: tree.Scalar, Text: escapeDollar(doc.Name), At: root.At, IsText: true})
	}
	root = r.withDefaults(r.withGroups(root), r.commonDefaults)
	doc.Resolved = r.withTexts(r.withPaths(root, func(path string) string { return path }))
	doc.Identity = r.identity(root, r.commonDefaults)
	return doc
}

func flagPlace(name string) tree.Place {
	return tree.Place{Source: tree.Source{Name: name, Flag: true}}
}

func escapeDollar(text string) string {
	if strings.HasPrefix(text, "$") {
		return "$" + text
	}
	return text
}
