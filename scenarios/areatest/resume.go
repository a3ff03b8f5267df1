package areatest

import (
	"bytes"
	"maps"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
)

// stopsPerTrial is at how many instants each trial is saved.
const stopsPerTrial = 5

// stop is a trial as it stood between two instants.
type stop struct {
	checkpoint []byte
	digests    map[string]engine.Seed
}

// resumes saves each trial at several instants, and takes it up from each of them on a new network.
func (s *subject) resumes(plain []outcome, unobserved bool) error {
	instants, err := s.countInstants(unobserved)
	if err != nil {
		return err
	}
	stops := make([][stopsPerTrial]stop, len(s.trials))
	save := func(n int, network *scenarios.Network, o *outcome) scenarios.Pauses {
		passed := 0
		return scenarios.Pauses{After: 1, Between: func() error {
			passed++
			for k := range stopsPerTrial {
				// The instants are evenly spread, and shifted from one trial to the next.
				if passed != 1+(k*instants[n]/stopsPerTrial+n)%instants[n] {
					continue
				}
				var saved bytes.Buffer
				if err := network.Checkpoint(engine.SaveTo(&saved)); err != nil {
					return err
				}
				stops[n][k] = stop{saved.Bytes(), maps.Clone(o.digests)}
			}
			return nil
		}}
	}
	if err := s.matches(plain, manner{unobserved: unobserved, pauses: save}); err != nil {
		return err
	}
	for k := range stopsPerTrial {
		restore := func(n int, network *scenarios.Network, o *outcome) scenarios.Pauses {
			if instants[n] == 0 {
				return scenarios.Pauses{}
			}
			return scenarios.Pauses{Started: func() error {
				o.digests = stops[n][k].digests
				return network.Checkpoint(engine.RestoreFrom(bytes.NewReader(stops[n][k].checkpoint)))
			}}
		}
		if err := s.matches(plain, manner{renew: sharing, unobserved: unobserved, pauses: restore}); err != nil {
			return err
		}
	}
	return nil
}

// countInstants has, for each trial, the instants in which anything happens.
func (s *subject) countInstants(unobserved bool) ([]int, error) {
	instants := make([]int, len(s.trials))
	count := func(n int, _ *scenarios.Network, _ *outcome) scenarios.Pauses {
		return scenarios.Pauses{After: 1, Between: func() error {
			instants[n]++
			return nil
		}}
	}
	_, err := s.run(manner{unobserved: unobserved, pauses: count})
	return instants, err
}
