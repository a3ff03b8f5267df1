package cmd

import (
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios"
)

var (
	areaName = regexp.MustCompile(`^[a-z][a-z0-9]{0,31}$`)
	// reservedName matches what Go, YAML or Windows gives another meaning.
	reservedName = regexp.MustCompile(`^(main|init|internal|vendor|documentation|null|con|prn|aux|nul|com\d|lpt\d)$`)
)

func newNewArea() *cobra.Command {
	var checkout string
	command := &cobra.Command{
		Use: "area NAME", Short: "Write a Go module, in the folder NAME, with a new kind of area and a ventral that knows it",
		Example: "  ventral new area nearest\n  ventral new area nearest --checkout ~/src/ventral", Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			name := args[0]
			if checkout == "" {
				checkout = findSource()
			}
			files, err := areaModule(name, checkout)
			if err == nil {
				err = writeFolder(name, files)
			}
			if err != nil {
				return err
			}
			p := new(page)
			p.line("Wrote the module %s, which builds against Ventral's source in %s.", name, checkout)
			p.line("The area is in area.go. With Go 1.26 or later:\n  cd %s\n  go test ./...\n  go run ./cmd/ventral compare scenario.yaml", name)
			return p.writeTo(command)
		},
	}
	command.Flags().StringVar(&checkout, "checkout", "", "build against Ventral's source in `FOLDER` (default: this program's own, if it is found)")
	return command
}

// areaModule returns the contents of a new module's files, by their paths in it.
func areaModule(name, checkout string) (map[string]string, error) {
	switch {
	case !areaName.MatchString(name) || token.IsKeyword(name) || reservedName.MatchString(name):
		return nil, inputError("%q cannot name a kind and its Go package; choose up to 32 small letters and digits that are no reserved word, such as v3", name)
	case slices.Contains(scenarios.Kinds(), name):
		return nil, inputError("there is a kind %q already; choose another name", name)
	}
	files, err := requirements("module example.com/"+name, checkout)
	if err != nil {
		return nil, err
	}
	for path, template := range map[string]string{
		"area.go": "area.go.txt", "area_test.go": "area_test.go.txt", "scenario.yaml": "area.yaml", "cmd/ventral/main.go": "main.go.txt",
	} {
		text, err := templates.ReadFile("templates/" + template)
		if err != nil {
			return nil, err
		}
		files[path] = strings.ReplaceAll(string(text), "NAME", name)
	}
	return files, nil
}

// requirements returns go.mod and go.sum. It takes over those of the source, so that the module builds at once.
func requirements(heading, checkout string) (map[string]string, error) {
	if checkout == "" {
		return nil, inputError("an area in Go needs Go 1.26 and Ventral's source, which was not found; add --checkout FOLDER, " +
			"naming a checkout or the folder source of a release archive; or write the area as equations, which needs neither")
	}
	folder, err := filepath.Abs(checkout)
	if err != nil {
		return nil, err
	}
	mod, modErr := os.ReadFile(filepath.Join(folder, "go.mod"))
	sum, sumErr := os.ReadFile(filepath.Join(folder, "go.sum"))
	if modErr != nil || sumErr != nil || !moduleLine.Match(mod) {
		return nil, inputError("--checkout %s: Ventral's go.mod and go.sum are not there; name the top folder of its source", checkout)
	}
	text := moduleLine.ReplaceAllLiteralString(string(mod), heading) + fmt.Sprintf("\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", modulePath, folder)
	return map[string]string{"go.mod": text, "go.sum": string(sum)}, nil
}

// writeFolder makes a new folder of files, and leaves none if it fails.
func writeFolder(folder string, files map[string]string) error {
	if err := os.Mkdir(folder, 0o777); errors.Is(err, fs.ErrExist) {
		return inputError("%s exists already; choose another name, or work in another folder", folder)
	} else if err != nil {
		return err
	}
	for name, text := range files {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), writeNew(path, []byte(text))); err != nil {
			return errors.Join(err, os.RemoveAll(folder))
		}
	}
	return nil
}
