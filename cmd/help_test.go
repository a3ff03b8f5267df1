package cmd

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios"
)

func TestEveryHelpHasAnExample(t *testing.T) {
	for commands := []*cobra.Command{newRoot()}; len(commands) > 0; commands = append(commands[1:], commands[0].Commands()...) {
		path := commands[0].CommandPath()
		args := strings.Fields(path + " --help")[1:]
		if help := succeed(t, ventral(args[0], args[1:]...)); !strings.Contains(help, "Examples:\n  "+path+" ") && !strings.Contains(help, "Examples:\n  "+path+"\n") {
			t.Errorf("%s --help has no example of it:\n%s", path, help)
		}
	}
}

func TestCompletionOffersTheBundledNames(t *testing.T) {
	bundled := scenarios.Bundled()
	for verb, names := range map[string][]string{"run": bundled, "compare": bundled, "check": bundled, "submit": bundled, "areas": scenarios.Kinds()} {
		offered := strings.Split(succeed(t, ventral("__complete", verb, "")), "\n")
		if len(names) == 0 || slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(offered, name) }) {
			t.Errorf("%s offers %q, want all of %q", verb, offered, names)
		}
	}
}
