// Package scoring sets a model's answers and activity beside measurements of people and brains.
package scoring

import (
	"os"
	"runtime"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Result is the scores of all groups against one file of measurements.
type Result struct {
	Subjects, Pictures int
	Scores             []Score
	// People describes a table of behaviour, and Bin is that of the activity beside dissimilarities.
	People []Cell
	Bin    engine.Time
	Notes  trials.Notes
}

// Score is one measure of one group.
type Score struct {
	trials.Where
	Measure       string
	Model, Pixels statistics.Resampled
	// Ceiling is the lower and the upper bound. It is nil for a single subject.
	Ceiling *[2]float64
	// OverTime has the score of each bin.
	OverTime []statistics.Resampled
}

func (r *Result) add(s Score) {
	r.Scores = append(r.Scores, s)
	if statistics.Defined(s.Model.Estimate) == nil {
		r.Notes.Add("%s is not defined for %s in %s: the model or the data lack it, or do not vary in it.", s.Measure, s.Condition, s.Phase)
	}
}

// resample weighs the pictures anew.
func resample(pictures *statistics.Sample, calculate func(weights []float64) []float64) []statistics.Resampled {
	const replicates = 1000
	return pictures.Resample(replicates, runtime.GOMAXPROCS(0), calculate)
}

// Run is results with the plan that has their pictures.
type Run struct {
	*results.Folder
	Plan *experiment.Plan
	// Phase, unless it is empty, is the only one that is scored.
	Phase string
}

// planOf has a group's folds, each with all the phases of its variant.
func (r Run) planOf(where trials.Where) (folds [][]experiment.Group) {
	for _, g := range r.Plan.Groups() {
		if g.Variant.Condition != where.Condition || !slices.Equal(g.Variant.Point, where.Point) {
			continue
		}
		if len(folds) < max(1, g.Fold) {
			folds = append(folds, nil)
		}
		folds[len(folds)-1] = append(folds[len(folds)-1], g)
	}
	return folds
}

func phaseIn(fold []experiment.Group, name string) experiment.Group {
	return fold[slices.IndexFunc(fold, func(g experiment.Group) bool { return g.Phase.Name == name })]
}

// tests leaves out the phases that learn, unless one was asked for, and those that show nothing.
func (r Run) tests(groups []*trials.Group) []*trials.Group {
	return slices.DeleteFunc(groups, func(g *trials.Group) bool {
		phase := phaseIn(r.planOf(g.Where)[0], g.Phase).Phase
		learnsUnasked := phase.Learn != scenarios.Frozen && r.Phase == ""
		return phase.Show == nil || learnsUnasked
	})
}

func readFile(path string) ([]byte, error) {
	const most = 1 << 30
	info, err := os.Stat(path)
	if err == nil && (!info.Mode().IsRegular() || info.Size() > most) {
		return nil, blame.Input("%s is not a plain file of up to 1 GB; name one", path)
	}
	file, unread := os.ReadFile(path)
	if unread != nil {
		return nil, blame.Input("%v; name a file that can be read", unread)
	}
	return file, nil
}
