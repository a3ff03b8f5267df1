package experiment

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
)

// noteFiles makes inputs of the files and folders that a variant's areas and synapses name.
func (p *Plan) noteFiles(variant *scenarios.Variant) error {
	files := variant.Files()
	for _, key := range slices.Sorted(maps.Keys(files)) {
		hash, err := hashPath(string(files[key]))
		if err != nil {
			return variant.Blame(fmt.Errorf("%w; name a file that can be read", err), strings.Split(key, ".")...)
		}
		p.noteInput(key, hash)
	}
	return nil
}

// hashPath hashes a file, or the names and contents of a folder's files.
func hashPath(path string) (hash string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return disk.Hash(path)
	}
	err = fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		own, err := disk.Hash(filepath.Join(path, name))
		hash = hashOf([]byte(hash + name + own))
		return err
	})
	return hash, err
}
