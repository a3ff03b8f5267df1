package experiment

import (
	"cmp"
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
		p.files[files[key]] = cmp.Or(p.files[files[key]], hash)
	}
	return p.checkFiles(variant)
}

// checkFiles follows each making of a variant's areas, which is when they read their files. Synapses read theirs only once.
func (p *Plan) checkFiles(variant *scenarios.Variant) error {
	files := variant.Files()
	for _, key := range slices.Sorted(maps.Keys(files)) {
		if !strings.HasPrefix(key, "areas.") {
			continue
		}
		if hash, _ := hashPath(string(files[key])); hash != p.files[files[key]] { // What cannot be read has no hash.
			return variant.Blame(disk.Changed(string(files[key])), strings.Split(key, ".")...)
		}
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
		hash = disk.Sum([]byte(hash + name + own))
		return err
	})
	return hash, err
}
