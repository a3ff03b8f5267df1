package analysis

import (
	"cmp"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/scoring"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// ScoringFormat is the version of a Scoring's JSON.
const ScoringFormat = 1

// ScoreOptions name one file of measurements: either Behaviour or RDM.
type ScoreOptions struct {
	// Behaviour is a table of people's answers, with the columns subject, path, response and rt_ms.
	Behaviour string
	// Within are columns, of that table or of trials.csv, whose cells are scored apart.
	Within []string
	// Columns has the table's own name for any of subject, path, response, rt and correct.
	Columns map[string]string

	// RDM is an .npy file of dissimilarities, as subjects × pictures × pictures, in the order of the set.
	RDM string
	// Signal is one that was recorded in bins, as AREA.PORT. It is needed if there are several.
	Signal string
	// Window is the time before each moment whose bins are summed, by default one bin.
	Window engine.Time

	// Phase is the only one that is scored. By default, all are that do not learn.
	Phase string
}

// Scoring is how like some people, or their brains, each condition is.
type Scoring struct {
	Format      int    `json:"format"`
	Fingerprint string `json:"fingerprint"`
	// Data is the name of the file of measurements.
	Data string `json:"data"`
	// Source is its path from the folder that holds the results. Older files lack it.
	Source string `json:"source,omitempty"`
	// These five are the options of those names.
	Columns map[string]string `json:"columns,omitempty"`
	Phase   string            `json:"phase,omitempty"`
	Window  engine.Time       `json:"window,omitempty"`
	Signal  string            `json:"signal,omitempty"`
	Within  []string          `json:"within,omitempty"`

	Subjects int         `json:"subjects"`
	Pictures int         `json:"pictures"`
	Swept    []string    `json:"swept"`
	Baseline string      `json:"baseline"`
	Scores   []*Likeness `json:"scores"`
	// People describes the table of behaviour, cell by cell.
	People []PeopleCell `json:"people,omitempty"`
	// Notes say what was assumed, and what could not be scored.
	Notes []string `json:"notes,omitempty"`
}

// Likeness is one measure of one group.
type Likeness struct {
	Where
	Measure string `json:"measure"`
	Figure
	// Ceiling is the lower and the upper bound, which are equal for behaviour. It is nil for a single subject.
	Ceiling *[2]float64 `json:"ceiling"`
	Pixels  Figure      `json:"pixel_baseline"`
	// Difference is from the baseline condition.
	Difference *Figure  `json:"difference,omitempty"`
	OverTime   []Moment `json:"over_time,omitempty"`
}

// Moment is a score of the activity up to a time.
type Moment struct {
	Ms float64 `json:"time_ms"`
	Figure
	Difference *Figure `json:"difference,omitempty"`
}

// PeopleCell is how the people did in one cell of their design.
type PeopleCell struct {
	Values   []string `json:"values"`
	Trials   int      `json:"trials"`
	Accuracy *float64 `json:"accuracy"`
	MeanMs   *float64 `json:"mean_ms"`
}

func (o ScoreOptions) check() error {
	const forRDM, forBehaviour = "it goes with dissimilarities, and not with behaviour; leave it out", "it goes with behaviour, and not with dissimilarities; leave it out"
	switch ofPeople := o.Behaviour != ""; {
	case ofPeople == (o.RDM != ""):
		return param.Errorf("behaviour", "name one kind of measurement: either this table, or the dissimilarities of the option rdm")
	case ofPeople && o.Signal != "":
		return param.Errorf("signal", forRDM)
	case ofPeople && o.Window != 0:
		return param.Errorf("window", forRDM)
	case !ofPeople && o.Within != nil:
		return param.Errorf("within", forBehaviour)
	case !ofPeople && o.Columns != nil:
		return param.Errorf("columns", forBehaviour)
	}
	return nil
}

// Score sets each condition beside people's answers, or beside measured dissimilarities. It loads the folder's scenario
// and its pictures again, for a baseline of pixels. Where an option is to blame, the error is a *param.Error whose Key is
// that option's name in lower case.
func Score(folder *results.Folder, o ScoreOptions) (*Scoring, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	plan, err := experiment.Reopen(folder, runtime.GOMAXPROCS(0))
	if err != nil {
		return nil, err
	}
	var scored *scoring.Result
	run := scoring.Run{Folder: folder, Plan: plan, Phase: o.Phase}
	if o.Behaviour != "" {
		scored, err = run.Behaviour(scoring.Behaviour{File: o.Behaviour, Within: o.Within, Columns: o.Columns})
	} else {
		o.Signal = cmp.Or(o.Signal, onlySignal(folder))
		scored, err = run.Geometry(scoring.Geometry{File: o.RDM, Signal: o.Signal, Window: o.Window})
	}
	if err != nil {
		return nil, err
	}
	return newScoring(folder, o, scored), nil
}

func newScoring(folder *results.Folder, o ScoreOptions, scored *scoring.Result) *Scoring {
	file := cmp.Or(o.Behaviour, o.RDM)
	s := &Scoring{
		Format: ScoringFormat, Fingerprint: folder.Fingerprint, Data: filepath.Base(file), Source: pathBeside(folder.Path, file),
		Columns: o.Columns, Phase: o.Phase, Window: o.Window, Signal: o.Signal, Within: o.Within,
		Subjects: scored.Subjects, Pictures: scored.Pictures, Swept: folder.Swept, Baseline: folder.Conditions[0], Notes: scored.Notes,
	}
	for _, cell := range scored.People {
		s.People = append(s.People, PeopleCell{cell.Values, cell.Right.N, cell.Right.Defined(), cell.Ms.Defined()})
	}
	for _, own := range scored.Scores {
		var baseline *scoring.Score
		isBaseline := func(other scoring.Score) bool {
			return other.Measure == own.Measure && isBaselineOf(folder, other.Where, own.Where)
		}
		if i := slices.IndexFunc(scored.Scores, isBaseline); i >= 0 {
			baseline = &scored.Scores[i]
		}
		s.Scores = append(s.Scores, newLikeness(own, baseline, scored.Bin))
	}
	return s
}

// newLikeness takes a baseline that may be nil.
func newLikeness(own scoring.Score, baseline *scoring.Score, bin engine.Time) *Likeness {
	correlations := scale{low: -1, high: 1}
	l := &Likeness{Where: Where(own.Where), Measure: own.Measure, Figure: correlations.figure(own.Model), Ceiling: own.Ceiling, Pixels: correlations.figure(own.Pixels)}
	for i, score := range own.OverTime {
		l.OverTime = append(l.OverTime, Moment{Ms: (engine.Time(i+1) * bin).Milliseconds(), Figure: correlations.figure(score)})
	}
	if baseline == nil {
		return l
	}
	l.Difference = correlations.difference(own.Model, baseline.Model)
	for i := range min(len(own.OverTime), len(baseline.OverTime)) {
		l.OverTime[i].Difference = correlations.difference(own.OverTime[i], baseline.OverTime[i])
	}
	return l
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
