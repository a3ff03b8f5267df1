package areatest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// subject is the areas of one kind in a variant, and the trials to run them through.
type subject struct {
	variant *scenarios.Variant
	names   []string
	trials  []trial
}

type trial struct {
	phase *scenarios.Phase
	index int
	shown []stimuli.Stimulus
	last  bool // Of its phase.
}

func (t trial) String() string { return fmt.Sprintf("trial %d of phase %s", t.index, t.phase.Name) }

func newSubject(kind *areas.Kind, variant *scenarios.Variant) (*subject, error) {
	s := &subject{variant: variant}
	s.names = slices.DeleteFunc(variant.AreaNames(), func(name string) bool { return variant.Kind(name) != kind })
	if len(s.names) == 0 {
		return nil, errors.New("the scenario has no area of this kind; add one")
	}
	if err := s.plan(); err != nil {
		return nil, err
	}
	learns := slices.ContainsFunc(s.declaration().States, func(m areas.Named[areas.State]) bool { return !m.Value.Carried() })
	first := slices.IndexFunc(s.trials, func(t trial) bool { return t.phase.Learn != scenarios.Frozen })
	switch {
	case len(s.trials) < 2:
		return nil, errors.New("one trial cannot show a clean start; give the scenario more")
	case learns && (first < 0 || !slices.ContainsFunc(s.trials[first:], func(t trial) bool { return t.phase.Learn == scenarios.Frozen })):
		return nil, errors.New("it has Learned fields; give the scenario a phase that learns, and then one that does not")
	}
	return s, nil
}

func (s *subject) declaration() *areas.Declaration { return s.variant.Declaration(s.names[0]) }

// plan lists the trials in the order of their sets. Companions are taken from theirs in turn.
func (s *subject) plan() error {
	network, err := s.variant.Wire()
	if err != nil {
		return err
	}
	var library stimuli.Library
	for p := range s.variant.Protocol {
		timed, err := language.Timed(s.variant.Protocol[p])
		if err != nil {
			return err
		}
		phase, count := &timed, timed.Repeats
		var names []string
		if phase.Show != nil {
			names = append(names, *phase.Show)
		}
		for _, companion := range phase.With {
			names = append(names, companion.Show)
		}
		sets := make([][]stimuli.Stimulus, len(names))
		for i, name := range names {
			sets[i], err = library.Select(s.variant.Stimuli, name)
			if err != nil {
				return err
			}
			if err := library.Load(sets[i], network.Sizes(), 1); err != nil {
				return err
			}
		}
		if len(sets) > 0 {
			count *= len(sets[0])
		}
		for i := range count {
			t := trial{phase: phase, index: i, last: i == count-1}
			for _, set := range sets {
				t.shown = append(t.shown, set[i%len(set)])
			}
			s.trials = append(s.trials, t)
		}
	}
	return nil
}
