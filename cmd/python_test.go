//go:build long

package cmd

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func runPython(t *testing.T, folder string, args ...string) string {
	t.Helper()
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import matplotlib, pandas, scipy, sklearn").Run() != nil {
		t.Skip("needs Python with matplotlib, pandas, SciPy and scikit-learn")
	}
	run := exec.CommandContext(t.Context(), python, args...)
	run.Dir = folder
	output, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func TestLongThePythonPageRuns(t *testing.T) {
	folder, blocks := t.TempDir(), map[string]string{}
	for _, block := range regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```").FindAllStringSubmatch(readFile(t, "../docs/guides/python.md"), -1) {
		blocks[block[1]] += block[2]
	}
	if err := os.WriteFile(filepath.Join(folder, "network.yaml"), []byte(blocks["yaml"]), 0o666); err != nil {
		t.Fatal(err)
	}
	if got := runPython(t, folder, "-c", blocks["python"]); !strings.Contains(got, blocks["text"]) {
		t.Errorf("it printed\n%s", got)
	}
}

func TestLongDecodingAndScoresAgreeWithSciPyAndScikitLearn(t *testing.T) {
	script, err := filepath.Abs("testdata/statistics_peer.py")
	if err != nil {
		t.Fatal(err)
	}
	runPython(t, t.TempDir(), "-P", script)
}
