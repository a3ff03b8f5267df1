package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
)

var peerLoop = regexp.MustCompile(`CPU for one loop: ([\d.]+) ms`)

// loop times one more cycle of the whole stream, with its checks, on COIL-20.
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
	const probes, fewer, more = 320, 2, 14
	cycles := func(n int) (outcome, error) {
		return b.simulate(1, "run", "recurrent-timing", "--stimuli", coil, "--condition", "feedback", "--set", "stimuli.probe.step=4",
			"--set", fmt.Sprintf("areas.eye.span=%dms", 25*n), "--set", fmt.Sprintf("areas.decision.deadline=%dms", 25*n+100))
	}
	ours := func() (float64, error) {
		long, err := cycles(more)
		if err != nil {
			return 0, err
		}
		short, err := cycles(fewer)
		return 1e3 * (long.cpu - short.cpu).Seconds() / (probes * (more - fewer)), err
	}
	ms, err := b.medians(peer, ours)
	if err == nil {
		b.row("routing loop", fmt.Sprintf("%.2f ms", ms[1]), fmt.Sprintf("C %.2f ms", ms[0]), fmt.Sprintf("%.2f", ms[0]/ms[1]), "1")
	}
	return err
}

func (b *bench) recurrentJob() error {
	s, err := b.medians(b.seconds(2, "compare", "recurrent-timing", withReport), b.seconds(2, "compare", "feedback-timing", withReport))
	if err == nil {
		b.row("compare recurrent-timing", fmt.Sprintf("%.2f s", s[0]), fmt.Sprintf("feedback-timing %.2f s", s[1]), "", "5 s")
	}
	return err
}
