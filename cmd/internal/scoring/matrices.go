package scoring

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/cmd/internal/bootstrap"
	"github.com/ventral-sim/ventral/cmd/internal/trials"
)

// matrices are measured dissimilarities. Each subject has the standardised ranks of its upper triangle, row by row.
type matrices struct {
	pictures int
	subjects [][]float64
	// mean is that of the subjects, so that its dot product with standardised ranks is the mean of their ρ.
	mean []float64
	// asymmetric says that some lower triangle is filled, and differs from the upper.
	asymmetric bool
}

// newMatrices takes square matrices, or upper triangles as SciPy's pdist gives them, alone or by subject.
func newMatrices(a table.Array, path string) (*matrices, error) {
	last := a.Shape[len(a.Shape)-1]
	square := len(a.Shape) > 1 && a.Shape[len(a.Shape)-2] == last
	m := &matrices{pictures: last}
	size := last * last
	if !square {
		m.pictures = int(math.Round((1 + math.Sqrt(1+8*float64(last))) / 2))
		size = last
	}
	if m.pictures < 4 || len(a.Shape) > 3 || !square && (len(a.Shape) > 2 || m.pictures*(m.pictures-1)/2 != last) {
		return nil, trials.Refuse("%s has the shape %v; save pictures × pictures, or subjects × pictures × pictures, for four pictures or more", path, a.Shape)
	}
	for own := range slices.Chunk(a.Values, size) {
		if square {
			upper := upperTriangle(own, last)
			if own[0] > floats.Max(upper) || own[0] > 0 && own[0] == floats.Max(upper) {
				return nil, trials.Refuse("%s is greatest on its diagonal, as similarities are; save dissimilarities, such as 1 − r", path)
			}
			m.asymmetric = m.asymmetric || isAsymmetric(own, last)
			own = upper
		}
		if (table.Array{Shape: []int{1}, Values: own}).CheckFinite() != nil {
			return nil, trials.Refuse("%s lacks a number in the upper triangle of matrix %d; fill it, or leave those pictures out of it and of the set", path, len(m.subjects))
		}
		own = ranks(own)
		if !standardise(own) {
			return nil, trials.Refuse("%s has equal values all over the upper triangle of matrix %d; fill that triangle", path, len(m.subjects))
		}
		m.subjects = append(m.subjects, own)
	}
	m.mean = make([]float64, len(m.subjects[0]))
	for _, own := range m.subjects {
		floats.AddScaled(m.mean, 1/float64(len(m.subjects)), own)
	}
	return m, nil
}

func upperTriangle(square []float64, side int) (upper []float64) {
	for row := range side {
		upper = append(upper, square[row*side+row+1:(row+1)*side]...)
	}
	return upper
}

func isAsymmetric(square []float64, side int) bool {
	for i, lower := range square {
		upper := square[i%side*side+i/side]
		if i/side > i%side && lower != 0 && math.Abs(lower-upper) > 1e-4*math.Abs(upper) {
			return true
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
			ranked := ranks(mean)
			standardise(ranked)
			bounds[i] += share * floats.Dot(own, ranked)
		}
	}
	return &bounds
}

// dissimilarities is 1 − r for each pair of patterns, which it changes. A pattern that is flat has r = 0 with all.
func dissimilarities(patterns [][]float64) (upper []float64) {
	for _, pattern := range patterns {
		standardise(pattern)
	}
	for i, pattern := range patterns {
		for _, other := range patterns[i+1:] {
			upper = append(upper, math.Round((1-floats.Dot(pattern, other))*1e12)/1e12) // So that rounding ranks no equals.
		}
	}
	return upper
}

// score has the mean of the subjects' ρ for each of a model's matrices. A replicate weighs a pair by both its pictures.
func (m *matrices) score(weights bootstrap.Weights, models ...[]float64) []bootstrap.Figure {
	ranked := make([][]float64, len(models))
	for i, model := range models {
		ranked[i] = ranks(model)
		if !standardise(ranked[i]) {
			ranked[i] = nil
		}
	}
	squares := make([][]float64, len(models))
	for i, model := range ranked {
		squares[i] = floats.MulTo(make([]float64, len(model)), model, model)
	}
	length := floats.Norm(m.mean, 2)
	return weights.Figures(func(byPicture []float64) []float64 {
		byPair := make([]float64, 0, len(m.mean))
		for i, weight := range byPicture {
			for _, other := range byPicture[i+1:] {
				byPair = append(byPair, weight*other)
			}
		}
		weighted := floats.MulTo(make([]float64, len(byPair)), byPair, m.mean)
		shared := moments{weight: floats.Sum(byPair), y: floats.Sum(weighted), yy: floats.Dot(weighted, m.mean)}
		scores := slices.Repeat([]float64{math.NaN()}, len(ranked))
		for i, model := range ranked {
			if model != nil {
				shared.x = floats.Dot(byPair, model)
				shared.xx = floats.Dot(byPair, squares[i])
				shared.xy = floats.Dot(weighted, model)
				scores[i] = length * pairs{shared}.correlation()
			}
		}
		return scores
	})
}
