package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/ventral-sim/ventral/scenarios/internal/blame"
)

var unsafeInName = regexp.MustCompile(`[^\pL\pN_-]+`)

// NewFolder makes the first of parent/NAME-1, parent/NAME-2, … that does not exist.
func NewFolder(parent, name string) (string, error) {
	err := os.MkdirAll(parent, 0o777)
	for n := 1; err == nil; n++ {
		path := filepath.Join(parent, fmt.Sprintf("%.60s-%d", unsafeInName.ReplaceAllString(name, "-"), n))
		err = os.Mkdir(path, 0o777)
		if err == nil {
			return path, nil
		} else if errors.Is(err, fs.ErrExist) {
			err = nil
		}
	}
	return "", blame.Input("cannot make a results folder: %v; name another place with --out", err)
}

// Lock keeps every other run out of a folder until unlock is called, or this process ends in any way.
func Lock(path string) (unlock func() error, err error) {
	// NFS locks only a file that is open for writing.
	lock := flock.New(filepath.Join(path, ".lock"), flock.SetFlag(os.O_RDWR|os.O_CREATE), flock.SetPermissions(0o666))
	switch locked, err := lock.TryLock(); {
	case hasNoLocks(err):
		return func() error { return nil }, nil
	case err != nil:
		return nil, blame.Input("cannot write in %s: %v; name another folder with --out", path, err)
	case !locked:
		return nil, blame.Input("another run is writing %s; wait for it, or name another folder with --out", path)
	}
	// The file stays, since removing it would let two runs lock two files of one name.
	return sync.OnceValue(lock.Unlock), nil
}

// hasNoLocks knows the answers of clusters' file systems that are mounted without locks.
func hasNoLocks(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) || errors.Is(err, syscall.EBADF)
}

// ownFiles lists the names that results take in a folder. The manifest is last.
func ownFiles(path string, l *Layout) []string {
	names := append(writtenPictures(path), reportFile, summaryFile, scenarioFile, journalFile)
	names = append(names, unfinishedFiles(path)...)
	for _, t := range l.tables() {
		names = append(names, t.file)
	}
	for _, a := range l.Arrays {
		names = append(names, a.values().file, a.columns().file)
	}
	return append(append(names, analysisFiles(path, "")...), manifestFile)
}

// Vacant refuses a folder that has a file of the names that results use.
func Vacant(path string) error { return vacant(path, new(Layout)) }

func vacant(path string, l *Layout) error {
	for _, name := range ownFiles(path, l) {
		if _, err := os.Lstat(filepath.Join(path, name)); err == nil && !IsFolder(path) {
			return blame.Input("%s has a file %s, which results would replace; name another folder", path, name)
		} else if err == nil {
			return blame.Input("%s already holds results; name another folder, finish a stopped run with --resume, or replace results with --overwrite", path)
		}
	}
	return nil
}

// Remove deletes the files that a run wrote in a folder, and no others. It does nothing if there is no manifest.
func Remove(path string) (err error) {
	m, err := readStoredManifest(path)
	if err != nil {
		return nil //nolint:nilerr // Create refuses the folder if it holds anything.
	}
	unlock, err := Lock(path)
	if err != nil {
		return err
	}
	for _, name := range ownFiles(path, &m.Layout) {
		err = removeIfThere(filepath.Join(path, name))
		if err != nil {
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
