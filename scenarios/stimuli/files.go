package stimuli

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
	"github.com/ventral-sim/ventral/scenarios/internal/picture"
)

const (
	mostFolderDepth = 8
	// stimulusBytes is about what a stimulus takes, apart from its pixels.
	stimulusBytes = 1000
)

// finder lists and reads the files of stimuli.
type finder struct {
	disk.Files
	// rate is nil unless the stimuli are movies.
	rate *engine.Frequency
	// rows, if not nil, is the list that names an array's rows.
	rows *param.Path
}

// list finds the stimuli at a path, without decoding picture files.
func (f finder) list(path string) (all []Stimulus, err error) {
	var info fs.FileInfo
	path, err = f.newLocator().locate(path)
	if err == nil {
		info, err = f.Stat(path)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s does not exist; give the path of a folder with a subfolder of pictures for each label", path)
	case err != nil:
		return nil, err
	case !info.IsDir() && slices.Contains([]string{".csv", ".tsv", ".txt", ".xlsx"}, strings.ToLower(filepath.Ext(path))):
		all, err = f.listTable(path)
		nameApart(all, false)
	case !info.IsDir() && isArray(path):
		all, err = f.listFeatures(path)
	case f.rate != nil:
		all, err = f.listMovies(path)
		nameApart(all, true)
	case info.IsDir():
		all, err = f.listFolder(path)
		nameApart(all, true)
	case !picture.HasExtension(path) && picture.IsIDX(f.startOf(path)):
		all, err = f.listIDX(path)
	default:
		all = []Stimulus{f.pictureFile(path, filepath.Base(path), stem(path))}
		nameApart(all, true)
	}
	if err == nil && slices.ContainsFunc(all, func(s Stimulus) bool { return s.Label == areas.Novel }) {
		err = fmt.Errorf("%s has a label %q, which is the answer for an unknown object; rename it", path, areas.Novel)
	}
	return all, err
}

func isArray(path string) bool { return strings.EqualFold(filepath.Ext(path), ".npy") }

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// startOf returns a plain file's first bytes, or none.
func (f finder) startOf(path string) []byte {
	if info, err := f.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	start, _ := f.ReadUpTo(path, 2048) // What could be read is enough to go by.
	return start
}

// pictureFile has its name and label as they were written, until nameApart.
func (f finder) pictureFile(path, name, label string) Stimulus {
	read := func(colour bool) (areas.ColourPicture, digest, error) {
		file, err := f.ReadFile(path)
		if err != nil {
			return areas.ColourPicture{}, digest{}, err
		}
		p, err := decodeStill(file, colour)
		return p, sha256.Sum256(file), explainPicture(path, err)
	}
	return Stimulus{Name: filepath.ToSlash(name), Label: label, source: &source{id: path, fromFile: true, read: read}}
}

// contents lists a folder's subfolders and pictures in natural order. It passes over hidden and other files.
func (f finder) contents(folder string) (folders, pictures []string, err error) {
	entries, err := f.ReadDir(folder)
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return naturally(a.Name(), b.Name()) })
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(folder, entry.Name())
		if strings.HasPrefix(name, ".") || name == "__MACOSX" || entry.IsDir() && f.holdsResults(path) {
			continue
		}
		if info, err := f.Stat(path); err == nil && info.IsDir() {
			folders = append(folders, name)
		} else if picture.HasExtension(name) || picture.Recognised(f.startOf(path)) {
			pictures = append(pictures, name)
		}
	}
	return folders, pictures, err
}

// holdsResults reports whether a folder is a run's results, or holds nothing but such folders.
func (f finder) holdsResults(folder string) bool {
	isResults := func(path string) bool {
		return f.startOf(filepath.Join(path, "manifest.json")) != nil && f.startOf(filepath.Join(path, "trials.csv")) != nil
	}
	entries, _ := f.ReadDir(folder) // A folder that cannot be read is reported when it is listed.
	return isResults(folder) || len(entries) > 0 && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !isResults(filepath.Join(folder, e.Name())) })
}

// isSplit reports whether a folder is laid out as train/LABEL and test/LABEL.
func (f finder) isSplit(root string, folders []string) bool {
	i := slices.IndexFunc(folders, func(name string) bool { return strings.EqualFold(name, "train") })
	if i < 0 {
		return false
	}
	labels, pictures, _ := f.contents(filepath.Join(root, folders[i]))
	return len(labels) > 1 && len(pictures) == 0
}

