package cmd

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/ventral-sim/ventral/"

// particularArea returns the area that a package belongs to, such as "v4", or "".
func particularArea(path string) string {
	parts := strings.Split(path, "/")
	if len(parts) < 2 || parts[0] != "areas" || slices.Contains([]string{"param", "table", "internal", "ctor", "contour", "routing", "waves"}, parts[1]) {
		return ""
	}
	return parts[1]
}

// isModelsSignals reports whether a package holds the signals of one model. Outside the areas, only the files that
// keep released names may know them.
func isModelsSignals(path string) bool {
	return slices.Contains([]string{"areas/ctor", "areas/contour", "areas/routing", "areas/waves", "neurons/trellis"}, strings.TrimPrefix(path, module))
}

func mayImport(from, to string) bool {
	if to == "gopkg.in/yaml.v3" {
		return from == "scenarios/internal/tree"
	}
	if from == "areas/internal/fixture" { // Only tests import it.
		return true
	}
	to, ours := strings.CutPrefix(to, module)
	layers := []string{"engine", "neurons", "areas", "scenarios", "cmd"}
	layer := func(path string) int { return slices.Index(layers, strings.Split(path, "/")[0]) }
	if !ours || layer(from) < 0 {
		return layer(from) >= 0 && to != "C"
	}
	return layer(to) <= layer(from) && (particularArea(to) == "" || particularArea(to) == particularArea(from) || from == "areas/builtin" || layers[layer(from)] == "cmd")
}

func TestImportsFlowOneWay(t *testing.T) {
	for _, wrong := range [][2]string{{"engine", "neurons"}, {"areas/v4", "areas/it"}, {"scenarios", "areas/v4"}, {"areas", "scenarios"}} {
		if mayImport(wrong[0], module+wrong[1]) {
			t.Errorf("the rule lets %s import %s", wrong[0], wrong[1])
		}
	}
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		from := strings.TrimPrefix(filepath.ToSlash(filepath.Dir(path)), "../")
		for _, imported := range file.Imports {
			to := strings.Trim(imported.Path.Value, `"`)
			knowsModels := strings.HasPrefix(from, "areas/") || from == "cmd/internal/bench" || filepath.Base(path) == "deprecated.go"
			if !mayImport(from, to) || isModelsSignals(to) && !knowsModels {
				t.Errorf("%s imports %s", path, imported.Path.Value)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`(?m)^(replace|tool)\b|avo|golangci`).FindString(readFile(t, "../go.mod")); found != "" {
		t.Errorf("go.mod has %q", found)
	}
}
