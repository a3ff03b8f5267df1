package areatest

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// subject is the areas of one kind in a cell, and the trials to run them through.
type subject struct {
	kind   *areas.Kind
	cell   *scenarios.Cell
	names  []string
	trials []trial
}

type trial struct {
	phase *scenarios.Phase
	index int
	shown []stimuli.Stimulus
	last  bool // Of its phase.
}

func (t trial) String() string { return fmt.Sprintf("trial %d of phase %s", t.index, t.phase.Name) }

// outcome is all that could be seen of the areas in a trial.
type outcome struct {
	trial
	// digests has each output and measure.
	digests         map[string]engine.Seed
	active, learned bool
}

func (o outcome) names() []string { return slices.Sorted(maps.Keys(o.digests)) }

func newSubject(kind *areas.Kind, cell *scenarios.Cell) (*subject, error) {
	s := &subject{kind: kind, cell: cell}
	s.names = slices.DeleteFunc(cell.AreaNames(), func(name string) bool { return cell.Kind(name) != kind })
	if len(s.names) == 0 {
		return nil, errors.New("the scenario has no area of this kind; add one")
	}
	if err := s.plan(); err != nil {
		return nil, err
	}
	learns := slices.ContainsFunc(kind.States, func(m areas.Member[areas.State]) bool { return !m.Of(kind.New()).Carried() })
	first := slices.IndexFunc(s.trials, func(t trial) bool { return t.phase.Learn != scenarios.Frozen })
	switch {
	case len(s.trials) < 2:
		return nil, errors.New("one trial cannot show a clean start; give the scenario more")
	case learns && (first < 0 || !slices.ContainsFunc(s.trials[first:], func(t trial) bool { return t.phase.Learn == scenarios.Frozen })):
		return nil, errors.New("it has Learned fields; give the scenario a phase that learns, and then one that does not")
	}
	return s, nil
}

// plan lists the trials in the order of their sets. Companions are taken from theirs in turn.
func (s *subject) plan() error {
	network, err := s.cell.Wire()
	if err != nil {
		return err
	}
	var library stimuli.Library
	for p := range s.cell.Protocol {
		phase, count := &s.cell.Protocol[p], s.cell.Protocol[p].Repeats
		var names []string
		if phase.Show != nil {
			names = append(names, *phase.Show)
		}
		for _, companion := range phase.With {
			names = append(names, companion.Show)
		}
		sets := make([][]stimuli.Stimulus, len(names))
		for i, name := range names {
			if sets[i], err = library.Select(s.cell.Stimuli, name); err != nil {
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

// renewal gives the network on which to run a trial, from the one that ran the last.
type renewal func(s *subject, old *scenarios.Network, next trial) (*scenarios.Network, error)

func withWorkers(_ *subject, old *scenarios.Network, _ trial) (*scenarios.Network, error) {
	old.SetWorkers(4)
	return old, nil
}

// sharing is how the runner gives a trial to another worker.
func sharing(s *subject, old *scenarios.Network, _ trial) (*scenarios.Network, error) {
	network, err := s.cell.Wire()
	if err != nil {
		return nil, err
	}
	for name, state := range network.States() {
		state.Share(old.States()[name])
	}
	return network, nil
}

// reloaded passes all states through their saved form between phases.
func reloaded(s *subject, old *scenarios.Network, next trial) (*scenarios.Network, error) {
	if next.index > 0 {
		return old, nil
	}
	network, err := s.cell.Wire()
	if err != nil {
		return nil, err
	}
	for name, state := range network.States() {
		saved, err := old.States()[name].MarshalJSON()
		if err == nil {
			err = state.UnmarshalJSON(saved)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return network, network.Consolidate()
}

// run runs all the trials from nothing. If renew is not nil, it is called before each.
func (s *subject) run(renew renewal) ([]outcome, error) {
	network, err := s.cell.Wire()
	if err == nil {
		err = network.Consolidate()
	}
	if err != nil {
		return nil, err
	}
	var observed *scenarios.Network
	var outcomes []outcome
	var current outcome
	for _, t := range s.trials {
		if renew != nil {
			if network, err = renew(s, network, t); err != nil {
				return nil, err
			}
		}
		if network != observed {
			s.observe(network, &current)
			observed = network
		}
		if err := s.runTrial(network, t, &current); err != nil {
			return nil, fmt.Errorf("%s: %w", t, err)
		}
		outcomes = append(outcomes, current)
	}
	return outcomes, nil
}

func (s *subject) observe(network *scenarios.Network, o *outcome) {
	for _, area := range s.names {
		for _, out := range s.kind.Outputs {
			name := area + "." + out.Name
			engine.Observe(out.Of(network.Area(area)), func(now engine.Time, signal any) {
				o.active, o.digests[name] = true, digestSignal(o.digests[name].Nth(int(now)), signal)
			})
		}
	}
}

func (s *subject) runTrial(network *scenarios.Network, t trial, o *outcome) error {
	*o = outcome{trial: t, digests: map[string]engine.Seed{}}
	for _, area := range s.names {
		for _, out := range s.kind.Outputs {
			o.digests[area+"."+out.Name] = 0
		}
	}
	before := s.learned(network)
	if _, err := network.Run(t.phase, t.shown, engine.Seed(s.cell.Seed).For(t.phase.Name).Nth(t.index)); err != nil {
		return err
	}
	o.learned = s.learned(network) != before
	for _, area := range s.names {
		for _, m := range s.kind.Measures {
			value, set := m.Of(network.Area(area)).Value()
			o.active, o.digests["the measure "+area+"."+m.Name] = o.active || set, engine.Seed(0).For(fmt.Sprint(value, set))
		}
	}
	if t.last && t.phase.Learn != scenarios.Frozen {
		return network.Consolidate()
	}
	return nil
}

// learned digests the Learned fields, with what they hold unexported: workers share that too.
func (s *subject) learned(network *scenarios.Network) (sum engine.Seed) {
	for _, area := range s.names {
		for _, m := range s.kind.States {
			if state := m.Of(network.Area(area)); !state.Carried() {
				state.Share(state) // This makes the zero value, which a first Get would otherwise seem to write.
				sum = digestState(sum, state)
			}
		}
	}
	return sum
}
