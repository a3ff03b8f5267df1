package scoring

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/cmd/internal/bootstrap"
	"github.com/ventral-sim/ventral/cmd/internal/trials"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Geometry names measured dissimilarities, and the signal to set beside them.
type Geometry struct {
	File, Signal string
	// Window is 0 for one bin.
	Window engine.Time
}

// Geometry scores each group whose set has as many pictures as the matrices.
func (r Run) Geometry(o Geometry) (*Result, error) {
	array, err := r.Array(o.Signal)
	if err != nil {
		return nil, err
	}
	window, badWindow := trials.BinsIn(o.Window, array)
	measured, unread := readMatrices(o.File)
	groups, noTrials := trials.Read(r.Folder, r.Phase)
	if err := cmp.Or(badWindow, unread, noTrials); err != nil {
		return nil, err
	}
	result := r.newResult(o.File)
	result.Signal, result.Window = o.Signal, o.Window
	result.Subjects, result.Pictures = len(measured.subjects), measured.pictures
	result.Notes.NoteFolds(r.Folder, o.Signal)
	if measured.asymmetric {
		result.Notes.Add("%s is not symmetric. Only its upper triangle is scored.", result.Data)
	}
	ceiling := measured.ceiling()
	err = trials.EachRecording(r.Folder, array, r.tests(groups), func(recording *trials.Recording) error {
		s, err := r.scoreRecording(result, measured, recording, array, window)
		if s != nil {
			s.Ceiling = ceiling
			result.add(s)
		}
		return err
	})
	if err == nil && len(result.Scores) == 0 {
		err = trials.Refuse("%s", cmp.Or(strings.Join(result.Notes, "\n"), o.Signal+" was recorded in no phase that tests; record it in one, or give --phase"))
	}
	r.compare(result.Scores)
	return result, err
}

func readMatrices(path string) (*matrices, error) {
	file, err := readFile(path)
	if err != nil {
		return nil, err
	}
	a, err := table.ReadArray(file)
	if err != nil {
		return nil, trials.Refuse("%s: %v", path, err)
	}
	return newMatrices(a, path)
}

// scoreRecording is nil, with a note, if the group's pictures are not those of the matrices.
func (r Run) scoreRecording(result *Result, measured *matrices, recording *trials.Recording, array results.Array, window int) (*Score, error) {
	phase := phaseIn(r.planOf(recording.Where)[0], recording.Phase)
	if len(phase.Set()) != measured.pictures {
		result.Notes.Add("%s has %d pictures, but the set %s of the phase %s has %d. Show exactly its pictures, from a list in its order.",
			result.Data, measured.pictures, *phase.Phase.Show, recording.Phase, len(phase.Set()))
		return nil, nil
	}
	repeats := map[string][]int{}
	for trial, t := range recording.Trials {
		repeats[t.Stimulus] = append(repeats[t.Stimulus], trial)
	}
	var names []string
	for _, s := range phase.Set() {
		names = append(names, s.Name)
		if repeats[s.Name] == nil {
			result.Notes.Add("%s was not recorded for %s in the phase %s. Show and record every picture of the set.", array.Signal, s.Name, recording.Phase)
			return nil, nil
		}
	}
	// A correlation does not mind a pattern's scale, so the sum over a picture's repeats serves as their mean.
	over := func(last, bins int) []float64 {
		patterns, one := make([][]float64, len(names)), make([]float64, recording.Units)
		for i, name := range names {
			patterns[i] = make([]float64, recording.Units)
			for _, trial := range repeats[name] {
				recording.Sum(one, trial, last, bins)
				floats.Add(patterns[i], one)
			}
		}
		return dissimilarities(patterns)
	}
	pixels, err := pixelsOf(phase.Set())
	if err != nil {
		return nil, err
	}
	models := [][]float64{over(recording.Bins-1, recording.Bins), pixelDissimilarities(pixels)}
	for bin := range recording.Bins {
		models = append(models, over(bin, window))
	}
	figures := measured.score(bootstrap.NewWeights(names), models...)
	s := &Score{Where: recording.Where, Measure: "rdm_spearman", Figure: figures[0], Pixels: figures[1]}
	for bin, figure := range figures[2:] {
		s.OverTime = append(s.OverTime, Moment{Ms: (engine.Time(bin+1) * array.Bin).Milliseconds(), Figure: figure})
	}
	return s, nil
}

// pixelDissimilarities are all equal for strings of bits that differ in length, which have no baseline.
func pixelDissimilarities(pixels [][]float64) []float64 {
	if slices.ContainsFunc(pixels, func(own []float64) bool { return len(own) != len(pixels[0]) || len(own) == 0 }) {
		return make([]float64, len(pixels)*(len(pixels)-1)/2)
	}
	return dissimilarities(pixels)
}
