package analysis

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// mostValues bounds the values of a column by which a summary is split.
const mostValues = 64

// emptyCell stands for a value that a trial lacks, where others of its phase have one.
const emptyCell = "(empty)"

// division says how a folder's trials fall into groups: by phase and variant, and by a column if there is one.
type division struct {
	*results.Folder
	by *results.Column
	// ranks has the place of each of the column's values, and phases are those in which it has any.
	ranks  map[string]int
	phases map[string]bool
}

// groupKey tells the groups of one sweep point apart.
type groupKey struct{ value, phase, condition string }

func wholeAndSplit(folder *results.Folder, analyse func(division) (*Summary, error)) (*Summary, error) {
	if err := folder.Check(folder.Analysis); err != nil {
		return nil, err
	}
	s, err := analyse(division{Folder: folder})
	if err != nil {
		return nil, err
	}
	if slices.Contains(folder.Details, results.OnsetColumn) {
		s.note("Times count from the onset of the scored picture in the trials that have %s.", results.OnsetColumn)
	}
	if folder.Analysis.By == "" {
		return s, nil
	}
	split, err := divideBy(folder)
	switch {
	case err != nil:
	case split.by.Swept >= 0: // The groups are split by it already.
	case len(split.ranks) > mostValues:
		s.note("The summary is not split by %s, which has over %d values. Fit a function over it, or add a coarser column.", split.by.Name, mostValues)
	default:
		s.By, err = analyse(split)
	}
	if s.By != nil {
		s.By.Warnings = nil // They are those of the whole.
	}
	return s, err
}

// divideBy finds the column's values. They keep the order in which they come, unless all are numbers.
func divideBy(folder *results.Folder) (division, error) {
	column, err := folder.Column(folder.Analysis.By)
	d := division{folder, &column, map[string]int{}, map[string]bool{}}
	if err != nil {
		return d, err
	}
	r, err := folder.Read()
	if err != nil {
		return d, err
	}
	for t := r.Peek(); t != nil && len(d.ranks) <= mostValues; t = r.Peek() {
		value := column.Of(t)
		if _, seen := d.ranks[value]; !seen && value != "" {
			d.ranks[strings.Clone(value)] = len(d.ranks) + 1
		}
		if value != "" && !d.phases[t.Phase] {
			d.phases[strings.Clone(t.Phase)] = true
		}
		r.Skip()
	}
	d.sortNumbers()
	return d, r.Close()
}

func (d division) sortNumbers() {
	numbers := map[string]float64{}
	for value := range d.ranks {
		number, _, ok := quantityIn(value)
		if !ok {
			return
		}
		numbers[value] = number
	}
	rising := slices.SortedFunc(maps.Keys(numbers), func(a, b string) int { return cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(a, b)) })
	for i, value := range rising {
		d.ranks[value] = i + 1
	}
}

// paths name the values of a group's Point.
func (d division) paths() []string {
	if d.by == nil {
		return d.Swept
	}
	return append(slices.Clone(d.Swept), d.by.Name)
}

// keyOf is false for a trial of a phase that the column says nothing of.
func (d division) keyOf(t *results.Trial) (key groupKey, counts bool) {
	if d.by == nil {
		return groupKey{"", t.Phase, t.Condition}, true
	}
	return groupKey{cmp.Or(d.by.Of(t), emptyCell), t.Phase, t.Condition}, d.phases[t.Phase]
}

// tallyPoint reads the trials of a sweep point for the first time.
func (d division) tallyPoint(r *results.Reader, point []string, fits *fitter) (tallies []*tally) {
	byKey := map[groupKey]*tally{}
	eachOfPoint(r, point, func(t *results.Trial) {
		key, counts := d.keyOf(t)
		if !counts {
			return
		}
		if byKey[key] == nil {
			byKey[key] = newTally(key, point, &d.Manifest)
			tallies = append(tallies, byKey[key])
		}
		byKey[key].add(t)
		fits.add(byKey[key], t)
	})
	slices.SortStableFunc(tallies, func(a, b *tally) int { return d.ranks[a.key.value] - d.ranks[b.key.value] })
	return tallies
}

// quantityIn reads a cell as a number with any unit. It turns times into milliseconds.
func quantityIn(cell string) (number float64, unit string, ok bool) {
	if number, err := strconv.ParseFloat(cell, 64); err == nil {
		return number, "", !math.IsNaN(number) && !math.IsInf(number, 0)
	}
	var q language.Quantity
	err := q.UnmarshalText([]byte(cell))
	return q.Number, q.Unit, err == nil
}
