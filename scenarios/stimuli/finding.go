package stimuli

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Names finds a set's stimuli by the ways in which a list may name them.
type Names struct {
	set    []Stimulus
	folder string
	// exact has each name and each file's path, and loose the ends of names, with and without their extensions.
	exact, loose map[string][]int
}

func plainPath(text string) string {
	return path.Clean(norm.NFC.String(strings.ReplaceAll(text, `\`, "/")))
}

// endsOf lists a path, and then what is left as its folders are dropped one by one.
func endsOf(name string) (ends []string) {
	for inside := true; inside; _, name, inside = strings.Cut(name, "/") {
		ends = append(ends, name)
	}
	return ends
}

// NewNames takes the folder of the list that will name them.
func NewNames(set []Stimulus, folder string) Names {
	n := Names{set, folder, map[string][]int{}, map[string][]int{}}
	add := func(to map[string][]int, name string, i int) {
		if !slices.Contains(to[name][max(0, len(to[name])-1):], i) {
			to[name] = append(to[name], i)
		}
	}
	for i, s := range set {
		if s.copyNumber > 0 {
			continue
		}
		name := plainPath(s.Name)
		add(n.exact, name, i)
		add(n.exact, plainPath(s.Source()), i)
		for _, end := range endsOf(name) {
			add(n.loose, end, i)
			add(n.loose, strings.TrimSuffix(end, path.Ext(end)), i)
		}
	}
	return n
}

// Find tries a cell as a name, as a path from the list, as the end of a name, and as a path that ends in a name. It
// returns the place in the set, or −1. A cell that fits several stimuli is an error.
func (n Names) Find(cell string) (int, error) {
	written := plainPath(cell)
	candidates := [][]int{n.exact[written], n.exact[plainPath(filepath.Join(n.folder, written))], n.loose[written]}
	for _, end := range endsOf(written) {
		if strings.Contains(end, "/") || !strings.Contains(n.set[0].Name, "/") {
			candidates = append(candidates, n.exact[end])
		}
	}
	for _, found := range candidates {
		if len(found) > 1 {
			return 0, fmt.Errorf("%q could be %s or %s; write more of its path", cell, n.set[found[0]].Name, n.set[found[1]].Name)
		} else if len(found) == 1 {
			return found[0], nil
		}
	}
	return -1, nil
}
