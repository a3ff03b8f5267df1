package main

import (
	"bufio"
	"bytes"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// armInstructions counts the kernels' instructions in one test trial on arm64, with NEON and without, under qemu-user.
// An emulator's times say nothing about a real processor, so none are taken. Two objects are studied, since
// loading a brain is logged too.
func (b *bench) armInstructions() error {
	programs := [2]string{filepath.Join(b.scratch, "neon.exe"), filepath.Join(b.scratch, "plain.exe")}
	for i, tags := range []string{"", "purego"} {
		if _, err := execute([]string{"GOARCH=arm64", "GOOS=linux"}, "go", "build", "-tags="+tags, "-o", programs[i], "./cmd/ventral"); err != nil {
			return err
		}
	}
	for _, scenario := range []string{"feedback-timing", "recurrent-timing"} {
		brain := filepath.Join(b.scratch, scenario+".brain")
		if _, err := b.simulate(1, b.onCOIL(scenario, 0, "--save", brain, "--set", "stimuli.objects.labels={first: 2}")...); err != nil {
			return err
		}
		var millions [2]float64
		for i, program := range programs {
			var err error
			millions[i], err = b.millionsInATrial(program, scenario, brain)
			if err != nil {
				return err
			}
		}
		b.row("arm64 instructions, "+scenario, fmt.Sprintf("NEON %.1f M", millions[0]), fmt.Sprintf("portable %.1f M", millions[1]), fmt.Sprintf("%.1f", millions[1]/millions[0]), "")
	}
	return nil
}

// millionsInATrial is what one more trial adds to a run from a saved brain.
func (b *bench) millionsInATrial(program, scenario, brain string) (float64, error) {
	const probes, fewer, more = 2, 1, 2
	var counts [2]int64
	for i, repeats := range []int{fewer, more} {
		var err error
		counts[i], err = instructions(program, "run", scenario, "--condition=feedback", "--load", brain, "--workers=1",
			"--stimuli", filepath.Join(b.data, "coil20"), "--set", fmt.Sprintf("stimuli.objects.labels={first: %d}", probes),
			"--set", "stimuli.objects.first=1", "--set", "stimuli.study=null", "--set", "stimuli.probe.except=null", "--set", "stimuli.probe.noise=0.02",
			"--set", fmt.Sprintf("protocol=[{name: test, show: probe, duration: 1s, repeats: %d}]", repeats),
			"--quiet", "--no-report", "--overwrite", "--out", filepath.Join(b.scratch, "results"))
		if err != nil {
			return 0, err
		}
	}
	return float64(counts[1]-counts[0]) / 1e6 / (probes * (more - fewer)), nil
}

// instructions runs an arm64 program under qemu, which logs each block when it translates it and whenever it runs it.
func instructions(program string, args ...string) (int64, error) {
	ranges, err := kernelAddresses(program)
	if err != nil {
		return 0, err
	}
	log, logged, err := os.Pipe()
	if err != nil {
		return 0, err
	}
	defer log.Close()
	command := exec.Command("qemu-aarch64", append([]string{"-d", "in_asm,exec,nochain", "-dfilter", ranges, "-D", "/dev/fd/3", program}, args...)...)
	command.Env = append(os.Environ(), "GOMAXPROCS=1", "GOGC=off", "GODEBUG=asyncpreemptoff=1")
	command.ExtraFiles = []*os.File{logged}
	command.Stderr = os.Stderr
	if err := errors.Join(command.Start(), logged.Close()); err != nil {
		return 0, err
	}
	count, err := countLogged(log)
	return count, errors.Join(err, command.Wait())
}

const kernels = "github.com/ventral-sim/ventral/neurons/internal/kernel."

// kernelAddresses is the range of the kernels' code. Logging the rest of the program would take many minutes.
func kernelAddresses(program string) (string, error) {
	file, err := elf.Open(program)
	if err != nil {
		return "", err
	}
	defer file.Close()
	symbols, err := file.Symbols()
	first, end := uint64(math.MaxUint64), uint64(0)
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && strings.HasPrefix(s.Name, kernels) {
			first = min(first, s.Value)
			end = max(end, s.Value+s.Size)
		}
	}
	return fmt.Sprintf("%#x..%#x", first, end-1), err
}

func countLogged(log io.Reader) (count int64, err error) {
	lengths := map[uint64]int64{}
	var block uint64 // The address of the block that is being translated, once its first instruction is known.
	lines := bufio.NewScanner(log)
	lines.Buffer(make([]byte, 1<<20), 1<<20)
	for lines.Scan() {
		line := lines.Bytes()
		switch {
		case bytes.HasPrefix(line, []byte("IN:")):
			block = 0
		case bytes.HasPrefix(line, []byte("0x")):
			if block == 0 {
				block = hexadecimal(line[2:], ':')
				lengths[block] = 0
			}
			lengths[block]++
		case bytes.HasPrefix(line, []byte("Trace")):
			_, address, _ := bytes.Cut(line, []byte("/"))
			count += lengths[hexadecimal(address, '/')]
		}
	}
	return count, lines.Err()
}

func hexadecimal(text []byte, end byte) uint64 {
	digits, _, _ := bytes.Cut(text, []byte{end})
	n, _ := strconv.ParseUint(string(digits), 16, 64)
	return n
}
