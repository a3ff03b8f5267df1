// Package atomicfile replaces a file so that a crash leaves either the old one or the new one, on every system.
package atomicfile

import (
	"bufio"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/uuid"
)

const temporaryPrefix = ".writing-"

// File is being written, and is not yet at its path. A failed write is reported by Commit.
type File struct {
	*bufio.Writer
	temporary *os.File
	path      string
}

// Create begins a file. Commit or Discard must follow.
func Create(path string) (*File, error) {
	name := filepath.Join(filepath.Dir(path), temporaryPrefix+uuid.NewString())
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return &File{bufio.NewWriter(temporary), temporary, path}, nil
}

// Commit puts the file at its path.
func (f *File) Commit() error {
	err := errors.Join(f.Flush(), f.temporary.Sync(), f.temporary.Close())
	if err == nil {
		err = os.Rename(f.temporary.Name(), f.path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(f.temporary.Name()))
	}
	return nil
}

// Discard leaves whatever was at the path.
func (f *File) Discard() error {
	return errors.Join(f.temporary.Close(), os.Remove(f.temporary.Name()))
}

// Write puts the pieces, one after the other, at path.
func Write(path string, pieces ...[]byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	for _, piece := range pieces {
		_, _ = f.Write(piece) // Commit reports it.
	}
	return f.Commit()
}

// Sweep removes what killed writers left in a folder. Nobody may be writing there.
func Sweep(folder string) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), temporaryPrefix) {
			err = errors.Join(err, os.Remove(filepath.Join(folder, entry.Name())))
		}
	}
	return err
}
