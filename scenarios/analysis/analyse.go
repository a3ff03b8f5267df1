package analysis

import (
	"errors"
	"slices"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// Summarise describes each group.
func Summarise(folder *results.Folder) (*Summary, error) {
	s := newSummary(folder)
	if err := s.describe(folder, func([]string, []*tally) {}); err != nil {
		return nil, err
	}
	return s, nil
}

// Compare also sets each condition beside the baseline. The result does not depend on the number of workers.
func Compare(folder *results.Folder, workers int) (*Summary, error) {
	// Each sweep point is read twice: once to describe it and lay out the rules, and once to score them.
	second, err := folder.Read()
	if err != nil {
		return nil, err
	}
	s := newSummary(folder)
	c := &comparer{summary: s, workers: max(1, workers), evidence: folder.Evidence, families: map[family][]*Difference{}}
	err = s.describe(folder, func(point []string, tallies []*tally) { c.comparePoint(second, point, tallies) })
	if err := errors.Join(err, second.Close()); err != nil {
		return nil, err
	}
	c.finish()
	s.noteNothingToCompare(folder)
	return s, nil
}

func newSummary(folder *results.Folder) *Summary {
	return &Summary{
		Format: Format, Name: folder.Name, Description: folder.Description, Fingerprint: folder.Fingerprint, Trials: folder.Trials,
		Baseline: folder.Conditions[0], Swept: folder.Swept, Groups: []*Group{}, Warnings: slices.Clone(folder.Warnings),
	}
}

// describe adds the groups of each sweep point, and then hands over their tallies.
func (s *Summary) describe(folder *results.Folder, then func(point []string, tallies []*tally)) error {
	r, err := folder.Read()
	if err != nil {
		return err
	}
	var early earlyAnswers
	for r.Peek() != nil {
		point := append([]string{}, r.Peek().Point...)
		tallies := tallyPoint(r, point, &folder.Manifest)
		for _, t := range tallies {
			s.Groups = append(s.Groups, t.describe())
			early.add(t)
		}
		then(point, tallies)
	}
	s.Warnings = append(s.Warnings, early.warnings(s)...)
	return r.Close()
}

// eachOfPoint visits the reader's next trials while they belong to a sweep point.
func eachOfPoint(r *results.Reader, point []string, visit func(*results.Trial)) {
	for t := r.Peek(); t != nil && slices.Equal(t.Point, point); t = r.Peek() {
		visit(t)
		r.Skip()
	}
}
