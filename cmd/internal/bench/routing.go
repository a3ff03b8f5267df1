package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
)

var peerLoop = regexp.MustCompile(`CPU for one loop: ([\d.]+) ms`)

// loop times V4, IT and the router, as the peer does. It takes off a cycle in which V1's edges never reach V4.
func (b *bench) loop() error {
	coil := filepath.Join(b.data, "coil20")
	peer := func() (float64, error) {
		o, err := execute([]string{"PYTHONDONTWRITEBYTECODE=1"}, b.python, filepath.Join(b.baselines, "routing.py"), coil, "--probes", "60", "--no-controls")
		if err != nil {
			return 0, err
		}
		found := peerLoop.FindSubmatch(o.output)
		if found == nil {
			return 0, errors.New("the peer printed no time")
		}
		return strconv.ParseFloat(string(found[1]), 64)
	}
	ms, err := b.medians(peer, b.cycleMs(), b.cycleMs("--set", "links.v1-v4.off=[{from: 0ms}]"))
	if err != nil {
		return err
	}
	beside, loop := fmt.Sprintf("C %.2f ms", ms[0]), ms[1]-ms[2]
	b.row("routing loop", fmt.Sprintf("%.2f ms", loop), beside, fmt.Sprintf("%.2f", ms[0]/loop), "1")
	b.row("the same with retina, V1 and decision", fmt.Sprintf("%.2f ms", ms[1]), "", "", "")
	return nil
}

// cycleMs is the CPU time of one more cycle on COIL-20.
func (b *bench) cycleMs(set ...string) func() (float64, error) {
	const probes, fewer, more = 320, 2, 14
	run := func(cycles int) (outcome, error) {
		return b.simulate(1, append([]string{
			"run", "recurrent-timing", "--stimuli", filepath.Join(b.data, "coil20"), "--condition", "feedback", "--set", "stimuli.probe.step=4",
			"--set", fmt.Sprintf("areas.eye.span=%dms", 25*cycles), "--set", fmt.Sprintf("areas.decision.deadline=%dms", 25*cycles+100),
		}, set...)...)
	}
	return func() (float64, error) {
		long, err := run(more)
		if err != nil {
			return 0, err
		}
		short, err := run(fewer)
		return 1e3 * (long.cpu - short.cpu).Seconds() / (probes * (more - fewer)), err
	}
}

func (b *bench) recurrentJob() error {
	s, err := b.medians(b.seconds(2, "compare", "feedback-cost", withReport), b.seconds(2, "compare", "feedback-timing", withReport))
	if err == nil {
		b.row("compare feedback-cost", fmt.Sprintf("%.2f s", s[0]), fmt.Sprintf("feedback-timing %.2f s", s[1]), "", "5 s")
	}
	return err
}
