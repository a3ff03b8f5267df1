// Package decoding reads a label out of recorded activity, bin by bin, as a physiologist would.
package decoding

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/cmd/internal/bootstrap"
	"github.com/ventral-sim/ventral/cmd/internal/trials"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Format is the version of a Result's file.
const Format = 1

// UsualFolds is the default of Folds.
const UsualFolds = 5

// Options are the flags of decode.
type Options struct {
	Signal string `json:"signal"`
	// Column is what is decoded, and Group what stays in one fold.
	Column string `json:"column"`
	Group  string `json:"group"`
	Phase  string `json:"phase,omitempty"`
	Folds  int    `json:"folds"`
	// Window is 0 for one bin.
	Window    engine.Time `json:"window,omitempty"`
	Criterion float64     `json:"criterion"`
	Shuffle   bool        `json:"shuffle,omitempty"`
}

// Result is what decode prints and keeps.
type Result struct {
	Format      int    `json:"format"`
	Fingerprint string `json:"fingerprint"`
	Options
	Swept    []string `json:"swept"`
	Baseline string   `json:"baseline"`
	// Times are the ends of the bins.
	Times  []float64    `json:"times_ms"`
	Curves []*Curve     `json:"curves"`
	Notes  trials.Notes `json:"notes,omitempty"`
}

// Request is equal for two results that answer one question.
func (r *Result) Request() string { return fmt.Sprintf("%#v", r.Options) }

// Curve is the decoding of one group.
type Curve struct {
	analysis.Where
	Trials int     `json:"trials"`
	Chance float64 `json:"chance"`
	// Significant is the accuracy that marks the onset.
	Significant float64 `json:"significant"`
	// Accuracy has, for each of the Times, the mean of the classes' accuracies.
	Accuracy []bootstrap.Figure `json:"accuracy"`
	Onset    bootstrap.Figure   `json:"onset_ms"`
	Peak     bootstrap.Figure   `json:"peak_accuracy"`
	PeakTime bootstrap.Figure   `json:"peak_ms"`
	// The differences are from the baseline.
	OnsetDifference    *bootstrap.Figure `json:"onset_ms_difference,omitempty"`
	PeakDifference     *bootstrap.Figure `json:"peak_accuracy_difference,omitempty"`
	PeakTimeDifference *bootstrap.Figure `json:"peak_ms_difference,omitempty"`
	Solutions          []Solution        `json:"solutions"`
}

// Solution is when a picture is first decoded, or nil if it never is.
type Solution struct {
	Stimulus string   `json:"stimulus"`
	Ms       *float64 `json:"solution_ms"`
}

// Decode leaves out, with a note, each group that cannot be decoded.
func Decode(folder *results.Folder, o Options) (*Result, error) {
	array, err := folder.Array(o.Signal)
	if err != nil {
		return nil, err
	}
	column, noColumn := folder.Column(o.Column)
	cluster, noCluster := folder.Column(o.Group)
	window, badWindow := trials.BinsIn(o.Window, array)
	if err := cmp.Or(noColumn, noCluster, badWindow); err != nil {
		return nil, err
	}
	groups, err := trials.Read(folder, o.Phase, column, cluster)
	if err != nil {
		return nil, err
	}
	groups = answeredIfAny(groups)
	for _, g := range groups {
		g.Trials = slices.DeleteFunc(g.Trials, func(t trials.Trial) bool { return t.Cells[0] == "" })
	}
	r := &Result{Format: Format, Fingerprint: folder.Fingerprint, Options: o, Swept: folder.Swept, Baseline: folder.Conditions[0]}
	err = trials.EachRecording(folder, array, groups, func(recording *trials.Recording) error {
		for bin := len(r.Times); bin < recording.Bins; bin++ {
			r.Times = append(r.Times, (engine.Time(bin+1) * array.Bin).Milliseconds())
		}
		return r.add(recording, window)
	})
	if err == nil && r.Curves == nil {
		err = trials.Refuse("%s", cmp.Or(strings.Join(r.Notes, "\n"), "no trial has both "+o.Signal+" and a value of "+o.Column+"; record it in a phase that shows stimuli, and in which it is sent"))
	}
	r.Notes.NoteFolds(folder, o.Signal)
	r.compare(folder)
	return r, err
}

// answeredIfAny leaves out the phases of study, where there are others.
func answeredIfAny(groups []*trials.Group) []*trials.Group {
	unanswered := func(g *trials.Group) bool { return !g.Trials[0].Scored }
	if answered := slices.DeleteFunc(slices.Clone(groups), unanswered); len(answered) > 0 {
		return answered
	}
	return groups
}

func (r *Result) add(recording *trials.Recording, window int) error {
	d := newDesign(recording.Trials, r.Options)
	clusterOf := map[int]int{}
	for trial, picture := range d.picture {
		if cluster, seen := clusterOf[picture]; seen && cluster != d.cluster[trial] {
			return trials.Refuse("--group %s would put repeats of %s in different folds; name a column that is fixed for each picture", r.Group, d.pictures[picture])
		}
		clusterOf[picture] = d.cluster[trial]
	}
	switch lone := d.loneClass(); {
	case len(d.classes) < 2:
		r.Notes.Add("%s is not decoded: it has only one %s. Name another --column.", recording.Phase, r.Column)
	case lone >= 0:
		r.Notes.Add("%s is not decoded: all trials of the %s %q are in one fold, since each %s stays whole. Show two or more of each.", recording.Phase, r.Column, d.classes[lone], r.Group)
	default:
		r.Curves = append(r.Curves, r.describe(recording.Where, d, classifyBins(recording, d, window)))
	}
	return nil
}

