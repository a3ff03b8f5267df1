// Package disk reads the files that a scenario names, be they on the disk or in a file system of its own.
package disk

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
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

// ReadFile reads all of a file.
func (f Files) ReadFile(path string) ([]byte, error) {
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

func (f Files) open(path string) (io.ReadCloser, error) {
	if name, inside := f.inFS(path); inside {
		return f.FS.Open(name)
	}
	return os.Open(path)
}
