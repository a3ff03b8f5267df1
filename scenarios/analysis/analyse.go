package analysis

import (
	"errors"
	"slices"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// Summarise describes each group, and adds what the folder's Analysis asks for.
func Summarise(folder *results.Folder) (*Summary, error) {
	return wholeAndSplit(folder, func(trials division) (*Summary, error) {
		s := newSummary(trials)
		return s, s.describe(trials, 1, func([]string, []*tally) {})
	})
}

// Compare also sets each condition beside the baseline. The result does not depend on the number of workers.
func Compare(folder *results.Folder, workers int) (*Summary, error) {
	s, err := wholeAndSplit(folder, func(trials division) (*Summary, error) { return compareGroups(trials, max(1, workers)) })
	if err != nil {
		return nil, err
	}
	s.noteNothingToCompare(folder)
	return s, nil
}

// compareGroups reads each sweep point twice: once to describe it and lay out the rules, and once to score them.
func compareGroups(trials division, workers int) (*Summary, error) {
	second, err := trials.Read()
	if err != nil {
		return nil, err
	}
	s := newSummary(trials)
	c := &comparer{summary: s, trials: trials, workers: workers, families: map[family][]*Difference{}}
	err = s.describe(trials, workers, func(point []string, tallies []*tally) { c.comparePoint(second, point, tallies) })
	if err := errors.Join(err, second.Close()); err != nil {
		return nil, err
	}
	c.finish()
	return s, nil
}

func newSummary(trials division) *Summary {
	s := &Summary{
		Format: Format, Name: trials.Name, Description: trials.Description, Fingerprint: trials.Fingerprint, Trials: trials.Trials,
		Baseline: trials.Conditions[0], Swept: trials.paths(), Groups: []*Group{}, Warnings: slices.Clone(trials.Warnings),
	}
	for _, name := range trials.Conditions {
		declared := trials.Synopsis.Condition(name)
		s.Conditions = append(s.Conditions, Condition{name, declared.Description, declared.Rival})
	}
	return s
}

// describe adds the groups of each sweep point, and then hands over their tallies.
func (s *Summary) describe(trials division, workers int, then func(point []string, tallies []*tally)) error {
	fits, err := newFitter(trials)
	if err != nil {
		return err
	}
	r, err := trials.Read()
	if err != nil {
		return err
	}
	var early earlyAnswers
	for r.Peek() != nil {
		point := append([]string{}, r.Peek().Point...)
		tallies := trials.tallyPoint(r, point, fits)
		for _, t := range tallies {
			s.Groups = append(s.Groups, t.describe())
			early.add(t)
		}
		markSharedBounds(tallies)
		then(point, tallies)
	}
	s.Warnings = append(s.Warnings, early.warnings(s)...)
	fits.finish(s, workers)
	return r.Close()
}

// eachOfPoint visits the reader's next trials while they belong to a sweep point.
func eachOfPoint(r *results.Reader, point []string, visit func(*results.Trial)) {
	for t := r.Peek(); t != nil && slices.Equal(t.Point, point); t = r.Peek() {
		t.CountFromOnset()
		visit(t)
		r.Skip()
	}
}
