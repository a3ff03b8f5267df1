// Package areatest checks that a kind of area keeps the contract of package areas.
package areatest

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// Check fails the test for each rule that a kind breaks. The scenario is a file, a bundled name or, if it has a line
// break, YAML, with values set as by --set. Its first variant is run some twenty times, so keep it small. It needs two trials
// or more, and if the kind has Learned fields, a phase that learns and a later one that does not.
func Check(t testing.TB, kind, scenario string, set ...string) {
	t.Helper()
	s, err := scenarios.Load(scenariotest.File(t, scenario), scenarios.Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	for _, err := range breaches(kind, s.Variants()[0]) {
		t.Errorf("%s: %v", kind, err)
	}
	network, err := s.Variants()[0].Wire()
	if err == nil && network.CanCheckpoint() != nil {
		t.Logf("%s: no trial was stopped and resumed, since %v", kind, network.CanCheckpoint())
	}
}

func breaches(name string, variant *scenarios.Variant) []error {
	kind := areas.Lookup(name)
	if kind == nil {
		return []error{fmt.Errorf("no such kind is registered; %s", param.Suggest(name, areas.Names()))}
	}
	var found []error
	s, err := newSubject(kind, variant)
	declaration := scenarios.DescribeKind(kind)
	if err == nil {
		declaration = s.declaration()
	}
	for _, fault := range declarationFaults(kind, declaration) {
		found = append(found, fmt.Errorf("declaration: %w", fault))
	}
	if err == nil {
		err = s.firstBreach()
	}
	if err != nil {
		found = append(found, err)
	}
	return found
}

// firstBreach stops there, since each run would differ for the fault of the one before it too.
func (s *subject) firstBreach() error {
	// The engine ends a run at an event in the past.
	plain, err := s.run(manner{})
	if err != nil {
		return fmt.Errorf("running: %w", err)
	}
	if i := slices.IndexFunc(plain, func(o outcome) bool { return o.learned && o.phase.Learn == scenarios.Frozen }); i >= 0 {
		return fmt.Errorf("learning: %s changed a Learned field; do so only if Trial.Learning, or make it Carried", plain[i].trial)
	}
	if !slices.ContainsFunc(plain, func(o outcome) bool { return o.active }) {
		return errors.New("it sent and measured nothing; give it a scenario that makes it work")
	}
	for _, rule := range []struct {
		name, when, advice string
		manner
	}{
		{"determinism", "when run again, with more workers", "draw only from Trial.Rand, and depend on no global, clock or order of a map", manner{renew: withWorkers}},
		{"clean start", "on a new instance", `tag with state:"trial" every field that a trial changes`, manner{renew: sharing}},
		{"save and load", "once its state was saved and loaded", "export the state's fields, or derive them in Consolidate", manner{renew: reloaded}},
		{"observers", "when its other outputs are not heard", "let Heard spare work, and change nothing else", manner{unobserved: true}},
	} {
		if err := s.matches(plain, rule.manner); err != nil {
			return fmt.Errorf("%s: %s, %w; %s", rule.name, rule.when, err, rule.advice)
		}
	}
	network, err := s.variant.Wire()
	if err != nil || network.CanCheckpoint() != nil {
		return err
	}
	for _, unobserved := range []bool{false, true} {
		if err := s.resumes(plain, unobserved); err != nil {
			return fmt.Errorf(`resuming: when stopped and taken up again, %w; tag with state:"trial" every field that a trial changes, and send only data`, err)
		}
	}
	return nil
}

func declarationFaults(kind *areas.Kind, d *areas.Declaration) []error {
	found := slices.Concat(undocumented(d.Inputs), undocumented(d.Outputs), undocumented(d.Measures))
	if kind.Doc == "" {
		found = append(found, errors.New("the kind has no doc; say what it does"))
	}
	for _, miss := range kind.NearMisses() {
		found = append(found, errors.New(miss))
	}
	// An area that declares no trial state resets itself, and may have any fields.
	if len(d.TrialState) > 0 && len(d.Undeclared) > 0 {
		found = append(found, fmt.Errorf(`tag each of %s with state:"trial" or state:"derived"`, strings.Join(d.Undeclared, ", ")))
	}
	var fields []param.Field
	for _, p := range d.Params {
		fields = append(fields, p.Field)
	}
	if d.NewSynapses != nil {
		fields = append(fields, param.Fields(reflect.TypeOf(d.NewSynapses()).Elem())...)
	}
	if err := scenarios.CheckDeclared(fields); err != nil {
		found = append(found, err)
	}
	return found
}

func undocumented[T any](members []areas.Named[T]) (found []error) {
	for _, m := range members {
		if m.Doc == "" {
			found = append(found, fmt.Errorf("%s has no doc; say what it means", m.Name))
		}
	}
	return found
}
