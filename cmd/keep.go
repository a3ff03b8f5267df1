package cmd

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/cmd/internal/report"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// keptFlags are those of the commands that add an analysis to a results folder.
type keptFlags struct{ json, noReport bool }

func (f *keptFlags) addTo(command *cobra.Command) {
	command.Flags().BoolVar(&f.json, "json", false, "print the result as JSON")
	command.Flags().BoolVar(&f.noReport, "no-report", false, "leave report.html as it is; ventral report draws the result later")
}

// asFlag words an error of an analysis's option as one of the flag of that name.
func asFlag(err error) error {
	if ofOption, ok := errors.AsType[*param.Error](err); ok && !errors.As(err, new(*scenarios.InputError)) {
		return inputError("--%s: %s", ofOption.Key, ofOption.Message)
	}
	return err
}

// keep prints an analysis, and then adds it to the folder and its report. A folder that cannot be written loses nothing.
func keep[T any](command *cobra.Command, f keptFlags, folder *results.Folder, path string, result *T, isSame func(a, b *T) bool, p *page) error {
	text, err := json.MarshalIndent(result, "", "  ")
	if err != nil {
		return err
	}
	text = append(text, '\n')
	earlier, err := makeRoom(path, func(earlier *T) bool { return isSame(earlier, result) })
	if err == nil {
		err = results.WriteFile(path, text)
	}
	if err == nil {
		p.line("\nWrote %s.%s", path, earlier)
	}
	if err == nil && !f.noReport {
		err = report.Refresh(command.Context(), folder, reportTables)
	}
	if err != nil {
		logWarnings([]string{fmt.Sprintf("the results folder does not keep all of this: %v", err)})
	} else if !f.noReport {
		p.line("Drew it in %s.", folder.Report())
	}
	if f.json {
		_, err = command.OutOrStdout().Write(text)
		return err
	}
	_, err = fmt.Fprint(command.OutOrStdout(), strings.TrimPrefix(p.String(), "\n"))
	return err
}

// makeRoom frees the name of a result's file, since scripts look for the latest there. An earlier answer to another
// question gets a numbered name, and one to the same question is dropped. It returns a sentence on what it did.
func makeRoom[T any](path string, asksTheSame func(earlier *T) bool) (done string, err error) {
	answersTheSame := func(path string) (same, exists bool) {
		text, err := os.ReadFile(path)
		earlier := new(T)
		return err == nil && json.Unmarshal(text, earlier) == nil && asksTheSame(earlier), !errors.Is(err, fs.ErrNotExist)
	}
	switch same, exists := answersTheSame(path); {
	case !exists:
		return "", nil
	case same:
		return " It replaces the earlier result of the same command.", nil
	}
	for n := 1; ; n++ {
		aside := fmt.Sprintf("%s.earlier-%d.json", strings.TrimSuffix(path, ".json"), n)
		if same, exists := answersTheSame(aside); same || !exists {
			return fmt.Sprintf(" The result that had that name, of other data or options, is now %s.", aside), os.Rename(path, aside)
		}
	}
}

// analysisName tells a folder's analyses apart by what they are of, and by those of some flags that were given.
func analysisName(command *cobra.Command, parts []string, flags ...string) string {
	for _, name := range flags {
		if flag := command.Flags().Lookup(name); flag.Changed {
			parts = append(parts, strings.TrimSuffix(name+"-"+flag.Value.String(), "-true"))
		}
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ".") + ".json"
}

// timeFlag takes a time as a scenario does.
type timeFlag struct{ time *engine.Time }

func (timeFlag) Type() string { return "time" }

func (f timeFlag) String() string {
	if *f.time == 0 {
		return ""
	}
	return f.time.String()
}

func (f timeFlag) Set(text string) (err error) {
	*f.time, err = engine.ParseTime(text)
	return err
}
