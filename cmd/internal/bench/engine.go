package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

var holdResult = regexp.MustCompile(`([\d.]+) ns/op.*\s(\d+) allocs/op`)

func (b *bench) queue() error {
	allocations := map[string]string{}
	hold := func(name string) func() (float64, error) {
		return func() (float64, error) {
			o, err := execute(nil, "go", "test", "./engine", "-run", "^$", "-bench", "Hold/"+name)
			parts := holdResult.FindSubmatch(o.output)
			if parts == nil {
				return 0, errors.Join(err, errors.New("the benchmark printed no result"))
			}
			allocations[name] = string(parts[2])
			return strconv.ParseFloat(string(parts[1]), 64)
		}
	}
	ns, err := b.medians(hold("queue"), hold("heap"))
	if err == nil {
		b.row("queue, a million pending", fmt.Sprintf("%.0f ns, %s allocs", ns[0], allocations["queue"]),
			fmt.Sprintf("container/heap %.0f ns", ns[1]), fmt.Sprintf("%.1f", ns[1]/ns[0]), "10, no allocation")
	}
	return err
}

var pholdResult = regexp.MustCompile(`(\d+) nodes: (\d+) ns an event, container/heap (\d+)`)

// phold runs the peer's program, which times the whole engine and a textbook loop at each size.
func (b *bench) phold() error {
	program := filepath.Join(b.scratch, "phold.exe")
	if _, err := execute(nil, "go", "build", "-o", program, filepath.Join(b.baselines, "phold", "main.go")); err != nil {
		return err
	}
	var sizes []string
	ours, peer := map[string][]float64{}, map[string][]float64{}
	for range max(1, b.rounds) {
		o, err := execute([]string{"GOMAXPROCS=1"}, program)
		if err != nil {
			return err
		}
		sizes = nil
		for _, line := range pholdResult.FindAllStringSubmatch(string(o.output), -1) {
			size := line[1]
			engineNs, _ := strconv.ParseFloat(line[2], 64)
			heapNs, _ := strconv.ParseFloat(line[3], 64)
			sizes = append(sizes, size)
			ours[size] = append(ours[size], engineNs)
			peer[size] = append(peer[size], heapNs)
		}
	}
	for _, size := range sizes {
		engineNs, heapNs := median(ours[size]), median(peer[size])
		b.row("PHOLD, "+size+" nodes", fmt.Sprintf("%.0f ns an event", engineNs), fmt.Sprintf("container/heap %.0f ns", heapNs), fmt.Sprintf("%.1f", heapNs/engineNs), "3")
	}
	return nil
}

// wideSweep has 3,000 points in each of three conditions.
const wideSweep = `version: 1
extends: feedback-timing
sweep:
  links.feedback.delay: {from: 1ms, to: 100ms, step: 1ms}
  stimuli.probe.noise: {from: 0, to: 0.29, step: 0.01}
`

func (b *bench) checkSweep() error {
	file := filepath.Join(b.scratch, "sweep.yaml")
	if err := os.WriteFile(file, []byte(wideSweep), 0o644); err != nil {
		return err
	}
	s, err := b.medians(func() (float64, error) {
		o, err := execute(nil, b.ventral, "check", file)
		return o.seconds, err
	})
	if err == nil {
		b.row("check of 9,000 variants", fmt.Sprintf("%.1f s", s[0]), "", "", "under 3 s")
	}
	return err
}
