package cmd

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const hostile = `<script>alert(1)<` // Without the slash, which no folder's name can have.

// hostileResults runs the main job with markup in a label, a condition and the description.
func hostileResults(t *testing.T, more ...string) string {
	t.Helper()
	pictures, out := filepath.Join(t.TempDir(), "pictures"), t.TempDir()
	if err := os.CopyFS(pictures, os.DirFS("testdata/pictures")); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(filepath.Join(pictures, "chair"), filepath.Join(pictures, hostile)); err != nil {
		t.Fatal(err)
	}
	succeed(t, ventral("compare", append([]string{
		"feedback-timing", "--stimuli", pictures, "--out", out, "--set", "areas.eye.size=48", "--set", `description="</script><script>alert(2)</script>"`,
		"--set", `conditions={feedforward: {links.feedback.enabled: false}, feedback: {}, blind: {areas.v4.modulation: blind}, "</script><img src=x onerror=alert(3)>": {}}`,
	}, more...)...))
	return out
}

func TestTheReportHoldsUsersTextAsTextAndRefersToNothingOutside(t *testing.T) {
	page := readFile(t, filepath.Join(hostileResults(t), "report.html"))
	for _, markup := range []string{"<script>alert", "<img src=x", "http:", "https:"} {
		if strings.Contains(page, markup) {
			t.Errorf("the page holds %q", markup)
		}
	}
	at := 0
	for _, part := range []string{"&lt;script&gt;alert(2)", "which object?", "Accuracy and time", "Speed and accuracy", "Decision times", "Confusion matrix", "Wiring", "Trial viewer", `id="folded"`, "Other measures through study", "To reproduce"} {
		found := strings.Index(page[at:], part)
		if found < 0 {
			t.Fatalf("%q is missing, or out of order", part)
		}
		at += found
	}
}

func TestEveryFigureIsWrittenInThreeFormats(t *testing.T) {
	out, figures := hostileResults(t, "--no-report", "--set", "record={signal: v4.spikes, first: 1}", "--set", "sweep.stimuli.probe.noise=[0, 0.1]"), t.TempDir()
	if _, err := os.Stat(filepath.Join(out, "report.html")); err == nil {
		t.Error("--no-report wrote one")
	}
	succeed(t, ventral("report", out, "--figures", figures))
	for _, name := range []string{"accuracy-and-time-against-probe-noise", "wiring", "decision-times", "speed-and-accuracy", "differences-over-the-sweep", "confusion-matrix", "waves-of-v4-spikes", "other-measures-through-study"} {
		for format, start := range map[string]string{"svg": "<?xml", "pdf": "%PDF", "png": "\x89PNG"} {
			found, _ := filepath.Glob(filepath.Join(figures, "??-"+name+"*."+format))
			if len(found) != 1 || !bytes.HasPrefix([]byte(readFile(t, found[0])), []byte(start)) || strings.Contains(readFile(t, found[0]), "<script") {
				t.Errorf("%s as %s: %v", name, format, found)
			}
		}
	}
	first := readFile(t, filepath.Join(figures, "01-accuracy-and-time-against-probe-noise-in-test.svg"))
	for _, text := range []string{"feedback-timing: Accuracy and time against probe.noise in test", ">feedforward<", ">95% interval<", "own threshold", ">0<", ">100<"} {
		if !strings.Contains(first, text) {
			t.Errorf("the first figure lacks %q", text)
		}
	}
}

func TestASweepOfOneConditionIsDrawnAsAccuracyAndTime(t *testing.T) {
	out := t.TempDir()
	succeed(t, ventral("run", "feedback-timing", "--stimuli", "testdata/pictures", "--out", out, "--set", "areas.eye.size=48", "--set", "conditions=null",
		"--set", "sweep.stimuli.probe.contrast=[0.2, 1]", "--set", "analysis.measures=[v4.fired]"))
	shown, folded, _ := strings.Cut(readFile(t, filepath.Join(out, "report.html")), `id="folded"`)
	titles := regexp.MustCompile(`alt="([^"]*)"`).FindAllStringSubmatch(shown, -1)
	if len(titles) < 2 || titles[0][1] != "Accuracy and time against probe.contrast in test" || titles[1][1] != "Measures over the sweep in test" {
		t.Errorf("the figures are %q", titles)
	}
	if strings.Contains(shown, "Other measures") || !strings.Contains(folded, "Other measures over the sweep in test") {
		t.Error("the other measures are not folded away")
	}
}
