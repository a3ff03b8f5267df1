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

// The guide's bash blocks are one session. It may download nothing: the checkout's own needs must be enough.
func TestLongTheGuideToAnAreaInGoWorksOutsideTheCheckout(t *testing.T) {
	source, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("needs bash")
	}
	var script, want string
	for _, block := range regexp.MustCompile("(?ms)^```(bash|text)\n(.*?)^```").FindAllStringSubmatch(readFile(t, "../docs/guides/new-area.md"), -1) {
		if block[1] == "bash" {
			script += block[2]
		} else {
			want += block[2]
		}
	}
	session := exec.CommandContext(t.Context(), "bash", "-ec", script+"test -z \"$(gofmt -l .)\"\n")
	session.Dir = t.TempDir()
	session.Env = append(os.Environ(), "VENTRAL_SOURCE="+source, "GOPROXY=off", "GOWORK=off")
	output, err := session.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%.5000s", err, output)
	}
	for line := range strings.Lines(want + "ok  \texample.com/nearest\nVerdict for test\n") {
		line = strings.TrimSpace(line)
		if !strings.Contains(string(output), line) {
			t.Errorf("the session did not print %q", line)
		}
	}
}
