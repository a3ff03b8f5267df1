// Package psychometric fits accuracy as a function of some strength of the stimulus, by maximum likelihood.
package psychometric

import "math"

// Shape is the sigmoid of a function.
type Shape string

// The shapes.
const (
	Weibull  Shape = "weibull"
	Logistic Shape = "logistic"
)

// Function is guess + (1 − guess − lapse)·F(z), where z = Slope·(u − Centre). For Weibull, u is ln x and F(z) is
// 1 − exp(−exp z). For Logistic, u is x and F(z) is 1/(1 + exp(−z)). It falls with x if Slope is negative.
type Function struct {
	Shape         Shape
	Centre, Slope float64
	Guess, Lapse  float64
}

// Scale turns x into u.
func (s Shape) Scale(x float64) float64 {
	if s == Weibull {
		return math.Log(x)
	}
	return x
}

// Unscale turns u into x.
func (s Shape) Unscale(u float64) float64 {
	if s == Weibull {
		return math.Exp(u)
	}
	return u
}

// sigmoid is F(z) and its derivative.
func (s Shape) sigmoid(z float64) (f, density float64) {
	if s == Weibull {
		rate := math.Exp(min(z, 100))
		return -math.Expm1(-rate), rate * math.Exp(-rate)
	}
	f = 1 / (1 + math.Exp(-z))
	return f, f * (1 - f)
}

func (s Shape) inverse(f float64) (z float64) {
	if s == Weibull {
		return math.Log(-math.Log1p(-f))
	}
	return math.Log(f / (1 - f))
}

// Accuracy is the function's value at x.
func (f Function) Accuracy(x float64) float64 {
	rise, _ := f.Shape.sigmoid(f.Slope * (f.Shape.Scale(x) - f.Centre))
	return f.Guess + (1-f.Guess-f.Lapse)*rise
}

// Halfway is the accuracy midway between the function's floor and its ceiling.
func (f Function) Halfway() float64 { return (f.Guess + 1 - f.Lapse) / 2 }

// Threshold is the x at which the function has an accuracy. Beyond the floor or the ceiling, it is that end of the scale.
func (f Function) Threshold(accuracy float64) float64 {
	rise := min(max((accuracy-f.Guess)/(1-f.Guess-f.Lapse), 0), 1)
	return f.Shape.Unscale(f.Centre + f.Shape.inverse(rise)/f.Slope)
}