func (f finder) listFolder(root string) ([]Stimulus, error) {
	labels, loose, err := f.contents(root)
	switch {
	case err != nil:
		return nil, err
	case f.isSplit(root, labels):
		return nil, fmt.Errorf("%s is split into parts, with the labels inside them; give each set its part, as in --stimuli study=%[1]s/train --stimuli probe=%[1]s/test", root)
	case len(labels) > 0 && len(loose) > 0:
		return nil, fmt.Errorf("%s has both subfolders and loose pictures, such as %s; move each picture into its label's subfolder", root, loose[0])
	case len(labels) == 0 && len(loose) == 0:
		return nil, fmt.Errorf("%s has no pictures; give it a subfolder of %s files for each label", root, picture.Formats)
	}
	var all []Stimulus
	for i, label := range looseLabels(loose) {
		all = append(all, f.pictureFile(filepath.Join(root, loose[i]), loose[i], label))
	}
	for _, label := range labels {
		own, err := f.listLabel(root, label, label, 1)
		if err != nil {
			return nil, err
		}
		if len(own) == 0 {
			return nil, fmt.Errorf("%s has no %s pictures; add some, or remove the folder", filepath.Join(root, label), picture.Formats)
		}
		all = append(all, own...)
	}
	return all, nil
}

func (f finder) listLabel(root, folder, label string, depth int) (own []Stimulus, err error) {
	if depth > mostFolderDepth {
		return nil, fmt.Errorf("%s is more than %d folders deep; move its pictures up", filepath.Join(root, folder), mostFolderDepth)
	}
	folders, pictures, err := f.contents(filepath.Join(root, folder))
	for _, name := range pictures {
		own = append(own, f.pictureFile(filepath.Join(root, folder, name), filepath.Join(folder, name), label))
	}
	for i := 0; i < len(folders) && err == nil; i++ {
		var deeper []Stimulus
		deeper, err = f.listLabel(root, filepath.Join(folder, folders[i]), label, depth+1)
		own = append(own, deeper...)
	}
	return own, err
}

// listIDX reads images, and the labels that MNIST's naming puts beside them.
func (f finder) listIDX(path string) ([]Stimulus, error) {
	labelName := strings.NewReplacer("images", "labels", "idx3", "idx1").Replace(filepath.Base(path))
	if labelName == filepath.Base(path) {
		return nil, fmt.Errorf("%s is not named as IDX images are; give NAME-images-idx3-ubyte, with NAME-labels-idx1-ubyte beside it", path)
	}
	sizes, pixels, err := f.readIDX(path, 3)
	if err != nil {
		return nil, err
	}
	labelPath := filepath.Join(filepath.Dir(path), labelName)
	_, labels, err := f.readIDX(labelPath, 1)
	if err != nil {
		return nil, err
	}
	if len(labels) != sizes[0] {
		return nil, fmt.Errorf("%s has %d labels for %d images; use the file that belongs to them", labelPath, len(labels), sizes[0])
	}
	if err := machine.Check(int64(len(pixels) + stimulusBytes*len(labels))); err != nil {
		return nil, fmt.Errorf("%s: %w; use a part of it", path, err)
	}
	if err := picture.CheckSize(sizes[2], sizes[1]); err != nil {
		return nil, explainPicture(path, err)
	}
	all, area := make([]Stimulus, len(labels)), sizes[1]*sizes[2]
	for i, label := range labels {
		name := strconv.Itoa(i)
		all[i] = Stimulus{Name: name, Label: strconv.Itoa(int(label)), source: &source{id: path + "#" + name, fromFile: true, read: func(bool) (areas.ColourPicture, digest, error) {
			p, own := areas.NewPicture(sizes[2], sizes[1]), pixels[i*area:][:area]
			for j, v := range own {
				p.Pixels[j] = float32(v) / 255
			}
			return areas.ColourPicture{Grey: p}, sha256.Sum256(own), nil
		}}}
	}
	return all, nil
}

func (f finder) readIDX(path string, dimensions int) (sizes []int, values []byte, err error) {
	file, err := f.ReadFile(path)
	if err == nil {
		sizes, values, err = picture.DecodeIDX(file, dimensions)
	}
	if err != nil {
		err = fmt.Errorf("cannot read %s: %w; images and labels must both be whole, in one folder", path, err)
	}
	return sizes, values, err
}
