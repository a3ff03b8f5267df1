package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
)

const coilProbes = 1360

// onCOIL runs a scenario's feedback condition on COIL-20 with fresh noise, as the peer does.
func (b *bench) onCOIL(scenario string, repeats int, more ...string) []string {
	return append([]string{
		"run", scenario, "--stimuli", filepath.Join(b.data, "coil20"), "--condition", "feedback",
		"--set", "stimuli.probe.noise=0.02", "--set", fmt.Sprint("protocol.test.repeats=", repeats),
	}, more...)
}

// trialMs leaves out reading and learning, by taking off the time of a run with no test trials.
func (b *bench) trialMs(scenario string, trials, repeats int, more ...string) func() (float64, error) {
	return func() (float64, error) {
		with, err := b.simulate(1, b.onCOIL(scenario, repeats, more...)...)
		if err != nil {
			return 0, err
		}
		without, err := b.simulate(1, b.onCOIL(scenario, 0, more...)...)
		return 1e3 * (with.seconds - without.seconds) / float64(trials*repeats), err
	}
}

func (b *bench) trial() error {
	peer := func() (float64, error) {
		o, err := execute([]string{"PYTHONDONTWRITEBYTECODE=1"}, b.python, filepath.Join(b.baselines, "waves_numba.py"))
		var report struct {
			Ms float64 `json:"trial_ms"`
		}
		if err == nil {
			err = json.Unmarshal(o.output, &report)
		}
		return report.Ms, err
	}
	portable, err := b.portable()
	if err != nil {
		return err
	}
	ms, err := b.medians(peer, b.trialMs("feedback-timing", coilProbes, 10), b.onAVX2().trialMs("feedback-timing", coilProbes, 10),
		portable.trialMs("feedback-timing", coilProbes, 3), b.trialMs("waves-baseline", coilProbes, 10))
	if err != nil {
		return err
	}
	for i, row := range [][2]string{{"default model", "20"}, {"without AVX-512", "20"}, {"portable", "3"}, {"the peer's model"}} {
		b.row("feedback trial, "+row[0], fmt.Sprintf("%.3f ms", ms[i+1]), fmt.Sprintf("Numba %.2f ms", ms[0]), fmt.Sprintf("%.1f", ms[0]/ms[i+1]), row[1])
	}
	return nil
}

func (b *bench) workers() error {
	job := b.onCOIL("feedback-timing", 20)
	s, err := b.medians(b.seconds(2, job...), b.seconds(1, job...))
	if err == nil {
		b.row("two workers, whole command", fmt.Sprintf("%.2f s", s[0]), fmt.Sprintf("one worker %.2f s", s[1]), fmt.Sprintf("%.2f", s[1]/s[0]), "1.7")
	}
	return err
}

func (b *bench) mainJob() error {
	s, err := b.medians(b.seconds(2, "compare", "feedback-timing", withReport), b.seconds(2, "compare", "feedback-timing"))
	if err != nil {
		return err
	}
	b.row("bundled comparison", fmt.Sprintf("%.2f s", s[0]), fmt.Sprintf("without its report %.2f s", s[1]), "", "under 2 s; the report under 1 s")
	coil := []string{"compare", "feedback-timing", "--stimuli", filepath.Join(b.data, "coil20"), withReport}
	m, err := b.medians(b.seconds(2, coil...), b.megabytes(2, coil...))
	if err == nil {
		b.row("COIL-20 comparison", fmt.Sprintf("%.2f s, %.0f MB", m[0], m[1]), "", "", "under 150 MB")
	}
	return err
}

func views(each int) []string { return []string{"--set", fmt.Sprint("stimuli.study.views=", each)} }

// learning times the study phase alone: the manifest's clock starts once the pictures are read.
func (b *bench) learning() error {
	learn := func(each int) func() (float64, error) {
		return func() (float64, error) {
			if _, err := b.simulate(1, b.onCOIL("feedback-timing", 0, views(each)...)...); err != nil {
				return 0, err
			}
			return b.wallSeconds()
		}
	}
	s, err := b.medians(learn(40), learn(4))
	if err == nil {
		b.row("learning 800 pictures", fmt.Sprintf("%.2f s", s[0]), fmt.Sprintf("80 pictures %.3f s", s[1]), fmt.Sprintf("%.1f", s[0]/s[1]), "about 10")
	}
	return err
}

func (b *bench) views() error {
	ms, err := b.medians(b.trialMs("feedback-timing", 640, 5, views(40)...), b.trialMs("feedback-timing", coilProbes, 5))
	if err != nil {
		return err
	}
	b.row("trial with 800 views", fmt.Sprintf("%.2f ms", ms[0]), fmt.Sprintf("80 views %.3f ms", ms[1]), fmt.Sprintf("%.1f", ms[0]/ms[1]), "at most 10")
	// Two noisy showings of 1,000 pictures are 2,000 views.
	many := append(views(50), "--set", "protocol.study.repeats=2", "--set", "stimuli.study.noise=0.02")
	m, err := b.medians(b.megabytes(2, b.onCOIL("feedback-timing", 1, many...)...))
	if err == nil {
		b.row("2,000 stored views", fmt.Sprintf("%.0f MB", m[0]), "", "", "under 500 MB")
	}
	return err
}

func (b *bench) streaming() error {
	repeated := func(n int) func() (float64, error) {
		return b.megabytes(2, "compare", "feedback-timing", "--set", "stimuli.probe.noise=0.02", "--set", fmt.Sprint("protocol.test.repeats=", n))
	}
	m, err := b.medians(repeated(100), repeated(10))
	if err == nil {
		b.row("comparing 115,200 trials", fmt.Sprintf("%.0f MB", m[0]), fmt.Sprintf("a tenth of them %.0f MB", m[1]), fmt.Sprintf("%.2f", m[0]/m[1]), "far under 10")
	}
	return err
}
