package scenarios

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/schema"
)

// The parts of a variant. Each has a field for each of its keys, which docs/reference/keys.md lists.
type (
	// Spec is what one variant runs, with every override applied and every default filled in.
	Spec = language.Spec
	// Area is an entry of areas.
	Area = language.Area
	// Link is an entry of links.
	Link = language.Link
	// Window is an entry of off.
	Window = language.Window
	// Phase is an entry of protocol: a trial for each stimulus of a set and each repeat.
	Phase = language.Phase
	// Timing says when a picture is on the screen.
	Timing = language.Timing
	// Companion is an entry of with: a further picture of a trial.
	Companion = language.Companion
	// Learning says whether and how a phase learns.
	Learning = language.Learning
	// Analysis is the key analysis.
	Analysis = language.Analysis
	// Record is an entry of record.
	Record = language.Record
)

// The ways in which a phase may learn.
const (
	Frozen     = language.Frozen
	Labelled   = language.Labelled
	Unlabelled = language.Unlabelled
)

// Group describes a group from outside: its Doc, Inputs, Outputs and Params.
type Group = language.Group

// GroupMember has a Name, a Doc, and a Form, which is a port's signal or a parameter's default in YAML.
type GroupMember = language.GroupMember

// Keys describes the top-level keys of the language, and through their types all the others.
func Keys() []param.Field { return language.Keys() }

// GroupKeys describes the keys of a group's file.
func GroupKeys() []param.Field { return language.GroupKeys() }

// Schema is the JSON Schema of a scenario, for the kinds that are registered.
func Schema() ([]byte, error) { return schema.JSON() }

// Kinds lists the registered kinds and the bundled groups, in alphabetical order.
func Kinds() []string { return language.Kinds() }

// DescribeKind is the declaration of an area of a kind whose parameters are at their defaults.
func DescribeKind(kind *areas.Kind) *areas.Declaration { return language.DescribeKind(kind) }

// DescribeGroup reads a group's file or a bundled group. Anything else is an *InputError.
func DescribeGroup(name string) (*Group, error) { return language.DescribeGroup(name) }

// Bundled lists the names of the scenarios that are built in.
func Bundled() []string { return language.Bundled() }

// Describe returns the question that a bundled scenario asks.
func Describe(name string) (string, error) { return language.Describe(name) }

// CheckDeclared reports each of the parameters, or of those inside them, that has no doc, a range that cannot be read,
// or a default that a scenario could not write.
func CheckDeclared(fields []param.Field) error { return language.CheckDeclared(fields) }
