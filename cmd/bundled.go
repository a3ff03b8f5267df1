package cmd

import (
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/bundled"
)

// topic is a heading of ventral list, with its scenarios in the order in which to try them.
type topic struct{ heading, scenarios string }

func topics() []topic {
	return []topic{
		{"Feedback that steers V4's window, in a stream in time", "feedback-cost recurrent-timing late-solutions"},
		{"Classic designs, on that stream", "go-no-go rsvp contrast-threshold categories"},
		{"Feedback that sends spikes early (Tarasenko)", "feedback-timing noise-timing occlusion-timing backward-masking novelty " +
			"loop-delay feedback-rules development waves-paper waves-baseline"},
		{"Untangling in IT (Sorooshyari et al.)", "ctor-example ctor-rates ctor-memory ctor-reaction-time ctor-pictures"},
		{"Orientation domains and contours (Rybak et al.)", "domain-responses orientation-tuning bicuculline sns-edges contour-scan"},
		{"Memory, attention and gaze", "ventral-stream priming spatial-cueing visual-search"},
		{"Spiking networks", "brunel cuba v2-features"},
		{"Cells and synapses from equations", "coba cobahh vogels wang-decision short-term-plasticity ring-tuning predictive-coding"},
	}
}

func newList() *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the bundled scenarios, by topic", Example: "  ventral list", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			p := new(page)
			for _, t := range topics() {
				p.line("== %s ==", t.heading)
				for name := range strings.FieldsSeq(t.scenarios) {
					description, err := scenarios.Describe(name)
					if err != nil {
						return err
					}
					p.line("%s", name)
					p.prose(4, 0, description)
				}
				p.line("")
			}
			p.line("Run one with ventral compare NAME, or print it with ventral show NAME.")
			return p.writeTo(command)
		},
	}
}

func newShow() *cobra.Command {
	groups, _ := fs.Glob(bundled.Files, "groups/*.yaml") // The pattern is well formed.
	files := map[string]string{}
	for _, name := range scenarios.Bundled() {
		files[name] = name + ".yaml"
	}
	for _, file := range groups {
		files[strings.TrimSuffix(path.Base(file), ".yaml")] = file
	}
	names := slices.Sorted(maps.Keys(files))
	return &cobra.Command{
		Use: "show NAME", Short: "Print a bundled scenario or group, to read it or to copy from it",
		Example: "  ventral show recurrent-timing > mine.yaml\n  ventral show v2.stdp", ValidArgs: names, Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			file, isBundled := files[args[0]]
			switch {
			case !isBundled && slices.Contains(scenarios.Kinds(), args[0]):
				return inputError("the kind %s is written in Go, so it has no YAML to print; see ventral areas %[1]s", args[0])
			case !isBundled:
				return inputError("no bundled scenario or group is called %q; %s", args[0], param.Suggest(args[0], names))
			}
			text, err := bundled.Files.ReadFile(file)
			if err == nil {
				_, err = command.OutOrStdout().Write(text)
			}
			return err
		},
	}
}
