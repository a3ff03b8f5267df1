package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/psychometric"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// fittedOver stands in a function's Point for the swept path that it runs along.
const fittedOver = "*"

// Function is a psychometric function, fitted to one condition's decisions. docs/guides/designs.md has its formula.
type Function struct {
	// Where has * in its Point for a swept path that the function runs along.
	Where
	// Over is the column, and Unit that of its cells.
	Over   string  `json:"over"`
	Unit   string  `json:"unit,omitempty"`
	Shape  string  `json:"function"`
	Trials int     `json:"trials"`
	Guess  float64 `json:"guess"`
	Lapse  float64 `json:"lapse"`
	// Threshold is the value at which accuracy is At. It is nil if the function never gets there.
	At        float64   `json:"at"`
	Threshold *Estimate `json:"threshold"`
	// Centre is the Weibull's α, or the logistic's midpoint.
	Centre float64  `json:"centre"`
	Slope  Estimate `json:"slope"`
	// ThresholdDifference and SlopeDifference are this condition's minus the baseline's.
	ThresholdDifference *Estimate `json:"threshold_difference,omitempty"`
	SlopeDifference     *Estimate `json:"slope_difference,omitempty"`
	SpeaksOf            Scope     `json:"speaks_of,omitempty"`
	// Levels are the data. Of many values, neighbours are joined.
	Levels []Level `json:"levels"`
}

// Level is the decisions at one value.
type Level struct {
	Value    float64 `json:"value"`
	Trials   int     `json:"trials"`
	Accuracy float64 `json:"accuracy"`
}

// Accuracy is the function's height at a value.
func (f *Function) Accuracy(value float64) float64 {
	shape := psychometric.Shape(f.Shape)
	return psychometric.Function{Shape: shape, Centre: shape.Scale(f.Centre), Slope: f.Slope.Value, Guess: f.Guess, Lapse: f.Lapse}.Accuracy(value)
}

// fitter gathers the data of each function. A nil one does nothing.
type fitter struct {
	results.Fit
	column results.Column
	// choices is the place of the choices among the details, or −1.
	choices int
	all     []*functionData
	byWhere map[[3]string]*functionData
}

// functionData is the decisions that one function is fitted to.
type functionData struct {
	Where
	counts map[observation]statistics.Mean
	unit   string
	// notANumber is a cell that is none, or that has another unit than those before it.
	notANumber string
	// cued is the mean chance of the trials that offered choices, and answers are all that were expected or given.
	cued    statistics.Mean
	answers map[string]bool
	// settles is the accuracy at which a staircase of this column settles, or nil.
	settles *float64
}

type observation struct {
	stimulus
	value float64
}

func newFitter(trials division) (*fitter, error) {
	if trials.Analysis.Fit.Over == "" {
		return nil, nil
	}
	column, err := trials.Column(trials.Analysis.Fit.Over)
	if err != nil || trials.by != nil && trials.by.Name == column.Name {
		return nil, err
	}
	return &fitter{
		Fit: trials.Analysis.Fit, column: column, choices: slices.Index(trials.Details, results.ChoicesColumn),
		byWhere: map[[3]string]*functionData{},
	}, nil
}

func (f *fitter) dataOf(g *tally) *functionData {
	where := Where{g.Phase, slices.Clone(g.Point), g.Condition}
	if f.column.Swept >= 0 {
		where.Point[f.column.Swept] = fittedOver
	}
	key := [3]string{where.Phase, strings.Join(where.Point, "\x00"), where.Condition}
	if f.byWhere[key] == nil {
		f.byWhere[key] = &functionData{Where: where, counts: map[observation]statistics.Mean{}, answers: map[string]bool{}}
		f.all = append(f.all, f.byWhere[key])
	}
	for _, s := range g.observer.Staircases {
		if s.Column == f.column.Name {
			f.byWhere[key].settles = &s.Accuracy
		}
	}
	return f.byWhere[key]
}

func (f *fitter) add(g *tally, t *results.Trial) {
	if f == nil || !t.Scored || f.column.Of(t) == "" {
		return
	}
	if g.fitted == nil {
		g.fitted = f.dataOf(g)
	}
	d, cell := g.fitted, f.column.Of(t)
	q, ok := quantityIn(cell, g.observer.Units[f.column.Name])
	if !ok || q.Unit != d.unit && len(d.counts) > 0 {
		d.notANumber = cmp.Or(d.notANumber, cell)
		return
	}
	d.unit = q.Unit
	seen := observation{stimulusOf(t).clone(), q.Number}
	right := d.counts[seen]
	right.Count(t.Correct)
	d.counts[seen] = right
	if f.choices >= 0 && t.Details[f.choices] != "" {
		d.cued.Add(1 / float64(1+strings.Count(t.Details[f.choices], "|")))
	}
	for _, answer := range []string{t.Expected(), t.Best} {
		if answer != "" && answer != areas.Novel {
			d.answers[answer] = true
		}
	}
}

// chance is one over the number of choices, which is at least two.
func (d *functionData) chance() float64 {
	return *cmp.Or(d.cued.Defined(), new(1/float64(max(len(d.answers), 2))))
}

// finish follows the last trial.
func (f *fitter) finish(s *Summary, workers int) {
	if f == nil {
		return
	}
	if f.all == nil {
		s.note("No function is fitted: no trial that was answered has a value of %s.", f.column.Name)
	}
	var baselines []*fitted
	for _, d := range f.all {
		own := f.fit(s, d, workers)
		if own == nil {
			continue
		}
		s.Functions = append(s.Functions, own.Function)
		i := slices.IndexFunc(baselines, func(b *fitted) bool { return b.Phase == d.Phase && slices.Equal(b.Point, d.Point) })
		if d.Condition == s.Baseline {
			baselines = append(baselines, own)
		} else if i >= 0 {
			own.subtract(baselines[i])
		}
	}
}
