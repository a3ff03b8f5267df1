package stimuli

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// locator finds files whose names on disk look like those written, but are other bytes. macOS stores an accent
// apart from its letter, and old archives unpack to names in Windows-1252.
type locator struct {
	finder
	// folders has the names in each folder that was searched, by how they look.
	folders map[string]map[string][]string
}

func (f finder) newLocator() locator { return locator{f, map[string]map[string][]string{}} }

func looksOf(name string) string {
	if !utf8.ValidString(name) {
		name, _ = charmap.Windows1252.NewDecoder().String(name) // Every byte has some reading.
	}
	return composed(name)
}

// locate returns the path as the disk has it, or an error that is fs.ErrNotExist.
func (l locator) locate(path string) (string, error) {
	_, err := l.Stat(path)
	if !errors.Is(err, fs.ErrNotExist) || filepath.Dir(path) == path {
		return path, err
	}
	folder, err := l.locate(filepath.Dir(path))
	if err != nil {
		return path, err
	}
	name := filepath.Base(path)
	switch alike := l.namesIn(folder)[looksOf(name)]; {
	case len(alike) == 1:
		name = alike[0]
	case len(alike) > 1 && !slices.Contains(alike, name):
		return path, fmt.Errorf("%s has both %+q and %+q, which look alike; rename one", folder, alike[0], alike[1])
	}
	path = filepath.Join(folder, name)
	_, err = l.Stat(path)
	return path, err
}

func (l locator) namesIn(folder string) map[string][]string {
	if l.folders[folder] == nil {
		names := map[string][]string{}
		entries, _ := l.ReadDir(folder) // What cannot be listed has no other names to offer.
		for _, entry := range entries {
			looks := looksOf(entry.Name())
			names[looks] = append(names[looks], entry.Name())
		}
		l.folders[folder] = names
	}
	return l.folders[folder]
}
