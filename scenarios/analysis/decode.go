package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/decoding"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const (
	// DecodingFormat is the version of a Decoding's JSON.
	DecodingFormat = 1
	// UsualFolds is the default of DecodeOptions.Folds.
	UsualFolds = 5
)

// DecodeOptions say what to decode. Each may be left out.
type DecodeOptions struct {
	// Signal is one that was recorded in bins, as AREA.PORT. It is needed if there are several.
	Signal string `json:"signal"`
	// Column is that of trials.csv which is decoded, by default the label. The trials with one value of the column Group,
	// by default the stimulus, stay in one fold.
	Column string `json:"column"`
	Group  string `json:"group"`
	// Phase is the only one that is decoded. By default, all are that were answered.
	Phase string `json:"phase,omitempty"`
	Folds int    `json:"folds"`
	// Window is the time before each moment whose bins are summed, by default one bin.
	Window engine.Time `json:"window,omitempty"`
	// Criterion is the share of a picture's trials that must be right for it to be solved, by default 0.75.
	Criterion float64 `json:"criterion"`
	// Shuffle moves the classes among the pictures, as a control.
	Shuffle bool `json:"shuffle,omitempty"`
}

// Decoding is how soon, and how well, a column can be read from a signal.
type Decoding struct {
	Format      int    `json:"format"`
	Fingerprint string `json:"fingerprint"`
	DecodeOptions
	Swept    []string `json:"swept"`
	Baseline string   `json:"baseline"`
	// Times are the ends of the bins.
	Times  []float64        `json:"times_ms"`
	Curves []*DecodingCurve `json:"curves"`
	// Notes say what could not be decoded, and why.
	Notes []string `json:"notes,omitempty"`
}

// DecodingCurve is the decoding of one group.
type DecodingCurve struct {
	Where
	Trials int     `json:"trials"`
	Chance float64 `json:"chance"`
	// Significant is the accuracy that marks the onset.
	Significant float64 `json:"significant"`
	// Accuracy has, for each of the Times, the mean of the classes' accuracies.
	Accuracy []Figure `json:"accuracy"`
	Onset    Figure   `json:"onset_ms"`
	Peak     Figure   `json:"peak_accuracy"`
	PeakTime Figure   `json:"peak_ms"`
	// The differences are from the baseline.
	OnsetDifference    *Figure    `json:"onset_ms_difference,omitempty"`
	PeakDifference     *Figure    `json:"peak_accuracy_difference,omitempty"`
	PeakTimeDifference *Figure    `json:"peak_ms_difference,omitempty"`
	Solutions          []Solution `json:"solutions"`
}

// Solution is when a picture is first decoded, or nil if it never is.
type Solution struct {
	Stimulus string   `json:"stimulus"`
	Ms       *float64 `json:"solution_ms"`
}

func (o *DecodeOptions) complete(folder *results.Folder) error {
	o.Signal = cmp.Or(o.Signal, onlySignal(folder))
	o.Column = cmp.Or(o.Column, "label")
	o.Group = cmp.Or(o.Group, "stimulus")
	o.Folds = cmp.Or(o.Folds, UsualFolds)
	o.Criterion = cmp.Or(o.Criterion, 0.75)
	if o.Folds < 2 || o.Folds > 1000 {
		return param.Errorf("folds", "%d is out of range; give a number from 2 to 1000", o.Folds)
	}
	if isShare := o.Criterion > 0.5 && o.Criterion <= 1; !isShare {
		return param.Errorf("criterion", "%g is out of range; give a share above 0.5, up to 1", o.Criterion)
	}
	return nil
}

// Decode reads a column of the trials out of their recorded activity, bin by bin, with a cross-validated nearest-centroid
// classifier. It leaves out, with a note, each group that cannot be decoded. Where an option is to blame, the error is
// a *param.Error whose Key is that option's name in lower case.
func Decode(folder *results.Folder, o DecodeOptions) (*Decoding, error) {
	if err := o.complete(folder); err != nil {
		return nil, err
	}
	array, err := folder.Array(o.Signal)
	if err != nil {
		return nil, err
	}
	d := &decoder{DecodeOptions: o}
	d.window, err = trials.BinsIn(o.Window, array)
	if err != nil {
		return nil, err
	}
	groups, err := d.read(folder)
	if err != nil {
		return nil, err
	}
	if err := trials.EachRecording(folder, array, groups, d.decode); err != nil {
		return nil, err
	}
	if d.courses == nil {
		unrecorded := "no trial has both " + o.Signal + " and a value of " + o.Column + "; record it in a phase that shows stimuli, and in which it is sent"
		return nil, blame.Input("%s", cmp.Or(strings.Join(d.notes, "\n"), unrecorded))
	}
	d.notes.NoteFolds(folder, o.Signal)
	return d.result(folder, array.Bin), nil
}

