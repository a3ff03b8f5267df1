package scoring

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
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
	result := &Result{Subjects: len(measured.subjects), Pictures: measured.pictures, Bin: array.Bin}
	result.Notes.NoteFolds(r.Folder, o.Signal)
	if measured.asymmetric {
		result.Notes.Add("%s is not symmetric. Only its upper triangle is scored.", measured.name)
	}
	ceiling := measured.ceiling()
	err = trials.EachRecording(r.Folder, array, r.tests(groups), func(recording *trials.Recording) error {
		s, err := r.scoreRecording(result, measured, recording, array, window)
		if s != nil {
			s.Ceiling = ceiling
			result.add(*s)
		}
		return err
	})
	if err == nil && len(result.Scores) == 0 {
		err = blame.Input("%s", cmp.Or(strings.Join(result.Notes, "\n"), o.Signal+" was recorded in no phase that tests; record it in one, or name the phase to score"))
	}
	return result, err
}

func readMatrices(path string) (*matrices, error) {
	file, err := readFile(path)
	if err != nil {
		return nil, err
	}
	a, err := table.ReadArray(file)
	if err != nil {
		return nil, blame.Input("%s: %v", path, err)
	}
	return newMatrices(a, path)
}

// scoreRecording is nil, with a note, if the group's pictures are not those of the matrices.
func (r Run) scoreRecording(result *Result, measured *matrices, recording *trials.Recording, array results.Array, window int) (*Score, error) {
	phase := phaseIn(r.planOf(recording.Where)[0], recording.Phase)
	if len(phase.Set()) != measured.pictures {
		result.Notes.Add("%s has %d pictures, but the set %s of the phase %s has %d. Show exactly its pictures, from a list in its order.",
			measured.name, measured.pictures, *phase.Phase.Show, recording.Phase, len(phase.Set()))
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
		patterns := make([][]float64, len(names))
		for i, name := range names {
			patterns[i] = make([]float64, recording.Units)
			for _, trial := range repeats[name] {
				recording.AddPattern(patterns[i], trial, last, bins)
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
	figures := measured.score(statistics.SampleOf(names), models...)
	return &Score{Where: recording.Where, Measure: "rdm_spearman", Model: figures[0], Pixels: figures[1], OverTime: figures[2:]}, nil
}

// pixelDissimilarities are all equal for strings of bits that differ in length, which have no baseline.
func pixelDissimilarities(pixels [][]float64) []float64 {
	if slices.ContainsFunc(pixels, func(own []float64) bool { return len(own) != len(pixels[0]) || len(own) == 0 }) {
		return make([]float64, len(pixels)*(len(pixels)-1)/2)
	}
	return dissimilarities(pixels)
}
