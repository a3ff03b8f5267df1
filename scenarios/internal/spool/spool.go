// Package spool keeps on the disk the rows of a trial that is too large for memory, until the trial's turn comes to be
// copied into the tables.
package spool

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// Key says whose rows a part has.
type Key struct {
	Table  int
	Signal string
}

// Part is one file of rows.
type Part struct {
	Key
	File string
	Size int64
	Sum  uint32
}

// Spool is the parts of one trial.
type Spool struct {
	// Folder is where they are kept. If it is empty they are only measured.
	Folder string
	Trial  int
	Parts  []Part
}

var fileName = regexp.MustCompile(`^trial-(\d+)-\d+\.rows$`)

// TrialOf is the trial of a part's file, or false for any other file.
func TrialOf(file string) (trial int, isPart bool) {
	found := fileName.FindStringSubmatch(file)
	if found == nil {
		return 0, false
	}
	trial, err := strconv.Atoi(found[1])
	return trial, err == nil
}

// Path is where a part is.
func (s *Spool) Path(p Part) string { return filepath.Join(s.Folder, p.File) }

// Append adds to the part of a key.
func (s *Spool) Append(key Key, data []byte) error {
	i := slices.IndexFunc(s.Parts, func(p Part) bool { return p.Key == key })
	flags := os.O_WRONLY | os.O_APPEND
	if i < 0 {
		i = len(s.Parts)
		flags |= os.O_CREATE | os.O_TRUNC
		s.Parts = append(s.Parts, Part{Key: key, File: fmt.Sprintf("trial-%d-%d.rows", s.Trial, i)})
	}
	p := &s.Parts[i]
	p.Size += int64(len(data))
	if s.Folder == "" {
		return nil
	}
	p.Sum = crc32.Update(p.Sum, crc32.IEEETable, data)
	file, err := os.OpenFile(s.Path(*p), flags, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}

// Size is the bytes of all parts.
func (s *Spool) Size() (bytes int64) {
	for _, p := range s.Parts {
		bytes += p.Size
	}
	return bytes
}

// Resume takes up the parts that an earlier run listed, and drops what it added to them afterwards. It reports
// whether they are all as they were.
func (s *Spool) Resume(parts []Part) bool {
	for _, p := range parts {
		if !s.isIntact(p) || os.Truncate(s.Path(p), p.Size) != nil {
			return false
		}
	}
	s.Parts = parts
	return true
}

func (s *Spool) isIntact(p Part) bool {
	file, err := os.Open(s.Path(p))
	if err != nil {
		return false
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	_, err = io.CopyN(sum, file, p.Size)
	return err == nil && sum.Sum32() == p.Sum
}