// decoder gathers the courses of a folder's groups.
type decoder struct {
	DecodeOptions
	// window and bins count bins. The latter is that of the longest group.
	window, bins int
	courses      []groupCourse
	notes        trials.Notes
}

type groupCourse struct {
	*trials.Group
	decoding.Course
}

// The places of a trial's class and cluster among its cells.
const (
	classCell = iota
	clusterCell
)

// read leaves out the phases of study, where there are others, and the trials without a class.
func (d *decoder) read(folder *results.Folder) ([]*trials.Group, error) {
	class, noClass := folder.Column(d.Column)
	cluster, noCluster := folder.Column(d.Group)
	if err := cmp.Or(noClass, noCluster); err != nil {
		return nil, err
	}
	groups, err := trials.Read(folder, d.Phase, class, cluster)
	if slices.ContainsFunc(groups, (*trials.Group).IsAnswered) {
		groups = slices.DeleteFunc(groups, func(g *trials.Group) bool { return !g.IsAnswered() })
	}
	for _, g := range groups {
		g.Trials = slices.DeleteFunc(g.Trials, func(t trials.Trial) bool { return t.Cells[classCell] == "" })
	}
	return groups, err
}

func (d *decoder) decode(r *trials.Recording) error {
	d.bins = max(d.bins, r.Bins)
	var classes, pictures, clusters []string
	for _, t := range r.Trials {
		classes = append(classes, t.Cells[classCell])
		pictures = append(pictures, t.Stimulus)
		clusters = append(clusters, t.Cells[clusterCell])
	}
	design := decoding.NewDesign(classes, pictures, clusters, d.Folds, d.Shuffle)
	if picture, isSplit := design.SplitPicture(); isSplit {
		return param.Errorf("group", "%s would put repeats of %s in different folds; name a column that is fixed for each picture", d.Group, picture)
	}
	if design.Classes() < 2 {
		d.notes.Add("%s is not decoded: it has only one %s. Decode another column.", r.Phase, d.Column)
		return nil
	}
	if class, isLone := design.LoneClass(); isLone {
		d.notes.Add("%s is not decoded: all trials of the %s %q are in one fold, since each %s stays whole. Show two or more of each.", r.Phase, d.Column, class, d.Group)
		return nil
	}
	course := design.Decode(r.Bins, func(bin int) [][]float64 { return r.Patterns(bin, d.window) }, d.Criterion)
	if course.Significant > 1 {
		d.notes.Add("%s has too few pictures to tell any accuracy from chance. Show more.", r.Phase)
	}
	d.courses = append(d.courses, groupCourse{r.Group, course})
	return nil
}

func (d *decoder) result(folder *results.Folder, bin engine.Time) *Decoding {
	result := &Decoding{
		Format: DecodingFormat, Fingerprint: folder.Fingerprint, DecodeOptions: d.DecodeOptions, Swept: folder.Swept, Baseline: folder.Conditions[0], Notes: d.notes,
	}
	for i := range d.bins {
		result.Times = append(result.Times, (engine.Time(i+1) * bin).Milliseconds())
	}
	shares, times := scale{low: 0, high: 1}, scale{1, float64(d.bins), bin.Milliseconds()}
	for _, own := range d.courses {
		curve := own.curve(shares, times)
		if i := slices.IndexFunc(d.courses, func(c groupCourse) bool { return isBaselineOf(folder, c.Where, own.Where) }); i >= 0 {
			curve.OnsetDifference = times.difference(own.Onset, d.courses[i].Onset)
			curve.PeakDifference = shares.difference(own.Peak, d.courses[i].Peak)
			curve.PeakTimeDifference = times.difference(own.PeakTime, d.courses[i].PeakTime)
		}
		result.Curves = append(result.Curves, curve)
	}
	return result
}

func (c groupCourse) curve(shares, times scale) *DecodingCurve {
	curve := &DecodingCurve{
		Where: Where(c.Where), Trials: len(c.Trials), Chance: c.Chance, Significant: c.Significant,
		Onset: times.figure(c.Onset), Peak: shares.figure(c.Peak), PeakTime: times.figure(c.PeakTime),
	}
	for _, accuracy := range c.Accuracy {
		curve.Accuracy = append(curve.Accuracy, shares.figure(accuracy))
	}
	for i, picture := range c.Pictures {
		curve.Solutions = append(curve.Solutions, Solution{picture, statistics.Defined(times.shown(c.Solved[i]))})
	}
	return curve
}
