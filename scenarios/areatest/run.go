package areatest

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
)

// outcome is all that could be seen of the areas in a trial.
type outcome struct {
	trial
	// digests has each output and measure.
	digests         map[string]engine.Seed
	active, learned bool
}

// manner is one way to run the trials. In the zero manner they run on one network, with every output observed.
type manner struct {
	// renew gives the network on which to run a trial, from the one that ran the last.
	renew func(s *subject, old *scenarios.Network, next trial) (*scenarios.Network, error)
	// unobserved leaves alone each output that no link hears.
	unobserved bool
	// pauses are for the nth trial, whose outcome is being gathered.
	pauses func(n int, network *scenarios.Network, o *outcome) scenarios.Pauses
}

func withWorkers(_ *subject, old *scenarios.Network, _ trial) (*scenarios.Network, error) {
	old.SetWorkers(4)
	return old, nil
}

// sharing is how the runner gives a trial to another worker.
func sharing(s *subject, old *scenarios.Network, _ trial) (*scenarios.Network, error) {
	network, err := s.variant.Wire()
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
	network, err := s.variant.Wire()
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

// run runs all the trials from nothing.
func (s *subject) run(m manner) ([]outcome, error) {
	network, err := s.variant.Wire()
	if err == nil {
		err = network.Consolidate()
	}
	if err != nil {
		return nil, err
	}
	var observed *scenarios.Network
	var outcomes []outcome
	var current outcome
	for n, t := range s.trials {
		if m.renew != nil {
			network, err = m.renew(s, network, t)
			if err != nil {
				return nil, err
			}
		}
		outputs := s.outputs(network, m.unobserved)
		if network != observed {
			observe(outputs, &current)
			observed = network
		}
		current = outcome{trial: t, digests: map[string]engine.Seed{}}
		for name := range outputs {
			current.digests[name] = 0
		}
		if m.pauses != nil {
			network.SetPauses(m.pauses(n, network, &current))
		}
		if err := s.runTrial(network, &current); err != nil {
			return nil, fmt.Errorf("%s: %w", t, err)
		}
		outcomes = append(outcomes, current)
	}
	return outcomes, nil
}

func (s *subject) outputs(network *scenarios.Network, onlyLinked bool) map[string]engine.Output {
	linked := map[string]bool{}
	for _, link := range s.variant.Links {
		linked[link.From] = linked[link.From] || link.Enabled
	}
	outputs := map[string]engine.Output{}
	for _, area := range s.names {
		for _, out := range network.Declaration(area).Outputs {
			if name := area + "." + out.Name; linked[name] || !onlyLinked {
				outputs[name] = out.Value
			}
		}
	}
	return outputs
}

func observe(outputs map[string]engine.Output, o *outcome) {
	for name, port := range outputs {
		engine.Observe(port, func(now engine.Time, signal any) {
			o.active = true
			o.digests[name] = digestSignal(o.digests[name].Nth(int(now)), signal)
		})
	}
}

func (s *subject) runTrial(network *scenarios.Network, o *outcome) error {
	before := s.learned(network)
	if _, err := network.Run(o.phase, o.shown, engine.Seed(s.variant.Seed).For(o.phase.Name).Nth(o.index)); err != nil {
		return err
	}
	o.learned = s.learned(network) != before
	for _, area := range s.names {
		for _, m := range network.Declaration(area).Measures {
			value, set := m.Value.Value()
			o.active = o.active || set
			o.digests["the measure "+area+"."+m.Name] = engine.Seed(0).For(fmt.Sprint(value, set))
		}
	}
	if o.last && o.phase.Learn != scenarios.Frozen {
		return network.Consolidate()
	}
	return nil
}

// learned digests the Learned fields, with what they hold unexported: workers share that too.
func (s *subject) learned(network *scenarios.Network) (sum engine.Seed) {
	for _, area := range s.names {
		for _, state := range network.Declaration(area).States {
			if !state.Value.Carried() {
				sum = digestState(sum, state.Value.Value())
			}
		}
	}
	return sum
}

// matches runs the trials in a manner, and compares all that it lets be seen with how they went before.
func (s *subject) matches(before []outcome, m manner) error {
	again, err := s.run(m)
	if err != nil {
		return err
	}
	for i, o := range again {
		for _, name := range slices.Sorted(maps.Keys(o.digests)) {
			if o.digests[name] != before[i].digests[name] {
				return fmt.Errorf("%s differs in %s", name, o.trial)
			}
		}
	}
	return nil
}
