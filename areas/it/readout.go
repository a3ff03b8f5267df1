package it

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
	"github.com/ventral-sim/ventral/areas/param"
)

// readout declares the category of decoded bits, and scores them. Equations are those of Sorooshyari et al.
type readout struct {
	Weights    []float64  `key:"weights" min:"-1e9" max:"1e9" doc:"The weight of each bit in the sum that gives an object's category (w in eq. 9). By default all are 1."`
	Categories [][]string `key:"categories" binds:"true" doc:"In place of weights: the labels of category 1, of 2, and so on. Phases that learn then train w, and its output is rounded."`
	Tolerance  float64    `key:"tolerance" default:"1" min:"0" doc:"How far the decoded category may lie from the true one and still count as right in the measure accr (c₁ in eq. 20)."`

	Declared areas.Measure `measure:"category" doc:"The category of the object decided on, which is a weighted sum of its bits (eq. 9)."`
	BCR      areas.Measure `measure:"bcr" doc:"The share of bits decoded rightly (eq. 17). Empty if there was no path."`
	SCR      areas.Measure `measure:"scr" doc:"1 if every bit of the object was decoded rightly, and otherwise 0 (eq. 18)."`
	CCR      areas.Measure `measure:"ccr" doc:"1 if the decoded bits have the same category as the true bits, and otherwise 0 (eq. 19)."`
	ACCR     areas.Measure `measure:"accr" doc:"1 if the decoded category is within tolerance of the true category, and otherwise 0 (eq. 20)."`

	Training areas.Learned[training] `state:"readout"`
}

// training is the percepts studied, with their categories.
type training struct {
	Examples []example `json:"examples"`
	weights  []float64
}

type example struct {
	Bits     string `json:"bits"`
	Category int    `json:"category"`
}

func (r *readout) checkCategories() error {
	if r.Weights != nil && r.Categories != nil {
		return param.Errorf("categories", "weights are given or trained; keep one of weights and categories")
	}
	if labels := slices.Sorted(slices.Values(slices.Concat(r.Categories...))); len(labels) != len(slices.Compact(labels)) {
		return param.Errorf("categories", "a label is listed twice; give each one category")
	}
	return nil
}

// categorise is eq. 9, f = wᵀb. Nothing is known while the weights are still to be trained.
func (r *readout) categorise(bits areas.Bits) (f float64, known bool, err error) {
	weights, key := r.Weights, "weights"
	if r.Categories != nil {
		weights = r.Training.Get().weights
		key = "categories"
		if weights == nil {
			return 0, false, nil
		}
	}
	if weights == nil {
		ones := 0
		for _, bit := range bits {
			ones += int(bit)
		}
		return float64(ones), true, nil
	}
	if len(weights) != len(bits) {
		return 0, false, param.Errorf(key, "there are %d weights for an object of %d bits; make the two equal", len(weights), len(bits))
	}
	for i, bit := range bits {
		f += float64(weights[i] * float64(bit))
	}
	if r.Categories != nil {
		f = math.Round(f)
	}
	return f, true, nil
}

// rate sets one trial's terms of eq. 17 to 20. Decoded is nil if there was no path.
func (r *readout) rate(decoded, truth areas.Bits) error {
	const rounding = 1e-9
	want, known, err := r.categorise(truth)
	if err != nil {
		return err
	}
	apart := math.Inf(1)
	r.SCR.Set(indicator(slices.Equal(decoded, truth)))
	if decoded != nil {
		r.BCR.Set(float64(len(truth)-hamming(decoded, truth)) / float64(len(truth)))
		got, _, _ := r.categorise(decoded) // As long as the truth, so it cannot fail.
		apart = math.Abs(got - want)
	}
	if known {
		r.CCR.Set(indicator(apart <= rounding))
		r.ACCR.Set(indicator(apart <= r.Tolerance+rounding))
	}
	return nil
}

// hamming is eq. 7.
func hamming(a, b areas.Bits) (distance int) {
	for i := range a {
		distance += int(a[i] ^ b[i])
	}
	return distance
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (r *readout) study(label string, bits areas.Bits) error {
	if r.Categories == nil || label == "" {
		return nil
	}
	t, category := r.Training.Get(), slices.IndexFunc(r.Categories, func(labels []string) bool { return slices.Contains(labels, label) })
	if category < 0 {
		return param.Errorf("categories", "the label %q is studied but has no category; add it to one", label)
	}
	if len(t.Examples) > 0 && len(t.Examples[0].Bits) != len(bits) {
		return param.Errorf("categories", "objects of %d and of %d bits are studied; train on one length", len(t.Examples[0].Bits), len(bits))
	}
	t.Examples = append(t.Examples, example{bits.Text(), category + 1})
	return nil
}

// Consolidate trains w: the shortest vector that fits the examples' categories with the least squared error.
func (r *readout) Consolidate() error {
	t := r.Training.Get()
	if len(t.Examples) == 0 {
		return nil
	}
	length := len(t.Examples[0].Bits)
	var seen, categories []float64
	for _, e := range t.Examples {
		bits := coding.ParseBits(e.Bits, nil)
		if bits == nil || len(bits) != length {
			return errors.New("the readout's examples are not strings of bits of one length")
		}
		for _, bit := range bits {
			seen = append(seen, float64(bit))
		}
		categories = append(categories, float64(e.Category))
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(len(categories), length, seen), mat.SVDThin) {
		return errors.New("the readout's weights could not be fitted")
	}
	t.weights = make([]float64, length)
	if rank := svd.Rank(1e-10); rank > 0 {
		svd.SolveVecTo(mat.NewVecDense(length, t.weights), mat.NewVecDense(len(categories), categories), rank)
	}
	return nil
}
