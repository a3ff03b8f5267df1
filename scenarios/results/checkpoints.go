package results

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

var checkpointName = regexp.MustCompile(`^trial-\d+\.checkpoint$`)

// CheckpointFile is where a folder keeps the state of a trial that is not finished.
func CheckpointFile(folder string, trial int) string {
	return filepath.Join(folder, fmt.Sprintf("trial-%d.checkpoint", trial))
}

func checkpoints(folder string) (names []string) {
	entries, _ := os.ReadDir(folder) // A folder that cannot be read has none.
	for _, entry := range entries {
		if checkpointName.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names
}
