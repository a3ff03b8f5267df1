package analysis

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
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
	// sameAs has the first spelling of each number that has several.
	sameAs map[string]string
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
	if hasFixedOnsets := folder.Synopsis != nil && folder.Synopsis.Onsets != nil; hasFixedOnsets || slices.Contains(folder.Details, results.OnsetColumn) {
		s.note("Times count from the onset of the scored picture, and not from the trial's start.")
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
	d := division{folder, &column, map[string]int{}, map[string]bool{}, map[string]string{}}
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

// sortNumbers also makes one value of those that are only written differently, such as 0.1 and 0.10.
func (d division) sortNumbers() {
	unit := ""
	for _, o := range d.Observers {
		unit = cmp.Or(unit, o.Units[d.by.Name])
	}
	numbers := map[string]language.Quantity{}
	for value := range d.ranks {
		q, ok := quantityIn(value, unit)
		if !ok || d.by.Name == "label" || d.by.Name == "stimulus" {
			return
		}
		numbers[value] = q
	}
	rising := slices.SortedFunc(maps.Keys(numbers), func(a, b string) int {
		return cmp.Or(cmp.Compare(numbers[a].Unit, numbers[b].Unit), cmp.Compare(numbers[a].Number, numbers[b].Number), d.ranks[a]-d.ranks[b])
	})
	for i, value := range rising {
		d.ranks[value] = i + 1
		if i > 0 && numbers[value] == numbers[rising[i-1]] {
			d.sameAs[value] = cmp.Or(d.sameAs[rising[i-1]], rising[i-1])
		}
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
	value := d.by.Of(t)
	return groupKey{cmp.Or(d.sameAs[value], value, emptyCell), t.Phase, t.Condition}, d.phases[t.Phase]
}

// tallyPoint reads the trials of a sweep point for the first time.
func (d division) tallyPoint(r *results.Reader, point []string, fits *fitter) (tallies []*tally) {
	var groups statistics.Groups[groupKey]
	eachOfPoint(r, point, func(t *results.Trial) {
		key, counts := d.keyOf(t)
		if !counts {
			return
		}
		group, isNew := groups.Number(key)
		if isNew {
			tallies = append(tallies, newTally(key, point, &d.Manifest))
		}
		tallies[group].add(t)
		fits.add(tallies[group], t)
	})
	slices.SortStableFunc(tallies, func(a, b *tally) int { return d.ranks[a.key.value] - d.ranks[b.key.value] })
	return tallies
}

// quantityIn reads a cell as a number with any unit. A bare number is so many of unit, unless that is empty. It turns
// times into milliseconds.
func quantityIn(cell, unit string) (q language.Quantity, ok bool) {
	number, notBare := strconv.ParseFloat(cell, 64)
	if notBare != nil {
		err := q.UnmarshalText([]byte(cell))
		return q, err == nil
	}
	err := q.UnmarshalText([]byte(cmp.Or(unit, "1")))
	q.Number, _ = strconv.ParseFloat(strconv.FormatFloat(q.Number*number, 'g', 14, 64), 64) // So that 0.017 s is 17 ms.
	return q, err == nil && !math.IsNaN(q.Number) && !math.IsInf(q.Number, 0)
}
