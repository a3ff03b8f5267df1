// Package scoring sets a model's answers and activity beside measurements of people and brains.
package scoring

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/bootstrap"
	"github.com/ventral-sim/ventral/cmd/internal/trials"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Format is the version of a Result's file.
const Format = 1

// Result is what score prints and keeps.
type Result struct {
	Format      int    `json:"format"`
	Fingerprint string `json:"fingerprint"`
	// Data is the name of the file of measurements.
	Data string `json:"data"`
	// Source is its path from the folder that holds the results. Older files lack it.
	Source string `json:"source,omitempty"`
	// Columns, Phase and Window are the options of those names.
	Columns  map[string]string `json:"columns,omitempty"`
	Phase    string            `json:"phase,omitempty"`
	Window   engine.Time       `json:"window,omitempty"`
	Signal   string            `json:"signal,omitempty"`
	Within   []string          `json:"within,omitempty"`
	Subjects int               `json:"subjects"`
	Pictures int               `json:"pictures"`
	Swept    []string          `json:"swept"`
	Baseline string            `json:"baseline"`
	Scores   []*Score          `json:"scores"`
	// People describes the table of behaviour, cell by cell.
	People []Cell       `json:"people,omitempty"`
	Notes  trials.Notes `json:"notes,omitempty"`
}

// Score is one measure of one group.
type Score struct {
	analysis.Where
	Measure string `json:"measure"`
	bootstrap.Figure
	// Ceiling is the lower and the upper bound, which are equal for behaviour. It is nil for a single subject.
	Ceiling *[2]float64      `json:"ceiling"`
	Pixels  bootstrap.Figure `json:"pixel_baseline"`
	// Difference is from the baseline condition.
	Difference *bootstrap.Figure `json:"difference,omitempty"`
	OverTime   []Moment          `json:"over_time,omitempty"`
}

// Moment is a score of the activity up to a time.
type Moment struct {
	Ms float64 `json:"time_ms"`
	bootstrap.Figure
	Difference *bootstrap.Figure `json:"difference,omitempty"`
}

// Run is results with the plan that has their pictures.
type Run struct {
	*results.Folder
	Plan *experiment.Plan
	// Phase, unless it is empty, is the only one that is scored.
	Phase string
}

func (r Run) newResult(file string) *Result {
	return &Result{
		Format: Format, Fingerprint: r.Fingerprint, Data: filepath.Base(file), Source: pathBeside(r.Path, file), Phase: r.Phase,
		Swept: r.Swept, Baseline: r.Conditions[0], Scores: []*Score{},
	}
}

// pathBeside is a file's path from the folder that holds another, so that it does not depend on the working folder.
func pathBeside(folder, file string) string {
	from, noFolder := filepath.Abs(folder)
	to, noFile := filepath.Abs(file)
	path, unrelated := filepath.Rel(filepath.Dir(from), to)
	if cmp.Or(noFolder, noFile, unrelated) != nil {
		path = file
	}
	return filepath.ToSlash(path)
}

// Title names the measurements.
func (r *Result) Title() string {
	title := cmp.Or(r.Source, r.Data)
	for strings.HasPrefix(title, "../") {
		title = title[len("../"):]
	}
	return title
}

// Request is equal for two results that answer one question.
func (r *Result) Request() string {
	return fmt.Sprintf("%q %q %q %q %q %d", r.Source, r.Signal, r.Within, r.Columns, r.Phase, r.Window)
}

// planOf has a group's folds, each with all the phases of its variant.
func (r Run) planOf(where analysis.Where) (folds [][]experiment.Group) {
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
		return phase.Show == nil || phase.Learn != scenarios.Frozen && r.Phase == ""
	})
}

func (r Run) compare(scores []*Score) {
	for _, s := range scores {
		i := slices.IndexFunc(scores, func(b *Score) bool { return b.Measure == s.Measure && trials.IsBaselineOf(r.Folder, b.Where, s.Where) })
		if i < 0 {
			continue
		}
		s.Difference = s.Minus(scores[i].Figure)
		for bin := range s.OverTime {
			s.OverTime[bin].Difference = s.OverTime[bin].Minus(scores[i].OverTime[bin].Figure)
		}
	}
}

func readFile(path string) ([]byte, error) {
	const most = 1 << 30
	info, err := os.Stat(path)
	if err == nil && (!info.Mode().IsRegular() || info.Size() > most) {
		return nil, trials.Refuse("%s is not a plain file of up to 1 GB; name one", path)
	}
	file, unread := os.ReadFile(path)
	if unread != nil {
		return nil, trials.Refuse("%v; name a file that can be read", unread)
	}
	return file, nil
}
