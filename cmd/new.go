package cmd

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios"
)

//go:embed templates
var templates embed.FS

// schemaFile is the file that the templates' first lines name.
const schemaFile = "ventral.schema.json"

func newNew() *cobra.Command {
	command := &cobra.Command{
		Use: "new [FILE]", Short: "Write a starter scenario, by default experiment.yaml, and its schema for editors",
		Example: "  ventral new my-experiment.yaml\n  ventral new area nearest", Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			path := append(args, "experiment.yaml")[0]
			if err := writeStarter(path); err != nil {
				return err
			}
			p := new(page)
			p.line("Wrote %s. Run it with: ventral compare %[1]s", path)
			return p.writeTo(command)
		},
	}
	command.AddCommand(newNewArea())
	return command
}

func writeStarter(path string) error {
	starter, err := templates.ReadFile("templates/starter.yaml")
	if err != nil {
		return err
	}
	schema, err := scenarios.Schema()
	if err != nil {
		return err
	}
	if err := writeNew(path, starter); errors.Is(err, fs.ErrExist) {
		return inputError("%s exists already; name another file", path)
	} else if err != nil {
		return inputError("%v; name a new file in a folder that you can write to", err)
	}
	if err := writeNew(filepath.Join(filepath.Dir(path), schemaFile), schema); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

// writeNew never replaces a file, and leaves none if it fails.
func writeNew(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	err = errors.Join(err, file.Close())
	if err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
