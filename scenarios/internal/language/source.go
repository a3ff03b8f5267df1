package language

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/bundled"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// bundledPrefix begins the name under which errors show a bundled scenario.
const bundledPrefix = "bundled "

// mostExtends bounds a chain of files that extend each other.
const mostExtends = 16

// Bundled lists the names of the scenarios that are built in.
func Bundled() []string {
	files, _ := fs.Glob(bundled.Files, "*.yaml") // The pattern is well formed.
	for i, file := range files {
		files[i] = stem(file)
	}
	return files
}

// Describe returns the question that a bundled scenario asks.
func Describe(name string) (string, error) {
	d := newDecoder()
	if description := d.read(tree.Text(name, flagPlace("scenario")), []string{bundledPrefix}).Get("description"); description != nil {
		return description.Text, nil
	}
	return "", d.err()
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// read returns the tree of a file or a bundled scenario laid over all that it extends, or nil. The chain holds the
// files that led here.
func (d *decoder) read(name *tree.Node, chain []string) *tree.Node {
	text, source := d.open(name, chain)
	if text == nil {
		return nil
	}
	return d.extend(text, source, chain)
}

// extend parses a scenario, and lays it over all that it extends.
func (d *decoder) extend(text []byte, source tree.Source, chain []string) *tree.Node {
	root := tree.Parse(text, source, d.problems)
	if root == nil {
		return nil
	}
	if root.Kind != tree.Map {
		d.complain(root.At, nil, "a scenario is a map; begin with version: %d, then areas, links and protocol", format)
		return nil
	}
	if !d.knowsVersion(root) {
		return nil
	}
	parent := root.Get("extends")
	switch {
	case parent == nil:
		return root
	case parent.Kind != tree.Scalar:
		d.complain(parent.At, []string{"extends"}, "expected one file or bundled name")
	case len(chain) >= mostExtends:
		d.complain(parent.At, []string{"extends"}, "these files extend each other in a circle, or more than %d deep; shorten the chain", mostExtends)
	default:
		if base := d.read(parent, extend(chain, source.Name)); base != nil {
			merged := tree.Merge(untitled(base, root), root.With("extends", root.At, nil))
			return withoutRemovedRivals(merged, base.Get("conditions").Keys())
		}
	}
	return nil
}

// untitled is a scenario without the words that do not pass to one that extends it: its name, its question, and the
// description of each condition that the other changes. The question is blanked in its place, since the order of keys is
// part of a scenario's hash.
func untitled(base, extending *tree.Node) *tree.Node {
	for _, name := range extending.Get("conditions").Keys() {
		if changes := extending.Get("conditions").Get(name); len(changes.Keys()) > 0 {
			base = base.Without([]string{"conditions", name, descriptionKey})
		}
	}
	if base.Get("description") != nil {
		base = base.With("description", base.At, &tree.Node{Kind: tree.Scalar, At: base.At, IsText: true})
	}
	return base.With("name", base.At, nil)
}

func (d *decoder) knowsVersion(root *tree.Node) bool {
	version := root.Get("version")
	if version != nil && version.Text != strconv.Itoa(format) {
		d.complain(version.At, []string{"version"}, "this Ventral reads version %d, not %s; write %[1]d, or install a newer Ventral", format, version)
		return false
	}
	return true
}

// open prefers a file to a bundled scenario of the same name, except in what a bundled one extends.
func (d *decoder) open(name *tree.Node, chain []string) ([]byte, tree.Source) {
	path := name.Text
	if !filepath.IsAbs(path) {
		path = filepath.Join(name.At.Folder, path)
	}
	files := d.filesFor(name)
	info, err := files.Stat(path)
	isFile := err == nil && !info.IsDir() && !slices.ContainsFunc(chain, func(s string) bool { return strings.HasPrefix(s, bundledPrefix) })
	if text, err := bundled.Files.ReadFile(name.Text + ".yaml"); err == nil && !isFile {
		return text, tree.Source{Name: bundledPrefix + name.Text}
	}
	if err == nil && info.IsDir() {
		d.complain(name.At, nil, "%s is a folder, not a scenario; for pictures, write: feedback-timing --stimuli %[1]s", path)
		return nil, tree.Source{}
	}
	if !isFile && filepath.Ext(path) != "" {
		d.complain(name.At, nil, "there is no file %s; check the path", path)
		return nil, tree.Source{}
	}
	if !isFile {
		d.complain(name.At, nil, "%q is neither a scenario file nor a bundled name; check the path, or %s", path, param.Suggest(stem(path), Bundled()))
		return nil, tree.Source{}
	}
	text, err := files.ReadUpTo(path, tree.MostBytes+1)
	if err != nil {
		d.complain(name.At, nil, "%v", err)
		return nil, tree.Source{}
	}
	return text, tree.Source{Name: path, Folder: filepath.Dir(path), InFS: name.At.InFS}
}

// filesFor is where the path that a scalar holds is to be found.
func (d *decoder) filesFor(path *tree.Node) disk.Files {
	if path.At.InFS {
		return disk.Files{FS: d.files}
	}
	return disk.Files{}
}
