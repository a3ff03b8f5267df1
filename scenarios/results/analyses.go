package results

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var analysisName = regexp.MustCompile(`^(decoding|scores)\.[\pL\pN_.-]+\.json$`)

// AnalysisFile is where a folder keeps an analysis of one kind, decoding or scores. The name ends in .json.
func (f *Folder) AnalysisFile(kind, name string) string {
	return filepath.Join(f.Path, kind+"."+unsafeInSignal.ReplaceAllString(name, "-"))
}

// Analyses lists the paths of the JSON files of one kind that the folder keeps.
func (f *Folder) Analyses(kind string) (paths []string) {
	for _, name := range analysisFiles(f.Path, kind) {
		paths = append(paths, filepath.Join(f.Path, name))
	}
	return paths
}

// analysisFiles takes an empty kind for all.
func analysisFiles(folder, kind string) (names []string) {
	entries, _ := os.ReadDir(folder) // A folder that cannot be read has none.
	for _, entry := range entries {
		if analysisName.MatchString(entry.Name()) && strings.HasPrefix(entry.Name(), kind) {
			names = append(names, entry.Name())
		}
	}
	return names
}
