//go:build long

package cmd

import (
	"context"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/ventral-sim/ventral/scenarios"
)

// browse opens a browser without a network, and returns a function that lists what went wrong in it.
func browse(t *testing.T) (context.Context, func() []string) {
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("needs chromium")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.WSURLReadTimeout(time.Minute), chromedp.WindowSize(1280, 800),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(t.Context(), 15*time.Minute) // One test runs every bundled scenario meanwhile.
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	var mutex sync.Mutex
	var faults []string
	fault := func(text string) {
		mutex.Lock()
		defer mutex.Unlock()
		faults = append(faults, text)
	}
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	go func() {
		for message, err := range messages {
			if err == nil && (message.Type == "error" || message.Type == chromedp.ConsoleException) {
				fault(message.Text)
			}
		}
	}()
	go func() {
		for sent, err := range requests {
			if err == nil && !strings.HasPrefix(sent.Request.URL, "data:") && !strings.HasSuffix(sent.Request.URL, "report.html") {
				fault("a request for " + sent.Request.URL)
			}
		}
	}()
	return ctx, func() []string {
		mutex.Lock()
		defer mutex.Unlock()
		return faults
	}
}

func evaluate[T any](ctx context.Context, t *testing.T, script string) T {
	t.Helper()
	result, err := chromedp.Run(ctx, chromedp.Evaluate[T](script))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestLongTheViewerWorksInABrowser(t *testing.T) {
	ctx, faults := browse(t)
	if err := chromedp.Do(ctx, chromedp.Navigate("file://"+filepath.Join(hostileResults(t), "report.html"))); err != nil {
		t.Fatal(err)
	}
	const (
		// orange counts, for each condition, the cells of V4 that are marked as just moved.
		orange = `[...document.querySelectorAll(".large canvas")].map(c => { const d = c.getContext("2d").getImageData(0, 0, c.width, c.height).data;
			return d.filter((v, i) => i % 4 == 0 && v == 0xd5 && d[i+1] == 0x5e).length })`
		slide   = `(ms => { const s = document.getElementById("time"); s.value = ms; s.dispatchEvent(new Event("input")); return document.getElementById("clock").textContent })`
		picture = `document.querySelector(".tiles canvas").toDataURL()`
	)
	if clock, moved := evaluate[string](ctx, t, slide+"(75)"), evaluate[[]int](ctx, t, orange); clock != "75.0 ms" || moved[1] != 0 {
		t.Errorf("at %s, %v spikes are marked", clock, moved)
	}
	evaluate[string](ctx, t, slide+"(81)")
	if moved := evaluate[[]int](ctx, t, orange); moved[0] != 0 || moved[1] < 20 || moved[2] != moved[1] {
		t.Errorf("in wave 2, %v spikes are marked", moved)
	}
	first, before := evaluate[string](ctx, t, `document.querySelector("option").textContent`), evaluate[string](ctx, t, picture)
	after := evaluate[string](ctx, t, `{ const s = document.getElementById("stimulus"); s.selectedIndex = 5; s.dispatchEvent(new Event("change")) }; `+picture)
	if !strings.Contains(first, hostile) || before == after || len(faults()) > 0 {
		t.Errorf("the first stimulus is %q; the picture changed: %t; faults: %q", first, before != after, faults())
	}
	// Errors must be able to show.
	evaluate[bool](ctx, t, `console.error("probe"), true`)
	for tries := 0; len(faults()) == 0; tries++ {
		time.Sleep(20 * time.Millisecond)
		if tries > 500 {
			t.Fatal("the console is not being watched")
		}
	}
}

func TestLongTheViewerDrawsTrueTimesTheBoundAndTheWindow(t *testing.T) {
	ctx, faults := browse(t)
	out := t.TempDir()
	succeed(t, ventral("compare", "recurrent-timing", "--out", out, "--set", "stimuli.objects.labels.first=3"))
	if err := chromedp.Do(ctx, chromedp.Navigate("file://"+filepath.Join(out, "report.html"))); err != nil {
		t.Fatal(err)
	}
	// columns has, for each of some canvases, how many of its columns hold a colour.
	columns := func(canvases, colour string) []int {
		return evaluate[[]int](ctx, t, canvases+`.map(c => { const d = c.getContext("2d").getImageData(0, 0, c.width, c.height).data, xs = new Set();
			for (let i = 0; i < d.length; i += 4) if (d[i+3] > 100 && `+colour+`.every((v, k) => Math.abs(d[i+k] - v) < 9)) xs.add(i / 4 % c.width);
			return xs.size })`)
	}
	charts := func(title string) string {
		return `[...document.querySelectorAll(".chart")].filter(c => c.textContent.startsWith("` + title + `")).map(c => c.firstElementChild)`
	}
	if windows := columns(`[...document.querySelectorAll(".large canvas")]`, "[230, 159, 0]"); len(windows) != 4 || windows[0] != 0 || windows[1] == 0 {
		t.Errorf("the windows of feedforward and feedback cover %v columns", windows)
	}
	if bounds := columns(charts("decision.bound"), "[213, 94, 0]"); len(bounds) != 4 || slices.Min(bounds) < 50 {
		t.Errorf("the bounds cover %v columns", bounds)
	}
	// V1 fires in one instant of each cycle, which is at most four columns wide.
	volleys := evaluate[int](ctx, t, `JSON.parse(document.getElementById("viewer-data").textContent).choices[0].trials[0].tracks.find(t => t.name == "v1.spikes").frames.length`)
	if raster := columns(charts("v1.spikes"), "[0, 114, 178]"); raster[0] < volleys || raster[0] > 4*volleys || len(faults()) > 0 {
		t.Errorf("%d volleys cover %d columns; faults: %q", volleys, raster[0], faults())
	}
}

func TestLongEveryBundledReportIsSmallAndSound(t *testing.T) {
	ctx, faults := browse(t)
	for _, name := range scenarios.Bundled() {
		out := t.TempDir()
		onNarrowTerminal(t, out, "run", name, "--out", "results")
		path := filepath.Join(out, "results", "report.html")
		if err := chromedp.Do(ctx, chromedp.Navigate("file://"+path)); err != nil {
			t.Fatal(err)
		}
		text, drawn := readFile(t, path), evaluate[int](ctx, t, `[...document.images].every(i => i.naturalWidth > 0) ? document.images.length : 0`)
		if len(text) > 5e6 || drawn < 2 || len(faults()) > 0 || strings.Contains(text, "Nothing is shown") || strings.Contains(text, "figures are left out") {
			t.Fatalf("%s: %d bytes, %d figures, faults %q", name, len(text), drawn, faults())
		}
		const overflows = `document.querySelectorAll("details").forEach(d => d.open = true);
			[document.documentElement, ...document.querySelectorAll("pre")].some(e => e.scrollWidth > e.clientWidth)`
		if evaluate[bool](ctx, t, overflows) {
			t.Errorf("%s: something is wider than the page", name)
		}
	}
}

func TestLongNeoAndPandasReadTheSameValues(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import neo, pandas").Run() != nil {
		t.Skip("needs Debian's python3-neo and python3-pandas")
	}
	// The first spikes are at whole milliseconds, and later ones are not: Neo goes by the first line.
	out := hostileResults(t, "--no-report", "--set", "areas.v4.latency=continuous", "--set", "record=[{signal: v4.spikes, first: 2}, it.evidence]")
	succeed(t, ventral("export", out))
	if said := succeed(t, exec.Command(python, "testdata/read_back.py", out)); !strings.HasSuffix(said, "12 trials agree\n") {
		t.Error(said)
	}
}

