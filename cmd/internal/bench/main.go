// Command bench measures Ventral beside its peers, in one run, and prints each ratio with its target.
// Run it from the root of the checkout:
//
//	go run ./cmd/internal/bench -data DIR -baselines DIR
package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/ventral-sim/ventral/scenarios/results"
)

type bench struct {
	data, baselines, python string
	rounds                  int
	scratch, ventral        string
	// environment is added to that of the built program.
	environment []string
}

func main() {
	var b bench
	flag.StringVar(&b.data, "data", os.Getenv("VENTRAL_DATA"), "the `folder` that holds coil20")
	flag.StringVar(&b.baselines, "baselines", "", "the `folder` of the peers (default: baselines, beside -data)")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python with the peers' packages")
	flag.IntVar(&b.rounds, "rounds", 5, "how often to measure each figure; the median is printed")
	only := flag.String("only", "", "measure only what matches this `regexp`")
	flag.Parse()
	if b.baselines == "" {
		b.baselines = filepath.Join(b.data, "..", "baselines")
	}
	if err := b.run(*only); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(only string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	b.scratch, err = os.MkdirTemp("", "ventral-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	b.ventral = filepath.Join(b.scratch, "ventral.exe")
	if _, err := execute(nil, "go", "build", "-o", b.ventral, "./cmd/ventral"); err != nil {
		return err
	}
	b.row("what", "Ventral", "beside", "ratio", "target")
	for _, m := range b.measurements() {
		if wanted.MatchString(m.name) {
			if err := m.measure(); err != nil {
				first, _, _ := bytes.Cut([]byte(err.Error()), []byte("\n"))
				b.row(m.name, "not measured", "", "", string(first))
			}
		}
	}
	return nil
}

// portable is the benchmark with a program built without vector code.
func (b *bench) portable() (*bench, error) {
	other := *b
	other.ventral = filepath.Join(b.scratch, "portable.exe")
	_, err := execute(nil, "go", "build", "-tags", "purego", "-o", other.ventral, "./cmd/ventral")
	return &other, err
}

const withoutAVX512 = "GODEBUG=cpu.avx512f=off"

// onAVX2 is the benchmark as a processor without AVX-512 runs it.
func (b *bench) onAVX2() *bench {
	other := *b
	other.environment = []string{withoutAVX512}
	return &other
}

type measurement struct {
	name    string
	measure func() error
}

func (b *bench) measurements() []measurement {
	return []measurement{
		{"trial", b.trial}, {"workers", b.workers}, {"main job", b.mainJob},
		{"queue", b.queue}, {"phold", b.phold}, {"check", b.checkSweep}, {"arm64 instructions", b.armInstructions},
		{"routing loop", b.loop}, {"routing job", b.recurrentJob},
		{"learning", b.learning}, {"views", b.views}, {"streaming", b.streaming}, {"shards", b.shards},
		{"viterbi", b.viterbi}, {"million frames", b.millionFrames},
		{"brunel beside Brian2", b.besideBrian2("brunel", "6; aim 12", "at most 2")}, {"cuba beside Brian2", b.besideBrian2("cuba", "5", "at most 3")},
		{"microcircuit", b.microcircuit},
		{"equations: cobahh", b.equationsBesideBrian2("cobahh", "8; aim 12", network("cobahh")...)},
		{"equations: coba", b.equationsBesideBrian2("coba", "3", network("coba")...)},
		{"equations: vogels", b.equationsBesideBrian2("vogels", "3", network("vogels")...)},
		{"equations: wang", b.equationsBesideBrian2("wang", "3", wangOnce()...)},
		{"equations: portable", b.portableEquations}, {"equations: cuba", b.cubaAsEquations},
		{"brunel in parts", b.brunelInParts}, {"brunel tenfold", b.brunelTenfold},
		{"domain", b.domain}, {"sheet area", b.sheetArea}, {"sns bank", b.snsBank}, {"scan", b.scan},
	}
}

// row prints at once, since the whole benchmark takes many minutes.
func (b *bench) row(what, ours, peer, ratio, target string) {
	fmt.Printf("%-40s %-20s %-28s %-18s %s\n", what, ours, peer, ratio, target)
}

// medians takes the measurements in turn, round after round, so that a noisy moment hits them alike.
func (b *bench) medians(measure ...func() (float64, error)) ([]float64, error) {
	values := make([][]float64, len(measure))
	for range max(1, b.rounds) {
		for i, m := range measure {
			value, err := m()
			if err != nil {
				return nil, err
			}
			values[i] = append(values[i], value)
		}
	}
	middle := make([]float64, len(values))
	for i, v := range values {
		middle[i] = median(v)
	}
	return middle, nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

const withReport = "--no-report=false"

type outcome struct {
	output    []byte
	seconds   float64
	megabytes float64
	cpu       time.Duration
}

func execute(environment []string, program string, args ...string) (outcome, error) {
	var errors bytes.Buffer
	command := exec.Command(program, args...)
	command.Env = append(os.Environ(), environment...)
	command.Stderr = &errors
	start := time.Now()
	output, err := command.Output()
	if err != nil {
		return outcome{}, fmt.Errorf("%s: %w: %s", filepath.Base(program), err, errors.Bytes())
	}
	return outcome{output, time.Since(start).Seconds(), peakMegabytes(command.ProcessState), command.ProcessState.UserTime() + command.ProcessState.SystemTime()}, nil
}

// simulate runs the built program with a number of workers, and as many threads. It writes no report, unless
// the arguments include withReport.
func (b *bench) simulate(workers int, args ...string) (outcome, error) {
	args = append(slices.Insert(slices.Clone(args), 1, "--no-report"), "--json", "--overwrite", "--out", filepath.Join(b.scratch, "results"), fmt.Sprint("--workers=", workers))
	return execute(append([]string{fmt.Sprint("GOMAXPROCS=", workers)}, b.environment...), b.ventral, args...)
}

func (b *bench) seconds(workers int, args ...string) func() (float64, error) {
	return func() (float64, error) {
		o, err := b.simulate(workers, args...)
		return o.seconds, err
	}
}

func (b *bench) megabytes(workers int, args ...string) func() (float64, error) {
	return func() (float64, error) {
		o, err := b.simulate(workers, args...)
		return o.megabytes, err
	}
}

// wallSeconds is the latest run's time from its first trial to its last row.
func (b *bench) wallSeconds() (float64, error) {
	folder, err := results.Open(filepath.Join(b.scratch, "results"))
	if err != nil {
		return 0, err
	}
	return folder.WallSeconds, nil
}
