package cmd

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/scenarios"
)

// onNarrowTerminal runs a command at 80 columns, and fails if a line is wider.
func onNarrowTerminal(t *testing.T, folder, verb string, args ...string) string {
	t.Helper()
	command := ventral(verb, args...)
	command.Dir = folder
	command.Env = append(os.Environ(), "COLUMNS=80")
	output := succeed(t, command)
	for line := range strings.SplitSeq(output, "\n") {
		if letters(line) > 80 {
			t.Errorf("%s %s has a line of %d letters: %s", verb, args, letters(line), line)
		}
	}
	return output
}

func TestASweepIsSummarisedOnOneScreenAndInFullOnRequest(t *testing.T) {
	folder := t.TempDir()
	brief := onNarrowTerminal(t, folder, "compare", "feedback-timing", "--out", "faint", "--set", "areas.eye.size=40",
		"--set", "stimuli.objects={draw: {what: objects, count: 8, size: 40}}", "--set", "sweep.stimuli.probe.noise=[0, 0.02, 0.05, 0.1]")
	if strings.Count(brief, "\n") > 24 || strings.Count(brief, "Verdict") != 1 || !strings.Contains(brief, filepath.Join("faint", "report.html")) {
		t.Errorf("the summary is:\n%s", brief)
	}
	full := onNarrowTerminal(t, folder, "compare", "faint", "--full")
	if !strings.Contains(full, "probe.noise 0.1: blind ") || !strings.Contains(full, "paired difference") || strings.Contains(brief, "paired difference") {
		t.Errorf("the full summary is:\n%s", full)
	}
	onNarrowTerminal(t, folder, "explain", "faint", "--trial", "150")
	onNarrowTerminal(t, folder, "check", "feedback-timing")
}

func TestAreasGivesEachKindOneLine(t *testing.T) {
	lines, kinds := strings.Split(onNarrowTerminal(t, "", "areas"), "\n"), scenarios.Kinds()
	for i, kind := range kinds {
		if !strings.HasPrefix(lines[i], kind+" ") {
			t.Fatalf("line %d is %q, and not on %s; keep the first sentence of a kind's description short", i, lines[i], kind)
		}
	}
	if all := onNarrowTerminal(t, "", "areas", "--all"); !strings.Contains(all, "parameter wave") {
		t.Error("--all gives no parameters")
	}
}

func TestEveryBundledScenarioIsListedUnderOneTopic(t *testing.T) {
	listed := slices.DeleteFunc(strings.Split(onNarrowTerminal(t, "", "list"), "\n"), func(line string) bool {
		return line == "" || line[0] < 'a' || line[0] > 'z'
	})
	if !slices.Equal(slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(scenarios.Bundled()))) {
		t.Errorf("list has %q", listed)
	}
}

func TestATableFitsItsPageAndLosesNoCell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := &page{width: rapid.IntRange(narrowestPage, widestPage).Draw(t, "width")}
		columns := rapid.IntRange(2, 30).Draw(t, "columns")
		rows := make([][]string, 3)
		for r := range rows {
			for c := range columns {
				rows[r] = append(rows[r], fmt.Sprintf("<%d.%0*d>", r, rapid.IntRange(2, 12).Draw(t, "digits"), c))
			}
		}
		p.table(rapid.IntRange(1, min(4, columns)).Draw(t, "keys"), rows)
		for line := range strings.SplitSeq(p.String(), "\n") {
			if !p.fits(letters(line)) || line != "" && !strings.HasSuffix(strings.Fields(line)[0], "0>") {
				t.Fatalf("%q is too wide, or does not begin with its row's key", line)
			}
		}
		for _, cell := range slices.Concat(rows...) {
			if !strings.Contains(p.String(), cell) {
				t.Fatalf("%s is lost", cell)
			}
		}
	})
}