func TestLongAPDFShowsWhatThePNGDoes(t *testing.T) {
	if _, err := exec.LookPath("pdftoppm"); err != nil {
		t.Skip("needs Poppler's pdftoppm")
	}
	figures := t.TempDir()
	succeed(t, ventral("report", hostileResults(t, "--no-report"), "--figures", figures))
	name := filepath.Join(figures, "04-confusion-matrix-of-test")
	succeed(t, exec.Command("pdftoppm", "-r", "200", "-png", "-singlefile", name+".pdf", name+"-pdf"))
	expectAlike(t, name+".png", name+"-pdf.png")
}

func TestLongTheReadmesCommandsDrawItsFigure(t *testing.T) {
	folder, readme := t.TempDir(), readFile(t, "../README.md")
	_, below, _ := strings.Cut(readme, "(docs/waves.png)")
	session := exec.CommandContext(t.Context(), "sh", "-ec", fenced.FindStringSubmatch(below)[2])
	session.Dir = folder
	succeed(t, session)
	expectAlike(t, "../docs/waves.png", filepath.Join(folder, regexp.MustCompile(`figures/\S+\.png`).FindString(below)))
}

func expectAlike(t *testing.T, paths ...string) {
	t.Helper()
	var pictures [2]image.Image
	for i, path := range paths {
		var err error
		pictures[i], err = png.Decode(strings.NewReader(readFile(t, path)))
		if err != nil {
			t.Fatal(err)
		}
	}
	size, differing := pictures[0].Bounds().Size(), 0
	for i := range size.X * size.Y {
		_, a, _, _ := pictures[0].At(i%size.X, i/size.X).RGBA()
		if _, b, _, _ := pictures[1].At(i%size.X, i/size.X).RGBA(); max(a, b)-min(a, b) > 0x8000 {
			differing++
		}
	}
	// The edges of letters differ a little; a matrix upside down differs much more.
	if differing > size.X*size.Y/50 {
		t.Errorf("%d of %d pixels differ", differing, size.X*size.Y)
	}
}
