// Package analysis summarises a results folder, and compares its conditions fairly. It streams the folder one sweep
// point at a time, and keeps sums for each stimulus, never the trials.
package analysis

import (
	"encoding/json"

	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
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
	// Conditions begins with the baseline.
	Conditions []Condition `json:"conditions"`
	// Swept lists the dotted paths whose values make a Point.
	Swept    []string  `json:"swept"`
	Groups   []*Group  `json:"groups"`
	Verdicts []Verdict `json:"verdicts,omitempty"`
	// Rescues is there if the scenario has observer.rescued_by.
	Rescues []Rescue `json:"rescues,omitempty"`
	// Functions is there if the scenario has analysis.fit.
	Functions []*Function `json:"functions,omitempty"`
	// By is there if it has analysis.by. It is the same summary, as if that column were the last swept path.
	By *Summary `json:"by,omitempty"`
	// Intervals says what the intervals speak of.
	Intervals string `json:"intervals,omitempty"`
	// Notes say what could not be compared, and why.
	Notes []string `json:"notes,omitempty"`
	// NothingToCompare is the one of them that says so, if there is only one condition or no answer.
	NothingToCompare string `json:"-"`
	// Warnings are reasons to doubt the experiment: those of the manifest, and then those that its trials show.
	Warnings []string `json:"warnings,omitempty"`
}

// Condition is what the scenario says of one.
type Condition struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	// Rival says that every other condition is set beside this one too.
	Rival bool `json:"rival,omitempty"`
}

// Where names one phase of one variant.
type Where struct {
	Phase     string   `json:"phase"`
	Point     []string `json:"point"`
	Condition string   `json:"condition"`
}

// Group is the trials of one phase of one variant.
type Group struct {
	Where
	Trials int `json:"trials"`
	// Answers is nil if no answer was expected.
	Answers *Answers `json:"answers,omitempty"`
	// Cost is nil if the folder has no costs.csv.
	Cost *Cost `json:"cost,omitempty"`
	// Companions and Staircases are for the designs that have them.
	Companions []CompanionAnswers `json:"companions,omitempty"`
	Staircases []Staircase        `json:"staircases,omitempty"`
	// Measures has the mean of each measure, over the trials that have it.
	Measures map[string]float64 `json:"measures"`
	// Paired sets the area's own decisions beside the baseline's.
	Paired *Paired `json:"paired,omitempty"`
	// Matched has an entry for each question that the trials can answer.
	Matched []*Matched `json:"matched,omitempty"`
}

// Cost has the means of a group's scored trials. Each is nil if no area counts it.
type Cost struct {
	// Views is how many the areas have stored, and Numbers how many make up all that they have learned.
	Views   *float64 `json:"views"`
	Numbers *float64 `json:"numbers"`
	// Work is in millions of synaptic operations, up to the answer.
	Work *float64 `json:"work"`
}

// Answers describes the answering area's own decisions. Times count from the onset of the scored picture.
type Answers struct {
	// Accuracy is the share of right decisions. An undecided trial is wrong.
	Accuracy float64 `json:"accuracy"`
	// AccuracyInterval is its own 95% interval, and nil if there were too few stimuli.
	AccuracyInterval *[2]float64 `json:"accuracy_interval,omitempty"`
	// BestAccuracy is the share of known stimuli whose label led at the end. It is nil if none was known.
	BestAccuracy *float64 `json:"best_accuracy"`
	// BestInterval is its 95% interval.
	BestInterval *[2]float64 `json:"best_accuracy_interval,omitempty"`
	Decided      float64     `json:"decided"`
	Undecided    int         `json:"undecided"`
	// Novel is the share of trials that were called novel.
	Novel float64 `json:"novel"`
	// MedianMs is over the decided trials, and nil if there is none.
	MedianMs *float64 `json:"median_decision_ms"`
	// MeanMs is over the decided trials too.
	MeanMs *Estimate `json:"mean_decision_ms,omitempty"`
	// SharedBound says that another model has the same bound, although its evidence is of another scale. The two times
	// then say which model the bound suits, and not which is faster.
	SharedBound bool `json:"shared_bound,omitempty"`
	// Spikes is the mean number spent before a decision. It is nil without evidence.csv.
	Spikes *float64 `json:"spikes_before_decision"`
	// Detection is nil unless some stimuli were known and some novel.
	Detection *Detection `json:"detection,omitempty"`
	// GoNoGo is nil unless a response is withheld.
	GoNoGo *GoNoGo `json:"go_no_go,omitempty"`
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
	SpeaksOf Scope       `json:"speaks_of,omitempty"`

	resampled statistics.Resampled
	scope     Scope
	// ofShares says that it lies between −1 and 1.
	ofShares bool
}

// Scope is what an interval would hold for, if the experiment were repeated.
type Scope string

// The scopes. Labels are resampled wherever there are enough of them.
const (
	OtherLabels  Scope = "other labels"
	OtherStimuli Scope = "other stimuli of these labels"
)

// Paired compares trials that showed the same stimulus with the same noise.
type Paired struct {
	Pairs int `json:"pairs"`
	// Undecided counts the pairs in which either side made no decision. They are left out of Ms alone.
	Undecided int         `json:"undecided"`
	Ms        *Difference `json:"decision_ms"`
	Accuracy  *Difference `json:"accuracy"`
	// SharedBound is that of Answers, for this condition and the baseline. Ms is then no comparison of their speed.
	SharedBound bool `json:"shared_bound,omitempty"`
}

// Question is a judgement that an observer of the evidence could make.
type Question string

// The questions. KnownByStrength and Known need both known and novel stimuli. Accuracy asks whether the right label
// leads at one time, so it has a Verdict and no Matched.
const (
	WhichLabel      Question = "which"
	KnownByStrength Question = "known-by-strength"
	Known           Question = "known"
	Accuracy        Question = "accuracy"
)

// Matched is the time to answer a question at an accuracy that both the condition and the baseline reach, by rules
// scored on held-out stimuli.
type Matched struct {
	Question Question `json:"question"`
	Ms       float64  `json:"time_ms"`
	Accuracy float64  `json:"accuracy"`
	// BaselineMs is the baseline's time at that accuracy.
	BaselineMs float64 `json:"baseline_time_ms"`
	// BestAccuracy is that of the most careful rule.
	BestAccuracy float64 `json:"best_accuracy"`
	// Reached is the share of replicates in which that came within two points of the baseline's.
	Reached float64 `json:"reached"`
	// Silent counts the trials without any evidence. They are wrong, and take until the deadline.
	Silent int `json:"silent"`
	// Curve is the best accuracy for each mean time, over all rules and all trials.
	Curve []CurvePoint `json:"curve"`
	// CurveIntervals has a 95% interval for the accuracy of each point's rule, each by itself.
	CurveIntervals [][2]float64 `json:"curve_intervals,omitempty"`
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

// JSON is the summary as summary.json holds it.
func (s *Summary) JSON() ([]byte, error) { return json.MarshalIndent(s, "", "  ") }
