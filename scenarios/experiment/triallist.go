package experiment

import (
	"fmt"
	"path/filepath"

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
	names := stimuli.NewNames(set, filepath.Dir(list.Path))
	found, earlier := map[string]int{}, make([]int, len(set))
	for row := range list.Rows {
		cell := list.Rows[row].Cells[list.Stimulus]
		i, known := found[cell]
		if !known {
			var err error
			i, err = names.Find(cell)
			if err == nil && i < 0 {
				err = fmt.Errorf("%q is not in the set %s, which has names such as %s; correct it, or have the set select it", cell, setName, set[0].Name)
			}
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
