package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// network gives the arguments that run a bundled network.
func network(name string, set ...string) []string {
	args := []string{"run", name}
	for _, s := range set {
		args = append(args, "--set", s)
	}
	return args
}

// wiredOnly cuts a run to its first instant.
func wiredOnly(args []string) []string {
	return slices.Concat(args, []string{"--set", "protocol.run.duration=1ps", "--set", "protocol.run.onset=null"})
}

// simulation leaves out loading and wiring, by taking off the time of a run that only wires.
func (b *bench) simulation(workers int, args []string) func() (float64, error) {
	return func() (float64, error) {
		whole, err := b.simulate(workers, args...)
		if err != nil {
			return 0, err
		}
		wiring, err := b.simulate(workers, wiredOnly(args)...)
		return whole.seconds - wiring.seconds, err
	}
}

func (b *bench) brian2(script, name string) func() (float64, error) {
	return func() (float64, error) {
		o, err := execute([]string{"PYTHONDONTWRITEBYTECODE=1"}, b.python, filepath.Join(b.baselines, script), name, "1")
		var report struct {
			Seconds float64 `json:"simulate_s"`
		}
		if err == nil {
			err = json.Unmarshal(o.output, &report)
		}
		return report.Seconds, err
	}
}

func (b *bench) besideBrian2(name, gridTarget, exactTarget string) func() error {
	return func() error {
		s, err := b.medians(b.brian2("brian2_networks.py", name), b.simulation(1, network(name)), b.simulation(1, network(name, "params.grid=exact")))
		if err != nil {
			return err
		}
		brian2 := fmt.Sprintf("Brian2 %.2f s", s[0])
		b.row(name+" on the grid", fmt.Sprintf("%.2f s", s[1]), brian2, fmt.Sprintf("%.1f", s[0]/s[1]), gridTarget)
		b.row(name+", exact times", fmt.Sprintf("%.2f s", s[2]), brian2, fmt.Sprintf("%.2f of its time", s[2]/s[0]), exactTarget)
		return nil
	}
}

// middleDelays replaces each of the microcircuit's ranges of delays by its middle, on the grid.
var middleDelays = strings.NewReplacer("{uniform: [0.2ms, 2.8ms]}", "1.5ms", "{uniform: [0.1ms, 1.4ms]}", "0.8ms")

// microcircuit shows what it costs to give each synapse its own delay.
func (b *bench) microcircuit() error {
	ranges, middles := filepath.Join(b.baselines, "..", "scenarios", "microcircuit.yaml"), filepath.Join(b.scratch, "middles.yaml")
	text, err := os.ReadFile(ranges)
	if err != nil {
		return err
	}
	if err := os.WriteFile(middles, []byte(middleDelays.Replace(string(text))), 0o644); err != nil {
		return err
	}
	s, err := b.medians(b.seconds(1, network(ranges)...), b.seconds(1, network(middles)...), b.simulation(1, network(ranges)), b.simulation(1, network(middles)))
	if err != nil {
		return err
	}
	for i, what := range []string{"whole command", "simulation"} {
		varied, fixed := s[2*i], s[2*i+1]
		b.row("microcircuit, "+what, fmt.Sprintf("%.2f s", varied), fmt.Sprintf("middle delays %.2f s", fixed), fmt.Sprintf("%.2f of its time", varied/fixed), "at most 1.4")
	}
	return nil
}

func (b *bench) brunelInParts() error {
	args := network("brunel")
	s, err := b.medians(b.simulation(1, args), b.simulation(2, args), b.seconds(1, wiredOnly(args)...))
	if err != nil {
		return err
	}
	b.row("brunel, two workers", fmt.Sprintf("%.2f s", s[1]), fmt.Sprintf("one, %.2f s", s[0]), fmt.Sprintf("%.2f", s[0]/s[1]), "1.5")
	b.row("brunel, loaded and wired", fmt.Sprintf("%.2f s", s[2]), "", "", "under 0.5 s")
	return nil
}

func (b *bench) brunelTenfold() error {
	small, large := network("brunel"), network("brunel", "areas.exc.size=100000", "areas.inh.size=25000")
	v, err := b.medians(b.seconds(1, small...), b.seconds(1, large...), b.megabytes(1, large...), b.megabytes(1, small...))
	if err != nil {
		return err
	}
	b.row("brunel, memory", fmt.Sprintf("%.0f MB", v[3]), "", "", "under 150 MB")
	b.row("brunel × 10, time", fmt.Sprintf("%.1f s", v[1]), fmt.Sprintf("%.2f s", v[0]), fmt.Sprintf("%.1f", v[1]/v[0]), "at most 15")
	b.row("brunel × 10, memory", fmt.Sprintf("%.0f MB", v[2]), fmt.Sprintf("%.0f MB", v[3]), fmt.Sprintf("%.1f", v[2]/v[3]), "at most 11")
	return nil
}

// equationsBesideBrian2 takes the arguments that run one trial of the network.
func (b *bench) equationsBesideBrian2(name, target string, args ...string) func() error {
	return func() error {
		s, err := b.medians(b.brian2("brian2_equations.py", name), b.simulation(1, args), b.seconds(1, wiredOnly(args)...))
		if err != nil {
			return err
		}
		b.row(name+" as equations", fmt.Sprintf("%.2f s", s[1]), fmt.Sprintf("Brian2 %.2f s", s[0]), fmt.Sprintf("%.1f", s[0]/s[1]), target)
		b.row(name+", to the first step", fmt.Sprintf("%.2f s", s[2]), "", "", "under 0.5 s")
		return nil
	}
}

// wangOnce is the peer's protocol: one trial of 2 s.
func wangOnce() []string {
	return network("wang-decision", `stimuli.directions.bits=["10"]`, "protocol=[{name: run, show: directions, onset: 500ms, duration: 2s}]")
}

func (b *bench) portableEquations() error {
	portable, err := b.portable()
	if err != nil {
		return err
	}
	s, err := b.medians(b.brian2("brian2_equations.py", "cobahh"), portable.simulation(1, network("cobahh")))
	if err == nil {
		b.row("cobahh, portable", fmt.Sprintf("%.2f s", s[1]), fmt.Sprintf("Brian2 %.2f s", s[0]), fmt.Sprintf("%.2f", s[0]/s[1]), "1")
	}
	return err
}

func (b *bench) cubaAsEquations() error {
	s, err := b.medians(b.simulation(1, network("areas/population/testdata/equations/cuba.yaml")), b.simulation(1, network("cuba")))
	if err == nil {
		b.row("cuba as equations", fmt.Sprintf("%.3f s", s[0]), fmt.Sprintf("built in, %.3f s", s[1]), fmt.Sprintf("%.2f of its time", s[0]/s[1]), "at most 1.5")
	}
	return err
}
