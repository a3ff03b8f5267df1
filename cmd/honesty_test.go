package cmd

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// twoObjects runs in a folder, and shows cup/01 to cup/04 and the same of key.
func twoObjects(folder string, more ...string) []string {
	return append([]string{
		"recurrent-timing", "--out", filepath.Join(folder, "r"), "--set", "areas.eye.size=48", "--set", "conditions={feedback: {}, other: {seed: 2}}",
		"--set", "stimuli.objects={draw: {what: objects, count: 5, size: 48}, labels: [cup, key]}", "--set", "stimuli.study.views=1",
	}, more...)
}

func TestUsersTextCommandsNoTerminalAndBreaksNoFigure(t *testing.T) {
	const odd = "\x1b[31m\u009b\ufffe\u202e\a"
	folder := t.TempDir()
	list := filepath.Join(folder, "list.csv")
	writeFile(t, list, "stimulus,block"+odd+"\ncup/01,a"+odd+"\nkey/01,b\n")
	description, _ := json.Marshal(odd)
	said := succeed(t, ventral("compare", twoObjects(folder, "--set", "protocol.test.trials="+list, "--by", "block"+odd, "--full",
		"--set", "conditions.other.description="+strings.NewReplacer("\u009b", `\x9b`, "\ufffe", `\ufffe`).Replace(string(description)))...))
	refusal, _ := ventral("compare", filepath.Join(folder, "r"), "--by", "nothing").CombinedOutput()
	if text := said + string(refusal); strings.ContainsAny(text, "\x1b\u009b\ufffe\u202e\a") || strings.Count(text, "[31m") < 3 {
		t.Errorf("%q", text)
	}
	succeed(t, ventral("report", filepath.Join(folder, "r"), "--figures", folder))
	figures, _ := filepath.Glob(filepath.Join(folder, "*against-block*.svg"))
	if len(figures) == 0 {
		t.Fatal("no figure has the column")
	}
	var err error
	for tokens := xml.NewDecoder(strings.NewReader(readFile(t, figures[0]))); err == nil; {
		_, err = tokens.Token()
	}
	if !errors.Is(err, io.EOF) {
		t.Error(err)
	}
}

func TestScoresAgainstFilesOfOneNameAreBothKept(t *testing.T) {
	folder := t.TempDir()
	succeed(t, ventral("run", twoObjects(folder, "--no-report")...))
	score := func(group string) string {
		path := filepath.Join(folder, group, "data.csv")
		rows := "subject,path,response,rt_ms\n"
		for view := 1; view <= 4; view++ {
			rows += fmt.Sprintf("s,cup/0%d,cup,4%[1]d0\ns,key/0%[1]d,cup,5%[1]d0\n", view)
		}
		writeFile(t, path, rows)
		return strings.Join(strings.Fields(succeed(t, ventral("score", filepath.Join(folder, "r"), "--behaviour", path))), " ")
	}
	score("patients")
	if said := score("controls"); !strings.Contains(said, "scores.data.earlier-1.json") {
		t.Error(said)
	}
	if said := score("controls"); !strings.Contains(said, "It replaces") {
		t.Error(said)
	}
	report := readFile(t, filepath.Join(folder, "r", "report.html"))
	if !strings.Contains(readFile(t, filepath.Join(folder, "r", "scores.data.json")), "controls/data.csv") ||
		strings.Count(report, "Beside patients/data.csv") != 1 || strings.Count(report, "Beside controls/data.csv") != 1 {
		t.Error("the latest lacks the plain name, or the report does not have each once")
	}
}

func TestAReplayThatDiffersFromTheRunIsPointedOut(t *testing.T) {
	folder := t.TempDir()
	out := filepath.Join(folder, "r")
	succeed(t, ventral("run", twoObjects(folder)...))
	const differs = "differs from trials.csv"
	if strings.Contains(succeed(t, ventral("explain", out, "--trial", "2"))+readFile(t, filepath.Join(out, "report.html")), differs) {
		t.Fatal("a true replay is doubted")
	}
	// The tables of another seed stand for those of a program that computed otherwise.
	other := scenariotest.Run(t, filepath.Join(out, "scenario.yaml"), "seed=3")
	own, err := results.Open(out)
	if err != nil {
		t.Fatal(err)
	}
	own.Tables, own.CostsHash = other.Tables, other.CostsHash
	manifest, _ := json.Marshal(own.Manifest)
	writeFile(t, filepath.Join(out, "manifest.json"), string(manifest))
	for _, table := range []string{"trials.csv", "evidence.csv", "costs.csv"} {
		writeFile(t, filepath.Join(out, table), readFile(t, filepath.Join(other.Path, table)))
	}
	for what, said := range map[string]string{
		"explain": succeed(t, ventral("explain", out, "--trial", "2")), "report": succeed(t, ventral("report", out)), "the page": readFile(t, filepath.Join(out, "report.html")),
	} {
		if !strings.Contains(said, differs) {
			t.Errorf("%s does not say so", what)
		}
	}
}
