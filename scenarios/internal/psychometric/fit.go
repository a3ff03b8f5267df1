package psychometric

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Level is the trials at one value. Their counts may be weighted.
type Level struct{ X, Trials, Right float64 }

// Model is what a fit is given. The lapse rate is fitted if it is nil.
type Model struct {
	Shape Shape
	Guess float64
	Lapse *float64
}

// mostLapse is the share of the range above guessing that lapses may take. It is far above people's, since a model may
// fail on many pictures however clear they are.
const mostLapse = 0.75

// steepest bounds the change in z over the range tested, where the data are a perfect step.
const steepest = 200

// Fit finds the most likely function. The levels rise, and at least two have a finite place on the shape's scale.
func (m Model) Fit(levels []Level) Function {
	low, high := m.span(levels)
	var best Function
	bestLikelihood := math.Inf(-1)
	for _, place := range []float64{0.1, 0.3, 0.5, 0.7, 0.9} {
		for _, steepness := range []float64{-20, -4, 4, 20} {
			f := m.Refit(Function{m.Shape, low + place*(high-low), steepness / (high - low), m.Guess, 0.02}, levels)
			if likelihood := f.LogLikelihood(levels); likelihood > bestLikelihood {
				best, bestLikelihood = f, likelihood
			}
		}
	}
	return best
}

func (m Model) span(levels []Level) (low, high float64) {
	if math.IsInf(m.Shape.Scale(levels[0].X), 0) {
		levels = levels[1:]
	}
	return m.Shape.Scale(levels[0].X), m.Shape.Scale(levels[len(levels)-1].X)
}

// Refit climbs to the nearest maximum by Fisher scoring, and damps the steps until they gain.
func (m Model) Refit(f Function, levels []Level) Function {
	const mostSteps, mostDamping, leastGain = 200, 1e9, 1e-11
	if m.Lapse != nil {
		f.Lapse = *m.Lapse
	}
	likelihood, damping := f.LogLikelihood(levels), 1e-3
	for step := 0; step < mostSteps && damping < mostDamping; step++ {
		next := m.step(f, levels, damping)
		gain := next.LogLikelihood(levels) - likelihood
		if math.IsNaN(gain) || gain < 0 {
			damping *= 10
			continue
		}
		f = next
		likelihood += gain
		damping /= 10
		if gain <= leastGain*math.Abs(likelihood) {
			break
		}
	}
	return f
}

// The parameters that are fitted.
const (
	centre = iota
	slope
	lapse
	parameters
)

func (m Model) step(f Function, levels []Level, damping float64) Function {
	low, high := m.span(levels)
	values := [parameters]float64{f.Centre, f.Slope, f.Lapse}
	least := [parameters]float64{low - 2*(high-low), -steepest / (high - low), 0}
	most := [parameters]float64{high + 2*(high-low), steepest / (high - low), mostLapse * (1 - f.Guess)}
	if m.Lapse != nil {
		least[lapse], most[lapse] = *m.Lapse, *m.Lapse
	}
	score, information := f.score(levels)
	for i, value := range values {
		pressed := value <= least[i] && score.AtVec(i) <= 0 || value >= most[i] && score.AtVec(i) >= 0
		if pressed || information.At(i, i) == 0 { // It stays, and must not steer the others.
			score.SetVec(i, 0)
			for j := range values {
				information.SetSym(i, j, 0)
			}
			information.SetSym(i, i, 1)
		}
		information.SetSym(i, i, information.At(i, i)*(1+damping))
	}
	var factors mat.Cholesky
	change := mat.NewVecDense(parameters, nil)
	if !factors.Factorize(information) {
		f.Centre = math.NaN()
		return f
	}
	_ = factors.SolveVecTo(change, score) // A poor condition only makes a poor step, which is then refused.
	for i := range values {
		values[i] = min(max(values[i]+change.AtVec(i), least[i]), most[i])
	}
	return Function{f.Shape, values[centre], values[slope], f.Guess, values[lapse]}
}

// score is the gradient of the log likelihood, with Fisher's information.
func (f Function) score(levels []Level) (*mat.VecDense, *mat.SymDense) {
	score, information := make([]float64, parameters), make([]float64, parameters*parameters)
	height := 1 - f.Guess - f.Lapse
	for _, level := range levels {
		offset := f.Shape.Scale(level.X) - f.Centre
		rise, density := f.Shape.sigmoid(f.Slope * offset)
		derivatives := [parameters]float64{lapse: -rise}
		if !math.IsInf(offset, 0) {
			derivatives[centre] = -height * density * f.Slope
			derivatives[slope] = height * density * offset
		}
		p := possible(f.Guess + height*rise)
		for i, d := range derivatives {
			score[i] += d * (level.Right - level.Trials*p) / (p * (1 - p))
			for j, other := range derivatives {
				information[i*parameters+j] += d * other * level.Trials / (p * (1 - p))
			}
		}
	}
	return mat.NewVecDense(parameters, score), mat.NewSymDense(parameters, information)
}

// possible keeps a probability off 0 and 1, where one trial would make the likelihood 0.
func possible(p float64) float64 { return min(max(p, 1e-10), 1-1e-10) }

// LogLikelihood is binomial, without its constant.
func (f Function) LogLikelihood(levels []Level) (sum float64) {
	for _, level := range levels {
		p := possible(f.Accuracy(level.X))
		sum += level.Right*math.Log(p) + (level.Trials-level.Right)*math.Log1p(-p)
	}
	return sum
}
