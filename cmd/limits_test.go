//go:build long && linux

package cmd

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/color/palette"
	"image/draw"
	"image/gif"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// capped runs ventral on a scenario in a folder, with 4 GB of addresses and a minute. It returns the peak memory too.
func capped(t *testing.T, folder, scenario string, flags ...string) (said string, status int, bytes int64) {
	t.Helper()
	place(t, folder, "s.yaml", "version: 1\n"+scenario)
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	// A direct child of this process would count its memory too.
	run := exec.CommandContext(ctx, "sh", append([]string{"-c", `ulimit -v 4194304 && /usr/bin/time -o peak -f %M ventral run s.yaml --quiet "$@"`, "sh"}, flags...)...)
	run.Dir = folder
	output, _ := run.CombinedOutput()
	lines := strings.Fields(readFile(t, filepath.Join(folder, "peak")))
	kilobytes, _ := strconv.ParseInt(lines[len(lines)-1], 10, 64)
	return string(output), run.ProcessState.ExitCode(), 1024 * kilobytes
}

func needTime(t *testing.T) {
	if _, err := os.Stat("/usr/bin/time"); err != nil {
		t.Skip("needs GNU time")
	}
}

func place(t *testing.T, folder, name, text string) {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func repeated(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

// zippedPastAGigabyte repeats one member of gzip, which readers join.
func zippedPastAGigabyte(t *testing.T) []byte {
	var megabyte bytes.Buffer
	zipper := gzip.NewWriter(&megabyte)
	if _, err := zipper.Write(make([]byte, 1<<20)); errors.Join(err, zipper.Close()) != nil {
		t.Fatal(err)
	}
	return bytes.Repeat(megabyte.Bytes(), 1025)
}

// filesPastTheLimits makes all that the cases name. The largest take no room on the disk.
func filesPastTheLimits(t *testing.T) string {
	const gigabyte = 1 << 30
	folder, bomb := t.TempDir(), zippedPastAGigabyte(t)
	for name, text := range map[string]string{
		"wide.pgm": "P5 8193 8192 255\n", "deep/1/2/3/4/5/6/7/8/9/a.pgm": "P2 1 1 1 0\n", "17.yaml": "version: 1\n",
		"wide-images-idx3-ubyte": "\x00\x00\x08\x03\x00\x00\x04\x01\x00\x00\x04\x00\x00\x00\x04\x00",
		"bomb.brain":             fmt.Sprintf("ventral-brain 1 %x\n%s", sha256.Sum256(bomb), bomb),
		"huge.png":               "", "huge.csv": "", "huge.brain": "ventral-brain 1 ",
	} {
		place(t, folder, name, text)
		if strings.HasPrefix(name, "huge") && os.Truncate(filepath.Join(folder, name), gigabyte+1) != nil {
			t.Fatal("cannot make", name)
		}
	}
	for i := range 17 {
		place(t, folder, fmt.Sprint(i, ".yaml"), fmt.Sprintf("extends: %d.yaml\n", i+1))
	}
	return folder
}

func TestLongEveryStatedLimitIsRefusedFromJustPastIt(t *testing.T) {
	const (
		brief  = "protocol: [{name: r, duration: 1ms}]\n"
		cell   = "areas: {c: {kind: population.lif, size: 1}}\n" + brief
		shows  = "areas: {eye: {kind: retina}}\nlinks: {l: {from: stimulus, to: eye.light}}\nprotocol: [{name: r, show: p}]\nstimuli: {p: {from: %s}}"
		nested = "  g%d: {version: 1, description: d, areas: {a: {kind: g%d}}}\n"
		flood  = "areas: {s: {kind: population.poisson, size: 1000, rate: 10kHz}, c: {kind: population.lif, size: %d}}\n" +
			"links: {l: {from: s.spikes, to: c.input, delay: 5s, synapses: {indegree: 1, weight: 0mV}}}\nprotocol: [{name: r, duration: 402ms}]"
	)
	needTime(t)
	folder := filesPastTheLimits(t)
	for _, c := range []struct{ scenario, want string }{
		{cell + "#" + strings.Repeat("x", 512<<10), "over 512 KB"},
		{cell + "params: " + strings.Repeat("[", 64) + strings.Repeat("]", 64), "more than 64 deep"},
		{cell + "params: {" + repeated(1001, "a%d: %d,") + "}", "over 1000 entries"},
		{cell + "params: {a: &a [" + strings.Repeat("1,", 1000) + "], b: [" + strings.Repeat("*a,", 100) + "]}", "over 100000 values"},
		{cell + "extends: 1.yaml", "more than 16 deep"},
		{brief + "areas: {a: {kind: g0}}\ngroups:\n" + repeated(9, nested), "more than 8 deep"},
		{brief + "areas: {" + repeated(667, "a%d: {kind: g, off: {from: %dms}},") + "}\ngroups: {g: {version: 1, description: d, areas: {a: {kind: retina}, b: {kind: retina}}}}", "over 2000 areas"},
		{cell + "sweep: {seed: {from: 0, to: 10000}}", "over 10000 variants"},
		{fmt.Sprintf(shows, "wide.pgm"), "67108864 pixels"},
		{fmt.Sprintf(shows, "huge.png"), "at most 1024 MB"},
		{fmt.Sprintf(shows, "huge.csv"), "at most 1024 MB"},
		{fmt.Sprintf(shows, "wide-images-idx3-ubyte"), "1073741824 bytes"},
		{fmt.Sprintf(shows, "deep"), "more than 8 folders deep"},
		{brief + "areas: {c: {kind: population.replay, size: 1, file: huge.csv}}", "over 1024 MB"},
		{cell + "brain: huge.brain", "at most 1024 MB"},
		{cell + "brain: huge.png", "not a saved brain"},
		{cell + "brain: bomb.brain", "once it is unzipped"},
		{"areas: {c: {kind: population.poisson, size: 1, rate: 1kHz}}\nprotocol: [{name: r, duration: 1s, event_limit: 100}]", "limit of 100 events"},
		{fmt.Sprintf(flood, 1), "over 4000000 events"},
		{fmt.Sprintf(flood, 900_000), "still growing"},
		{"areas: {c: {kind: population.lif, size: 1000}}\nprotocol: [{name: r, duration: 20001ms}]\nrecord: [c.voltage]", "over 20000000 values"},
		{"areas: {c: {kind: population.poisson, size: 10000, rate: 1kHz}}\nprotocol: [{name: r, duration: 2005ms}]\nrecord: [c.spikes]", "over 20000000 values"},
		{"areas: {c: {kind: population.lif, size: 1}}\nprotocol: [{name: r, duration: 100001ns, record_limit: 100000}]\nrecord: [{signal: c.voltage, every: 1ns}]", "over 100000 values"},
		{brief + "areas: {c: {kind: population.lif, size: 19000}}\nlinks: {l: {from: c.spikes, to: c.input, delay: 1ms, " +
			"synapses: {connect: all-to-all, weight: {uniform: [0mV, 1mV]}}}}", "ulimit -v"},
	} {
		said, status, _ := capped(t, folder, c.scenario)
		if status == 0 || !strings.Contains(said, c.want) || strings.Contains(said, "goroutine") {
			t.Errorf("want %q, and it ended with %d: %.300s", c.want, status, said)
		}
	}
}

func TestLongFiveMillionVoltagesTakeLittleMemory(t *testing.T) {
	needTime(t)
	for _, shape := range []string{"duration: 1s", "duration: 2ms, repeats: 500"} {
		folder := t.TempDir()
		said, status, peak := capped(t, folder, "areas: {c: {kind: population.lif, size: 5000}}\nrecord: [c.voltage]\nprotocol: [{name: r, "+shape+"}]", "--out", "o", "--workers", "2")
		if rows := strings.Count(readFile(t, filepath.Join(folder, "o", "traces.csv")), "\n"); status != 0 || rows != 5_000_001 || peak > 100e6 {
			t.Errorf("%s: %d rows in %d bytes of memory: %s", shape, rows, peak, said)
		}
	}
}

func TestLongAMoviesMemoryDoesNotGrowWithItsLength(t *testing.T) {
	needTime(t)
	peak := func(frames int) int64 {
		folder, animation := t.TempDir(), new(gif.GIF)
		for i := range frames {
			frame := image.NewPaletted(image.Rect(0, 0, 120, 120), palette.WebSafe)
			draw.Draw(frame, image.Rect(i%80, 30, i%80+40, 90), image.White, image.Point{}, draw.Src)
			animation.Image = append(animation.Image, frame)
			animation.Delay = append(animation.Delay, 2)
		}
		var file bytes.Buffer
		if err := gif.EncodeAll(&file, animation); err != nil {
			t.Fatal(err)
		}
		place(t, folder, "cup.gif", file.String())
		said, status, peak := capped(t, folder, fmt.Sprintf(`extends: recurrent-timing
stimuli: {objects: {draw: {what: objects, count: 4}}, probe: null, film: {from: cup.gif, movie: 50Hz}}
areas: {decision: {deadline: %dms}}
protocol: [{name: study, show: study, learn: true}, {name: test, show: film}]
`, 20*frames), "--condition", "feedback", "--no-report")
		if status != 0 {
			t.Fatal(said)
		}
		return peak
	}
	// The areas' scratch memory is full after about 2,000 frames.
	if short, long := peak(2500), peak(7500); long > short+15<<20 {
		t.Errorf("2,500 frames take %d MB, and 7,500 take %d", short>>20, long>>20)
	}
}
