package cmd

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ventral-sim/ventral/scenarios/results"
)

var update = flag.Bool("update", false, "rewrite the generated parts of the docs")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ventral": Main}) }

// scriptParams gives scripts $TESTDATA and these commands:
//
//	refuses ARGS…   ventral exits with 2, and prints nothing but its complaint
//	[!] agree A B   two results folders have one fingerprint
func scriptParams(t *testing.T, folder string) testscript.Params {
	testdata, err := filepath.Abs("testdata")
	if err != nil {
		t.Fatal(err)
	}
	return testscript.Params{
		Dir: folder, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", testdata)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"refuses": func(ts *testscript.TestScript, _ bool, args []string) {
				if err := ts.Exec("ventral", args...); err == nil || err.Error() != "exit status 2" || ts.ReadFile("stdout") != "" {
					ts.Fatalf("got %v, want exit status 2 and no output", err)
				}
			},
			"cmpestimates": func(ts *testscript.TestScript, _ bool, args []string) {
				intervals := regexp.MustCompile(`"interval": \[[^]]*\]`)
				got, want := intervals.ReplaceAllString(ts.ReadFile(args[0]), "interval"), intervals.ReplaceAllString(ts.ReadFile(args[1]), "interval")
				if got != want {
					ts.Fatalf("apart from the ends of intervals, got\n%s\nand want\n%s", got, want)
				}
			},
			"agree": func(ts *testscript.TestScript, negated bool, args []string) {
				var a, b results.Manifest
				ts.Check(json.Unmarshal([]byte(ts.ReadFile(filepath.Join(args[0], "manifest.json"))), &a))
				ts.Check(json.Unmarshal([]byte(ts.ReadFile(filepath.Join(args[1], "manifest.json"))), &b))
				if a.Fingerprint == "" || (a.Fingerprint == b.Fingerprint) == negated {
					ts.Fatalf("fingerprints %q and %q", a.Fingerprint, b.Fingerprint)
				}
			},
		},
	}
}

func TestScripts(t *testing.T) { testscript.Run(t, scriptParams(t, "testdata/script")) }

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func ventral(verb string, args ...string) *exec.Cmd {
	return exec.Command("ventral", append([]string{verb}, args...)...)
}

func succeed(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, output)
	}
	return string(output)
}
