package neurons

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/engine"
)

// Classifier is a unit for each label, which weighs a pattern of activity.
type Classifier struct {
	mean    []float64
	weights [][]float64
}

// TrainClassifier replays the patterns, which it changes, twenty times in a fixed random order. From W = 0, each one
// makes W += 2·(onehot − softmax(Wx))·xᵀ. Labels count from 0.
func TrainClassifier(patterns [][]float64, labels []int) *Classifier {
	const replays, rate = 20, 2
	c := &Classifier{mean: make([]float64, len(patterns[0])), weights: make([][]float64, slices.Max(labels)+1)}
	for label := range c.weights {
		c.weights[label] = make([]float64, len(c.mean))
	}
	for _, x := range patterns {
		ToUnitLength(x)
		floats.AddScaled(c.mean, 1/float64(len(patterns)), x)
	}
	for _, x := range patterns {
		c.centre(x)
	}
	random, logs := engine.Seed(0).For("replay").Rand(), make([]float64, len(c.weights))
	for range replays {
		for _, i := range random.Perm(len(patterns)) {
			c.logSoftmax(patterns[i], logs)
			for label, log := range logs {
				miss := -math.Exp(log)
				if label == labels[i] {
					miss++
				}
				floats.AddScaled(c.weights[label], rate*miss, patterns[i])
			}
		}
	}
	return c
}

// ToUnitLength leaves a pattern of zeros as it is.
func ToUnitLength(x []float64) {
	if squares := floats.Dot(x, x); squares > 0 {
		floats.Scale(1/math.Sqrt(squares), x)
	}
}

func (c *Classifier) centre(x []float64) {
	floats.Sub(x, c.mean)
	ToUnitLength(x)
}

func (c *Classifier) logSoftmax(x, logs []float64) {
	for label, weights := range c.weights {
		logs[label] = floats.Dot(weights, x)
	}
	floats.AddConst(-floats.LogSumExp(logs), logs)
}

// Inputs is the length of its patterns.
func (c *Classifier) Inputs() int { return len(c.mean) }

// LogProbabilities sets each label's for a pattern, which it changes.
func (c *Classifier) LogProbabilities(x, logs []float64) {
	ToUnitLength(x)
	c.centre(x)
	c.logSoftmax(x, logs)
}
