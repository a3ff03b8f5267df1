package main

import (
	_ "embed"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

//go:embed domain_scipy.py
var domainPeer string

func onBar(set ...string) []string {
	args := []string{"run", "domain-responses", "--condition", "optimal-bar"}
	for _, s := range set {
		args = append(args, "--set", s)
	}
	return args
}

// eachMs is the CPU time of one more of a run's trials, which leaves out starting and finishing.
func (b *bench) eachMs(phase string, trials int, args ...string) func() (float64, error) {
	return func() (float64, error) {
		var seconds [2]float64
		for i, repeats := range []int{1, 1 + trials} {
			o, err := b.simulate(1, append(slices.Clip(args), fmt.Sprintf("--set=protocol.%s.repeats=%d", phase, repeats))...)
			seconds[i] = o.cpu.Seconds()
			if err != nil {
				return 0, err
			}
		}
		return 1e3 * (seconds[1] - seconds[0]) / float64(trials), nil
	}
}

// loosestTolerance is the loosest that keeps the response within 1e-4 of the exact one.
func (b *bench) loosestTolerance(exact []float64) (string, error) {
	for _, tolerance := range []string{"1e-1", "3e-2", "1e-2", "3e-3", "1e-3", "3e-4", "0"} {
		if _, err := b.simulate(1, onBar("areas.domain.tolerance="+tolerance, "areas.domain.report=2ms", "record.0.every=2ms")...); err != nil {
			return "", err
		}
		text, _ := os.ReadFile(filepath.Join(b.scratch, "results", "traces.csv"))
		rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
		if err != nil || len(rows) != 1+len(exact) {
			return "", errors.Join(err, errors.New("the trace is incomplete"))
		}
		worst := 0.0
		for i, want := range exact {
			got, _ := strconv.ParseFloat(rows[1+i][4], 64)
			worst = max(worst, math.Abs(got-want))
		}
		if worst < 1e-4 {
			return tolerance, nil
		}
	}
	return "", errors.New("no tolerance is accurate enough")
}

func (b *bench) domain() error {
	var report struct {
		Ms     float64
		Method string
		Exact  []float64
	}
	peer := func() (float64, error) {
		o, err := execute([]string{"OPENBLAS_NUM_THREADS=1"}, b.python, "-c", domainPeer)
		if err == nil {
			err = json.Unmarshal(o.output, &report)
		}
		return report.Ms, err
	}
	if _, err := peer(); err != nil {
		return err
	}
	loosest, err := b.loosestTolerance(report.Exact)
	if err != nil {
		return err
	}
	response := func(tolerance, record string) func() (float64, error) {
		return b.eachMs("test", 2000, onBar("areas.domain.tolerance="+tolerance, "areas.domain.report=2ms", record)...)
	}
	ms, err := b.medians(peer, response(loosest, "record=null"), response(loosest, "record.0.every=2ms"), response("0", "record=null"))
	if err != nil {
		return err
	}
	beside := fmt.Sprintf("SciPy %s %.1f ms", report.Method, ms[0])
	for i, row := range [][2]string{{"tolerance " + loosest, "20"}, {"also written to traces.csv"}, {"fixed steps"}} {
		b.row("domain response, "+row[0], fmt.Sprintf("%.3f ms", ms[i+1]), beside, fmt.Sprintf("%.1f", ms[0]/ms[i+1]), row[1])
	}
	return nil
}

func (b *bench) sheetArea() error {
	sheet := func(size, trials int) func() (float64, error) {
		return b.eachMs("test", trials, onBar("record=null", fmt.Sprint("areas.domain.size=", size), fmt.Sprint("stimuli.pattern.draw.size=", size))...)
	}
	ms, err := b.medians(sheet(64, 32), sheet(256, 2))
	if err == nil {
		b.row("sheet of 256×256", fmt.Sprintf("%.0f ms", ms[1]), fmt.Sprintf("64×64 %.1f ms", ms[0]), fmt.Sprintf("%.1f", ms[1]/ms[0]), "about 16")
	}
	return err
}

func (b *bench) snsBank() error {
	const fragments = 100
	bank := func(tags string) func() (float64, error) {
		return func() (float64, error) {
			o, err := execute(nil, "go", "test", "./neurons", "-tags="+tags, "-run", "^$", "-bench", "SNSBank", "-benchmem")
			parts := holdResult.FindSubmatch(o.output)
			if parts == nil {
				return 0, errors.Join(err, errors.New("the benchmark printed no result"))
			}
			return strconv.ParseFloat(string(parts[1]), 64)
		}
	}
	ns, err := b.medians(bank(""), bank("purego"))
	if err == nil {
		b.row("SNS bank, a fragment", fmt.Sprintf("%.0f µs", ns[0]/fragments/1e3), fmt.Sprintf("portable %.0f µs", ns[1]/fragments/1e3), fmt.Sprintf("%.1f", ns[1]/ns[0]), "4")
	}
	return err
}

func (b *bench) scan() error {
	full := func(set ...string) func() (float64, error) {
		return b.eachMs("scan", 4, append([]string{
			"run", "contour-scan", "--condition", "full", "--set", "record=[gaze.segments]", "--stimuli", filepath.Join(b.data, "orl"),
			"--set", "stimuli.pictures.first=1", "--set", "stimuli.pictures.labels={first: 1}",
		}, set...)...)
	}
	ms, err := b.medians(full(), full("--set", "stimuli.pictures.noise=0.1"))
	for i := 0; i < len(ms); i++ {
		b.row([]string{"full scan of a face", "full scan of a face in noise"}[i], fmt.Sprintf("%.3f s", ms[i]/1e3), "", "", "under 0.3 s")
	}
	return err
}
