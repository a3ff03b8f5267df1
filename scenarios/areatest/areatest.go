// Package areatest checks that a kind of area keeps the contract of package areas.
package areatest

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// Check fails the test for each rule that a kind breaks. The scenario is a file, a bundled name or, if it has a line
// break, YAML, with values set as by --set. Its first cell is run five times, so keep it small. It needs two trials
// or more, and if the kind has Learned fields, a phase that learns and a later one that does not.
func Check(t testing.TB, kind, scenario string, set ...string) {
	t.Helper()
	s, err := scenarios.Load(scenariotest.File(t, scenario), scenarios.Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	for _, err := range breaches(kind, s.Cells[0]) {
		t.Errorf("%s: %v", kind, err)
	}
}

func breaches(name string, cell *scenarios.Cell) (found []error) {
	kind := areas.Lookup(name)
	if kind == nil {
		return []error{fmt.Errorf("no such kind is registered; %s", param.Suggest(name, areas.Names()))}
	}
	if err := declared(kind); err != nil {
		found = append(found, fmt.Errorf("declared parameters: %w", err))
	}
	s, err := newSubject(kind, cell)
	if err != nil {
		return append(found, err)
	}
	// The engine ends a run at an event in the past.
	plain, err := s.run(nil)
	if err != nil {
		return append(found, fmt.Errorf("running: %w", err))
	}
	if i := slices.IndexFunc(plain, func(o outcome) bool { return o.learned && o.phase.Learn == scenarios.Frozen }); i >= 0 {
		return append(found, fmt.Errorf("learning: %s changed a Learned field; do so only if Trial.Learning, or make it Carried", plain[i].trial))
	}
	if !slices.ContainsFunc(plain, func(o outcome) bool { return o.active }) {
		return append(found, errors.New("it sent and measured nothing; give it a scenario that makes it work"))
	}
	// Each of these runs would differ for the fault of the one before it too, so only the first is reported.
	for _, rule := range []struct {
		name, when, advice string
		before             renewal
	}{
		{"determinism", "when run again, with more workers", "draw only from Trial.Rand, and depend on no global, clock or order of a map", withWorkers},
		{"clean start", "on a new instance", "reset in Start every field that is not Learned or Carried", sharing},
		{"save and load", "once its state was saved and loaded", "export the state's fields, or derive them in Consolidate", reloaded},
	} {
		again, err := s.run(rule.before)
		if err == nil {
			err = firstDifference(plain, again)
		}
		if err != nil {
			return append(found, fmt.Errorf("%s: %s, %w; %s", rule.name, rule.when, err, rule.advice))
		}
	}
	return found
}

func firstDifference(a, b []outcome) error {
	for i := range a {
		for _, name := range a[i].names() {
			if a[i].digests[name] != b[i].digests[name] {
				return fmt.Errorf("%s differs in %s", name, a[i].trial)
			}
		}
	}
	return nil
}

func declared(kind *areas.Kind) error {
	found := slices.Concat(undocumented(kind.Inputs), undocumented(kind.Outputs), undocumented(kind.Measures))
	if kind.Doc == "" {
		found = append(found, errors.New("the kind has no doc; say what it does"))
	}
	if synaptic, ok := kind.New().(areas.Synaptic); ok {
		found = append(found, scenarios.CheckDeclared(param.Fields(reflect.TypeOf(synaptic.NewSynapses()).Elem())))
	}
	return errors.Join(append(found, scenarios.CheckDeclared(kind.Params))...)
}

func undocumented[T any](members []areas.Member[T]) (found []error) {
	for _, m := range members {
		if m.Doc == "" {
			found = append(found, fmt.Errorf("%s has no doc; say what it means", m.Name))
		}
	}
	return found
}
