package trials

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Recording is the trials of a group that have activity, and that activity.
type Recording struct {
	*Group
	Units, Bins int
	// rows has, for each trial, each bin's units in turn.
	rows [][]float32
}

// Patterns has each trial's activity, summed over so many bins, up to and with the last.
func (r *Recording) Patterns(last, bins int) [][]float64 {
	patterns := make([][]float64, len(r.rows))
	for trial := range patterns {
		patterns[trial] = make([]float64, r.Units)
		r.AddPattern(patterns[trial], trial, last, bins)
	}
	return patterns
}

// AddPattern adds that of one trial to a sum.
func (r *Recording) AddPattern(sum []float64, trial, last, bins int) {
	for bin := max(0, last-bins+1); bin <= last; bin++ {
		for unit, value := range r.rows[trial][bin*r.Units:][:r.Units] {
			sum[unit] += float64(value)
		}
	}
}

// NoteFolds warns that a cross-validated run has no one set of units.
func (n *Notes) NoteFolds(folder *results.Folder, signal string) {
	if slices.Contains(folder.Details, results.FoldColumn) {
		n.Add("Each fold of this run learned anew. If the units of %s are learned, they differ between folds, and these figures are too low. Use a run without folds.", signal)
	}
}

// BinsIn is how many bins a window takes. A window of 0 is one bin.
func BinsIn(window engine.Time, a results.Array) (int, error) {
	if window < 0 || window%a.Bin != 0 {
		return 0, param.Errorf("window", "%s is no whole number of the bins of %s; write a multiple of %s", window, a.Signal, a.Bin)
	}
	return int(max(1, window/a.Bin)), nil
}

// EachRecording holds a group's activity only until its last trial has been visited. Where onsets move, each trial's
// bins count from the one nearest its onset, and it goes on as it ended to make up their number.
func EachRecording(folder *results.Folder, a results.Array, groups []*Group, visit func(*Recording) error) error {
	type place struct {
		group *Group
		trial *Trial
	}
	places := map[int]place{}
	for _, g := range groups {
		for i := range g.Trials {
			places[g.Trials[i].Number] = place{g, &g.Trials[i]}
		}
	}
	var open []*Recording
	visitThoseBefore := func(trial int) (err error) {
		for len(open) > 0 && err == nil && places[open[0].Trials[0].Number].group.last() < trial {
			err = visit(open[0])
			open[0].rows = nil
			open = open[1:]
		}
		return err
	}
	byGroup := map[*Group]*Recording{}
	err := folder.VisitActivity(a, func(trial int, row results.Activity) error {
		p, wanted := places[trial]
		if !wanted || row.Units == 0 {
			return nil
		}
		if byGroup[p.group] == nil {
			byGroup[p.group] = &Recording{Group: &Group{Where: p.group.Where}, Units: row.Units, Bins: row.Bins}
			open = append(open, byGroup[p.group])
		}
		byGroup[p.group].add(*p.trial, row, a)
		return visitThoseBefore(trial)
	})
	if err != nil {
		return err
	}
	return visitThoseBefore(math.MaxInt)
}

func (g *Group) last() int { return g.Trials[len(g.Trials)-1].Number }

func (r *Recording) add(t Trial, row results.Activity, a results.Array) {
	first, bins := int((t.Onset+a.Bin/2)/a.Bin), row.Bins
	if a.Counts {
		bins -= first
	}
	byBin := make([]float32, len(row.Values))
	for unit := range row.Units {
		for bin := range bins {
			byBin[bin*row.Units+unit] = row.Values[unit*row.Bins+min(first+bin, row.Bins-1)]
		}
	}
	r.Trials = append(r.Trials, t)
	r.rows = append(r.rows, byBin)
}
