package results

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/google/uuid"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
)

// Writer fills a results folder. Until Finish, the folder is marked incomplete.
type Writer struct {
	folder Folder
	files  [tableCount]*os.File
	hashes [tableCount]hash.Hash
}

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

// ownFiles lists the names that results take in a folder. The manifest is last.
func ownFiles(path string) []string {
	names := append(writtenPictures(path), summaryFile, scenarioFile)
	for _, t := range new(Layout).tables() {
		names = append(names, t.file)
	}
	return append(names, manifestFile)
}

// Remove deletes the files that a run wrote in a folder, and no others. It does nothing if there is no manifest.
func Remove(path string) error {
	if _, err := readManifest(path); err != nil {
		return nil //nolint:nilerr // Create refuses the folder if it holds anything.
	}
	for _, name := range ownFiles(path) {
		if err := os.Remove(filepath.Join(path, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// Create starts results in a folder that is new, or has no file of the names that results use. It fills in the
// manifest's format, run id, processor and start.
func Create(path string, m Manifest, scenario []byte) (*Writer, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, badInput("cannot make the results folder: %v; name another with --out", err)
	}
	tables := m.tables()
	taken := badInput("%s already holds results, or files named like them; name another folder, or replace results with --overwrite", path)
	for _, name := range ownFiles(path) {
		if _, err := os.Lstat(filepath.Join(path, name)); err == nil {
			return nil, taken
		}
	}
	m.Format, m.RunID, m.Processor, m.Started = Format, uuid.NewString(), Processor(), time.Now()
	w := &Writer{folder: Folder{path, m}}
	var header Block
	for i, t := range tables {
		if t.columns == nil {
			continue
		}
		// Of two runs that race for a folder, only one can create its first table.
		file, err := os.OpenFile(filepath.Join(path, t.file), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			err = taken
		}
		if err != nil {
			return nil, errors.Join(err, w.Close())
		}
		w.files[i], w.hashes[i] = file, sha256.New()
		for _, column := range t.columns {
			header.tables[i] = header.tables[i].text(column)
		}
		header.tables[i].end()
	}
	err := errors.Join(writeJSON(path, manifestFile, m), atomicfile.Write(filepath.Join(path, scenarioFile), scenario), w.Append(&header))
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// Append writes a block, and empties it for reuse.
func (w *Writer) Append(b *Block) error {
	if err := w.writePictures(b); err != nil {
		return err
	}
	for i, text := range b.tables {
		if len(text) > 0 {
			if _, err := w.files[i].Write(text); err != nil {
				return err
			}
			w.hashes[i].Write(text)
		}
		b.tables[i] = text[:0]
	}
	w.folder.Trials += b.trials
	b.trials = 0
	return nil
}

// Finish closes the tables and marks the folder complete.
func (w *Writer) Finish() (*Folder, error) {
	m := &w.folder.Manifest
	m.Tables = map[string]string{}
	var failures []error
	for i, file := range w.files {
		if file != nil {
			m.Tables[filepath.Base(file.Name())] = hex.EncodeToString(w.hashes[i].Sum(nil))
			failures = append(failures, file.Sync())
		}
	}
	if err := errors.Join(append(failures, w.Close())...); err != nil {
		return nil, err
	}
	m.Complete, m.Fingerprint, m.WallSeconds = true, fingerprint(m.Tables), time.Since(m.Started).Seconds()
	return &w.folder, writeJSON(w.folder.Path, manifestFile, m)
}

// Close leaves the folder as it is. It does nothing after Finish.
func (w *Writer) Close() error {
	var failures []error
	for i, file := range w.files {
		if file != nil {
			failures, w.files[i] = append(failures, file.Close()), nil
		}
	}
	return errors.Join(failures...)
}
