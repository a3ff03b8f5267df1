package experiment

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// listRow is a slot's row of a trial list, and how many earlier rows name its stimulus.
type listRow struct{ number, earlier int }

// listing is a trial list with the stimuli that it names in one set.
type listing struct {
	shown []stimuli.Stimulus
	rows  []listRow
}

// listingKey relies on each distinct selection being held once.
type listingKey struct {
	list *language.List
	set  *stimuli.Stimulus
}

// followList makes a phase's slots of the rows of its list, if it has one.
func (p *Plan) followList(variant *variantPlan, phase *phasePlan) (err error) {
	for _, v := range variant.read().Variables(phase.Name) {
		if v.List != nil {
			phase.list = v.List
		}
	}
	if phase.list == nil {
		return nil
	}
	p.noteInput("trial list of "+phase.Name, phase.list.Hash)
	key := listingKey{phase.list, &phase.set[0]}
	if p.listings[key] == nil {
		p.listings[key], err = newListing(phase.list, *phase.Show, phase.set)
	}
	if err == nil {
		phase.shown, phase.rows = p.listings[key].shown, p.listings[key].rows
	}
	return err
}

func newListing(list *language.List, setName string, set []stimuli.Stimulus) (*listing, error) {
	l := &listing{make([]stimuli.Stimulus, len(list.Rows)), make([]listRow, len(list.Rows))}
	names := newStimulusNames(set, filepath.Dir(list.Path))
	found, earlier := map[string]int{}, make([]int, len(set))
	for row := range list.Rows {
		cell := list.Rows[row].Cells[list.Stimulus]
		i, known := found[cell]
		if !known {
			var err error
			i, err = names.find(cell, setName)
			if err != nil {
				return nil, list.Blame(row, list.Stimulus, err)
			}
			found[cell] = i
		}
		l.shown[row], l.rows[row] = set[i], listRow{row, earlier[i]}
		earlier[i]++
	}
	return l, nil
}

// stimulusNames finds a set's stimuli by the ways in which a list may name them.
type stimulusNames struct {
	set []stimuli.Stimulus
	// folder is the list's.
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

func newStimulusNames(set []stimuli.Stimulus, folder string) stimulusNames {
	n := stimulusNames{set, folder, map[string][]int{}, map[string][]int{}}
	add := func(to map[string][]int, name string, i int) {
		if !slices.Contains(to[name][max(0, len(to[name])-1):], i) {
			to[name] = append(to[name], i)
		}
	}
	for i, s := range set {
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

// find tries the cell as a name, as a path from the list, as the end of a name, and as a path that ends in a name.
func (n stimulusNames) find(cell, setName string) (int, error) {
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
	return 0, fmt.Errorf("%q is not in the set %s, which has names such as %s; correct it, or have the set select it", cell, setName, n.set[0].Name)
}
