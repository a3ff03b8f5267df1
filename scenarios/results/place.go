package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"github.com/gofrs/flock"

	"github.com/ventral-sim/ventral/scenarios"
)

func badInput(format string, args ...any) error {
	return &scenarios.InputError{Message: fmt.Sprintf(format, args...)}
}

var unsafeInName = regexp.MustCompile(`[^\pL\pN_-]+`)

// NewFolder makes the first of parent/NAME-1, parent/NAME-2, … that does not exist.
func NewFolder(parent, name string) (string, error) {
	err := os.MkdirAll(parent, 0o777)
	for n := 1; err == nil; n++ {
		path := filepath.Join(parent, fmt.Sprintf("%.60s-%d", unsafeInName.ReplaceAllString(name, "-"), n))
		if err = os.Mkdir(path, 0o777); err == nil {
			return path, nil
		} else if errors.Is(err, fs.ErrExist) {
			err = nil
		}
	}
	return "", badInput("cannot make a results folder: %v; name another place with --out", err)
}

// Lock keeps every other run out of a folder until unlock is called, or this process ends in any way.
func Lock(path string) (unlock func() error, err error) {
	lock := flock.New(filepath.Join(path, ".lock"), flock.SetPermissions(0o666))
	switch locked, err := lock.TryLock(); {
	case errors.Is(err, errors.ErrUnsupported): // As on some clusters' file systems.
		return func() error { return nil }, nil
	case err != nil:
		return nil, badInput("cannot write in %s: %v; name another folder with --out", path, err)
	case !locked:
		return nil, badInput("another run is writing %s; wait for it, or name another folder with --out", path)
	}
	// The file stays, since removing it would let two runs lock two files of one name.
	return sync.OnceValue(lock.Unlock), nil
}

// ownFiles lists the names that results take in a folder. The manifest is last.
func ownFiles(path string) []string {
	names := append(writtenPictures(path), reportFile, summaryFile, scenarioFile, journalFile)
	names = append(names, checkpoints(path)...)
	for _, t := range new(Layout).tables() {
		names = append(names, t.file)
	}
	return append(names, manifestFile)
}

// Vacant refuses a folder that has a file of the names that results use.
func Vacant(path string) error {
	for _, name := range ownFiles(path) {
		if _, err := os.Lstat(filepath.Join(path, name)); err == nil && !IsFolder(path) {
			return badInput("%s has a file %s, which results would replace; name another folder", path, name)
		} else if err == nil {
			return badInput("%s already holds results; name another folder, finish a stopped run with --resume, or replace results with --overwrite", path)
		}
	}
	return nil
}

// Remove deletes the files that a run wrote in a folder, and no others. It does nothing if there is no manifest.
func Remove(path string) (err error) {
	if _, err := readManifest(path); err != nil {
		return nil //nolint:nilerr // Create refuses the folder if it holds anything.
	}
	unlock, err := Lock(path)
	if err != nil {
		return err
	}
	for _, name := range ownFiles(path) {
		if err = removeIfThere(filepath.Join(path, name)); err != nil {
			break
		}
	}
	return errors.Join(err, unlock())
}

func removeIfThere(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
