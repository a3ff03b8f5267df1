package scoring

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

// matrices are measured dissimilarities. Each subject has the standardised ranks of its upper triangle, row by row.
type matrices struct {
	name     string
	pictures int
	subjects [][]float64
	// mean is that of the subjects, so that its dot product with standardised ranks is the mean of their ρ.
	mean []float64
	// asymmetric says that some lower triangle is filled, and differs from the upper.
	asymmetric bool
}

const fewestPictures = 4

// layoutOf reads a shape as square matrices, or else as upper triangles as SciPy's pdist gives them, alone or by subject.
// It has 0 pictures if it is neither.
func layoutOf(shape []int) (pictures int, square bool) {
	dimensions, last := len(shape), shape[len(shape)-1]
	if dimensions > 1 && shape[dimensions-2] == last {
		if dimensions > 3 {
			return 0, false
		}
		return last, true
	}
	pictures = int(math.Round((1 + math.Sqrt(1+8*float64(last))) / 2))
	if isTriangle := pictures*(pictures-1)/2 == last; !isTriangle || dimensions > 2 {
		return 0, false
	}
	return pictures, false
}

func newMatrices(a table.Array, path string) (*matrices, error) {
	pictures, square := layoutOf(a.Shape)
	if pictures < fewestPictures {
		return nil, blame.Input("%s has the shape %v; save pictures × pictures, or subjects × pictures × pictures, for four pictures or more", path, a.Shape)
	}
	m := &matrices{name: filepath.Base(path), pictures: pictures}
	size := pictures * (pictures - 1) / 2
	if square {
		size = pictures * pictures
	}
	for own := range slices.Chunk(a.Values, size) {
		if err := m.addSubject(own, square); err != nil {
			return nil, blame.Input("%s %v", path, err)
		}
	}
	m.mean = make([]float64, len(m.subjects[0]))
	for _, own := range m.subjects {
		floats.AddScaled(m.mean, 1/float64(len(m.subjects)), own)
	}
	return m, nil
}

func (m *matrices) addSubject(values []float64, square bool) error {
	upper := values
	if square {
		upper = upperTriangle(values, m.pictures)
		diagonal, greatest := values[0], floats.Max(upper)
		isFilled := greatest > 0 // An empty triangle equals its diagonal too.
		if diagonal > greatest || diagonal == greatest && isFilled {
			return errors.New("is greatest on its diagonal, as similarities are; save dissimilarities, such as 1 − r")
		}
		m.asymmetric = m.asymmetric || isAsymmetric(values, m.pictures)
	}
	if slices.ContainsFunc(upper, func(x float64) bool { return statistics.Defined(x) == nil }) {
		return fmt.Errorf("lacks a number in the upper triangle of matrix %d; fill it, or leave those pictures out of it and of the set", len(m.subjects))
	}
	ranked := statistics.Ranks(upper)
	if !statistics.Standardise(ranked) {
		return fmt.Errorf("has equal values all over the upper triangle of matrix %d; fill that triangle", len(m.subjects))
	}
	m.subjects = append(m.subjects, ranked)
	return nil
}

func upperTriangle(square []float64, side int) (upper []float64) {
	for row := range side {
		upper = append(upper, square[row*side+row+1:(row+1)*side]...)
	}
	return upper
}

func isAsymmetric(square []float64, side int) bool {
	const rounding = 1e-4
	for row := range side {
		for column := range row {
			lower, upper := square[row*side+column], square[column*side+row]
			if lower != 0 && math.Abs(lower-upper) > rounding*math.Abs(upper) {
				return true
			}
		}
	}
	return false
}

// ceiling correlates each subject with the mean of the others' ranks, and with that of all.
func (m *matrices) ceiling() *[2]float64 {
	if len(m.subjects) == 1 {
		return nil
	}
	var bounds [2]float64
	share := 1 / float64(len(m.subjects))
	for _, own := range m.subjects {
		for i, mean := range [][]float64{floats.AddScaledTo(make([]float64, len(own)), m.mean, -share, own), m.mean} {
			ranked := statistics.Ranks(mean)
			statistics.Standardise(ranked)
			bounds[i] += share * floats.Dot(own, ranked)
		}
	}
	return &bounds
}

// dissimilarities is 1 − r for each pair of patterns, which it changes. A pattern that is flat has r = 0 with all.
func dissimilarities(patterns [][]float64) (upper []float64) {
	for _, pattern := range patterns {
		statistics.Standardise(pattern)
	}
	for i, pattern := range patterns {
		for _, other := range patterns[i+1:] {
			upper = append(upper, math.Round((1-floats.Dot(pattern, other))*1e12)/1e12) // So that rounding ranks no equals.
		}
	}
	return upper
}

// score has the mean of the subjects' ρ for each of a model's matrices. A replicate weighs a pair by both its pictures.
func (m *matrices) score(pictures *statistics.Sample, models ...[]float64) []statistics.Resampled {
	ranked := make([][]float64, len(models))
	for i, model := range models {
		ranked[i] = statistics.Ranks(model)
		if !statistics.Standardise(ranked[i]) {
			ranked[i] = nil
		}
	}
	squares := make([][]float64, len(models))
	for i, model := range ranked {
		squares[i] = floats.MulTo(make([]float64, len(model)), model, model)
	}
	length := floats.Norm(m.mean, 2)
	return resample(pictures, func(byPicture []float64) []float64 {
		byPair := make([]float64, 0, len(m.mean))
		for i, weight := range byPicture {
			for _, other := range byPicture[i+1:] {
				byPair = append(byPair, weight*other)
			}
		}
		weighted := floats.MulTo(make([]float64, len(byPair)), byPair, m.mean)
		shared := statistics.Moments{Weight: floats.Sum(byPair), Y: floats.Sum(weighted), YY: floats.Dot(weighted, m.mean)}
		scores := slices.Repeat([]float64{math.NaN()}, len(ranked))
		for i, model := range ranked {
			if model != nil {
				shared.X = floats.Dot(byPair, model)
				shared.XX = floats.Dot(byPair, squares[i])
				shared.XY = floats.Dot(weighted, model)
				scores[i] = length * statistics.Pairs{shared}.Correlation()
			}
		}
		return scores
	})
}
