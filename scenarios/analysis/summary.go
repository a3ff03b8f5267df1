// Package analysis summarises a results folder, and compares its conditions fairly. It streams the folder one sweep
// point at a time, and keeps sums for each stimulus, never the trials.
package analysis

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// Format is the version of summary.json.
const Format = 1

// Summary is summary.json. Shares run from 0 to 1.
type Summary struct {
	Format      int    `json:"format"`
	Name        string `json:"name"`
	Description string `json:"description"`
	Fingerprint string `json:"fingerprint"`
	Trials      int    `json:"trials"`
	Baseline    string `json:"baseline"`
	// Swept lists the dotted paths whose values make a Point.
	Swept    []string  `json:"swept"`
	Groups   []*Group  `json:"groups"`
	Verdicts []Verdict `json:"verdicts,omitempty"`
	// Notes say what could not be compared, and why.
	Notes []string `json:"notes,omitempty"`
}

// Where names one phase of one cell.
type Where struct {
	Phase     string   `json:"phase"`
	Point     []string `json:"point"`
	Condition string   `json:"condition"`
}

// Group is the trials of one phase of one cell.
type Group struct {
	Where
	Trials int `json:"trials"`
	// Answers is nil if no answer was expected.
	Answers *Answers `json:"answers,omitempty"`
	// Measures has the mean of each measure, over the trials that have it.
	Measures map[string]float64 `json:"measures"`
	// Paired sets the area's own decisions beside the baseline's.
	Paired *Paired `json:"paired,omitempty"`
	// Matched has an entry for each question that the trials can answer.
	Matched []*Matched `json:"matched,omitempty"`
}

// Answers describes the answering area's own decisions.
type Answers struct {
	// Accuracy is the share of right decisions. An undecided trial is wrong.
	Accuracy float64 `json:"accuracy"`
	// BestAccuracy is the share of known stimuli whose label led at the end. It is nil if none was known.
	BestAccuracy *float64 `json:"best_accuracy"`
	Decided      float64  `json:"decided"`
	Undecided    int      `json:"undecided"`
	// Novel is the share of trials that were called novel.
	Novel float64 `json:"novel"`
	// MedianMs is over the decided trials, and nil if there is none.
	MedianMs *float64 `json:"median_decision_ms"`
	// Spikes is the mean number spent before a decision. It is nil without evidence.csv.
	Spikes *float64 `json:"spikes_before_decision"`
	// Detection is nil unless some stimuli were known and some novel.
	Detection *Detection `json:"detection,omitempty"`
}

// Detection treats any label as the answer "known".
type Detection struct {
	Known       int     `json:"known"`
	Novel       int     `json:"novel"`
	Hits        float64 `json:"hits"`
	FalseAlarms float64 `json:"false_alarms"`
	DPrime      float64 `json:"d_prime"`
}

// Difference is a condition minus another, with a 95% interval that holds over the whole sweep.
type Difference struct {
	Estimate float64 `json:"estimate"`
	// Interval is nil if there were too few stimuli to resample.
	Interval *[2]float64 `json:"interval"`

	units      int
	replicates []float64
}

// Paired compares trials that showed the same stimulus with the same noise.
type Paired struct {
	Pairs int `json:"pairs"`
	// Undecided counts the pairs in which either side made no decision. They are left out of Ms alone.
	Undecided int         `json:"undecided"`
	Ms        *Difference `json:"decision_ms"`
	Accuracy  *Difference `json:"accuracy"`
}

// Question is a judgement that an observer of the evidence could make.
type Question string

// The questions. The last two need both known and novel stimuli.
const (
	WhichLabel      Question = "which"
	KnownByStrength Question = "known-by-strength"
	Known           Question = "known"
)

// Matched is the time to answer a question at the baseline's accuracy, by rules scored on held-out stimuli.
type Matched struct {
	Question Question `json:"question"`
	Ms       float64  `json:"time_ms"`
	Accuracy float64  `json:"accuracy"`
	// Reached is the share of splits in which some rule was accurate enough.
	Reached float64 `json:"reached"`
	// Silent counts the trials without any evidence. They are wrong, and take until the deadline.
	Silent int `json:"silent"`
	// Curve is the best accuracy for each mean time, over all rules and all trials.
	Curve []CurvePoint `json:"curve"`
	// VersusBaseline and VersusControl are differences in Ms.
	VersusBaseline *Difference `json:"versus_baseline,omitempty"`
	Control        string      `json:"control,omitempty"`
	VersusControl  *Difference `json:"versus_control,omitempty"`
}

// CurvePoint is a point of a speed–accuracy curve.
type CurvePoint struct {
	Ms       float64 `json:"time_ms"`
	Accuracy float64 `json:"accuracy"`
}

// Summarise describes each group.
func Summarise(folder *results.Folder) (*Summary, error) { return analyse(folder, 0) }

// Compare also sets each condition beside the baseline. The result does not depend on the number of workers.
func Compare(folder *results.Folder, workers int) (*Summary, error) {
	return analyse(folder, max(1, workers))
}

// JSON is the summary as summary.json holds it.
func (s *Summary) JSON() ([]byte, error) { return json.MarshalIndent(s, "", "  ") }

// analyse compares if it has workers. Each sweep point is read twice: once to describe it and lay out the rules,
// and once to score them.
func analyse(folder *results.Folder, workers int) (s *Summary, err error) {
	s = &Summary{
		Format: Format, Name: folder.Name, Description: folder.Description, Fingerprint: folder.Fingerprint, Trials: folder.Trials,
		Baseline: folder.Conditions[0], Swept: folder.Swept, Groups: []*Group{},
	}
	var readers [2]*results.Reader
	for i := range readers {
		if readers[i], err = folder.Read(); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, readers[i].Close()) }()
	}
	for readers[0].Peek() != nil {
		point := append([]string{}, readers[0].Peek().Point...)
		tallies := tallyPoint(readers[0], point, &folder.Layout)
		for _, t := range tallies {
			s.Groups = append(s.Groups, t.describe())
		}
		if workers > 0 {
			comparePoint(readers[1], point, tallies, s.Baseline, workers)
		}
	}
	if workers > 0 {
		s.setIntervals()
		s.conclude(folder)
	}
	return s, nil
}

// eachOfPoint visits the reader's next trials while they belong to a sweep point.
func eachOfPoint(r *results.Reader, point []string, visit func(*results.Trial)) {
	for t := r.Peek(); t != nil && slices.Equal(t.Point, point); t = r.Peek() {
		visit(t)
		r.Skip()
	}
}
