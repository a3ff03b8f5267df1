// Package disk reads the files that a scenario names, be they on the disk or in a file system of its own.
package disk

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
)

// Files finds a relative path in FS, if there is one, and any other path on the disk.
type Files struct{ FS fs.FS }

// inFS is the path as an fs.FS takes it, if that is where it belongs.
func (f Files) inFS(path string) (name string, inside bool) {
	return filepath.ToSlash(filepath.Clean(path)), f.FS != nil && !filepath.IsAbs(path)
}

// Stat follows links.
func (f Files) Stat(path string) (fs.FileInfo, error) {
	if name, inside := f.inFS(path); inside {
		return fs.Stat(f.FS, name)
	}
	return os.Stat(path)
}

// ReadDir sorts by name.
func (f Files) ReadDir(path string) ([]fs.DirEntry, error) {
	if name, inside := f.inFS(path); inside {
		return fs.ReadDir(f.FS, name)
	}
	return os.ReadDir(path)
}

// MostBytes bounds a file that is read whole.
const MostBytes = 1 << 30

// ReadFile reads all of a file, unless its size forbids that.
func (f Files) ReadFile(path string) ([]byte, error) {
	info, err := f.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() || info.Size() > MostBytes {
		return nil, fmt.Errorf("%s is not a plain file of at most %d MB", path, MostBytes>>20)
	}
	if err := machine.Check(2 * info.Size()); err != nil { // Whatever is made of it takes as much again.
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if name, inside := f.inFS(path); inside {
		return fs.ReadFile(f.FS, name)
	}
	return os.ReadFile(path)
}

// ReadUpTo reads a file's first bytes.
func (f Files) ReadUpTo(path string, limit int) ([]byte, error) {
	file, err := f.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, int64(limit)))
}

// Open gives access to any part of a file. The caller closes it.
func (f Files) Open(path string) (*io.SectionReader, io.Closer, error) {
	info, err := f.Stat(path)
	if err != nil {
		return nil, nil, err
	}
	file, err := f.open(path)
	if err != nil {
		return nil, nil, err
	}
	if parts, ok := file.(io.ReaderAt); ok {
		return io.NewSectionReader(parts, 0, info.Size()), file, nil
	}
	data, err := io.ReadAll(file)
	if err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), file, nil
}

func (f Files) open(path string) (io.ReadCloser, error) {
	if name, inside := f.inFS(path); inside {
		return f.FS.Open(name)
	}
	return os.Open(path)
}

// Changed is the error for a file that is read again, and is no longer what was hashed.
func Changed(path string) error {
	return blame.Input("%s has changed since the run began, so later trials would not be those that the manifest describes; "+
		"restore it and go on with --resume, or start afresh with --overwrite", path)
}

// Hash is the SHA-256 of a file on the disk, in hexadecimal.
func Hash(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// Sum is the Hash that a file of some bytes would have.
func Sum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
