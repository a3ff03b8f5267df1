package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// sixtyBits runs one cell of Fig. 9.
func sixtyBits(condition string, trials int, more ...string) []string {
	return append([]string{
		"run", "ctor-rates", "--condition", condition, "--set", "sweep=null", "--set", fmt.Sprint("protocol.test.repeats=", trials),
	}, more...)
}

// viterbi times terminated frames of 60 bits with 256 states, in microseconds of CPU time, as the peer does.
func (b *bench) viterbi() error {
	const trials = 100_000
	libfec, decoder := filepath.Join(b.scratch, "libfec.exe"), filepath.Join(b.scratch, "trellis.exe")
	if _, err := execute(nil, "cc", "-O2", filepath.Join(b.baselines, "libfec_viterbi.c"), "-lfec", "-lm", "-o", libfec); err != nil {
		return err
	}
	if _, err := execute(nil, "go", "test", "-c", "-o", decoder, "./neurons/trellis"); err != nil {
		return err
	}
	peer := func() (float64, error) {
		o, err := execute(nil, libfec)
		if err != nil {
			return 0, err
		}
		megabits, err := strconv.ParseFloat(strings.TrimSpace(string(o.output)), 64)
		return 60 / megabits, err
	}
	alone := func(environment ...string) func() (float64, error) {
		return func() (float64, error) {
			o, err := execute(environment, decoder, "-test.run=^$", "-test.bench=Viterbi", "-test.cpu=1", fmt.Sprintf("-test.benchtime=%dx", trials))
			return 1e6 * o.cpu.Seconds() / trials, err
		}
	}
	whole := func() (float64, error) {
		o, err := b.simulate(1, sixtyBits("complex-10", trials, "--set", "params.tail=true")...)
		return 1e6 * o.cpu.Seconds() / trials, err
	}
	us, err := b.medians(peer, alone(), alone(withoutAVX512), whole)
	if err != nil {
		return err
	}
	for i, row := range [][2]string{{"256-state decoder", "16"}, {"the same without AVX-512", "16"}, {"256-state trial, whole command", "4"}} {
		b.row(row[0], fmt.Sprintf("%.1f µs", us[i+1]), fmt.Sprintf("libfec %.1f µs", us[0]), fmt.Sprintf("%.1f", us[0]/us[i+1]), row[1])
	}
	return nil
}

func (b *bench) millionFrames() error {
	job := sixtyBits("simple-10", 1_000_000)
	m, err := b.medians(b.seconds(2, job...), b.megabytes(2, job...))
	if err == nil {
		b.row("a million trials, simple code", fmt.Sprintf("%.1f s, %.0f MB", m[0], m[1]), "", "", "20 s, 200 MB")
	}
	return err
}