// classifyBins has how right each trial is in each bin.
func classifyBins(recording *trials.Recording, d *design, window int) [][]float64 {
	right := make([][]float64, recording.Bins)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for bin := range right {
		group.Go(func() error {
			patterns := make([][]float64, len(recording.Trials))
			for trial := range patterns {
				patterns[trial] = make([]float64, recording.Units)
				recording.Sum(patterns[trial], trial, bin, window)
			}
			right[bin] = d.classify(patterns)
			return nil
		})
	}
	_ = group.Wait() // Nothing fails.
	return right
}

func (r *Result) describe(where analysis.Where, d *design, right [][]float64) *Curve {
	c := &Curve{Where: where, Trials: len(d.class), Chance: 1 / float64(len(d.classes)), Significant: d.significant(len(right))}
	figures := bootstrap.NewWeights(d.clusters).Figures(func(weights []float64) []float64 {
		accuracy := d.balancedAccuracy(right, weights)
		onset, peak := math.Inf(1), floats.MaxIdx(accuracy)
		if bin := slices.IndexFunc(accuracy, func(a float64) bool { return a >= c.Significant }); bin >= 0 {
			onset = r.Times[bin]
		}
		return append([]float64{onset, accuracy[peak], r.Times[peak]}, accuracy...)
	})
	c.Onset = figures[0]
	c.Peak = figures[1]
	c.Accuracy = figures[3:]
	if c.Onset.Estimate != nil { // Otherwise the peak is one of noise.
		c.PeakTime = figures[2]
	}
	if c.Significant > 1 {
		r.Notes.Add("%s has too few pictures to tell any accuracy from chance. Show more.", where.Phase)
	}
	c.Solutions = r.solutions(c, d, right)
	return c
}

// significant is an accuracy that chance reaches, in any of so many bins, in under 5% of experiments. It counts
// clusters as the trials, and doubles their variance, since folds that share their training are not independent.
func (d *design) significant(bins int) float64 {
	clusters := make([]map[int]bool, len(d.classes))
	for trial, class := range d.class {
		if clusters[class] == nil {
			clusters[class] = map[int]bool{}
		}
		clusters[class][d.cluster[trial]] = true
	}
	chance, variance := 1/float64(len(d.classes)), 0.0
	for _, own := range clusters {
		variance += chance * (1 - chance) / float64(len(own)) * chance * chance
	}
	level := chance + distuv.UnitNormal.Quantile(1-0.05/float64(bins))*math.Sqrt(2*variance)
	if perfectByChance := math.Pow(chance, float64(len(d.clusters))); perfectByChance*float64(bins) < 0.05 {
		return min(level, 1) // With few clusters the normal distribution asks for more than there is.
	}
	return level
}

func (d *design) balancedAccuracy(right [][]float64, clusterWeights []float64) []float64 {
	weights, totals := make([]float64, len(d.class)), make([]float64, len(d.classes))
	for trial, class := range d.class {
		weights[trial] = clusterWeights[d.cluster[trial]]
		totals[class] += weights[trial]
	}
	for trial, class := range d.class {
		weights[trial] /= totals[class] * float64(len(d.classes))
	}
	accuracy := make([]float64, len(right))
	for bin := range accuracy {
		accuracy[bin] = math.Round(floats.Dot(weights, right[bin])*1e12) / 1e12 // So that rounding picks no peak among equals.
	}
	return accuracy
}

// solutions looks only at bins in which the whole group is decoded, since a guess is right now and then.
func (r *Result) solutions(c *Curve, d *design, right [][]float64) []Solution {
	all, repeats := make([]Solution, len(d.pictures)), make([]float64, len(d.pictures))
	for _, picture := range d.picture {
		all[picture].Stimulus = d.pictures[picture]
		repeats[picture]++
	}
	for bin, accuracy := range c.Accuracy {
		sums := make([]float64, len(all))
		for trial, picture := range d.picture {
			sums[picture] += right[bin][trial]
		}
		for picture := range all {
			if all[picture].Ms == nil && *accuracy.Estimate >= c.Significant && sums[picture] >= r.Criterion*repeats[picture] {
				all[picture].Ms = new(r.Times[bin])
			}
		}
	}
	return all
}

func (r *Result) compare(folder *results.Folder) {
	for _, c := range r.Curves {
		if i := slices.IndexFunc(r.Curves, func(b *Curve) bool { return trials.IsBaselineOf(folder, b.Where, c.Where) }); i >= 0 {
			c.OnsetDifference = c.Onset.Minus(r.Curves[i].Onset)
			c.PeakDifference = c.Peak.Minus(r.Curves[i].Peak)
			c.PeakTimeDifference = c.PeakTime.Minus(r.Curves[i].PeakTime)
		}
	}
}
