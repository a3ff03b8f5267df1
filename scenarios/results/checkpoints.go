package results

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/ventral-sim/ventral/scenarios/internal/spool"
)

var checkpointName = regexp.MustCompile(`^trial-\d+\.checkpoint$`)

// CheckpointFile is where a folder keeps the state of a trial that is not finished.
func CheckpointFile(folder string, trial int) string {
	return filepath.Join(folder, fmt.Sprintf("trial-%d.checkpoint", trial))
}

// unfinishedFiles lists the checkpoints and the spooled rows.
func unfinishedFiles(folder string) (names []string) {
	entries, _ := os.ReadDir(folder) // A folder that cannot be read has none.
	for _, entry := range entries {
		if _, spooled := spool.TrialOf(entry.Name()); spooled || checkpointName.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// removeUnusedSpools spares the rows that a checkpoint needs.
func removeUnusedSpools(folder string) error {
	var failures []error
	for _, name := range unfinishedFiles(folder) {
		trial, spooled := spool.TrialOf(name)
		if _, err := os.Stat(CheckpointFile(folder, trial)); spooled && err != nil {
			failures = append(failures, os.Remove(filepath.Join(folder, name)))
		}
	}
	return errors.Join(failures...)
}
