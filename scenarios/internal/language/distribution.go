package language

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/areas/param"
)

// Distribution says how a variable gets its value in each trial.
type Distribution struct {
	Uniform     []Quantity `key:"uniform" doc:"The two ends of a range."`
	Normal      []Quantity `key:"normal" doc:"A mean and a standard deviation."`
	Exponential *Quantity  `key:"exponential" doc:"The mean of an exponential wait, which is added to min."`
	Choice      []string   `key:"choice" doc:"Values that are equally likely."`
	Staircase   *Staircase `key:"staircase" doc:"An up–down staircase."`
	Min         *Quantity  `key:"min" doc:"A value below this is drawn again, and a staircase stops here."`
	Max         *Quantity  `key:"max" doc:"A value above this is drawn again, and a staircase stops here."`
}

// Staircase makes a trial harder after some right answers in a row, and easier after a wrong one.
type Staircase struct {
	Start  Quantity  `key:"start" doc:"The first value."`
	Step   *Quantity `key:"step" doc:"What each step adds or takes away."`
	Factor *float64  `key:"factor" min:"1.000001" doc:"In place of step: what each step multiplies or divides by."`
	Down   int       `key:"down" default:"2" min:"1" max:"20" doc:"Right answers in a row that make it harder. It settles at 50% right for 1, 70.7% for 2, and 79.4% for 3."`
	Harder string    `key:"harder" default:"lower" oneof:"lower higher" doc:"Which values are harder."`
}

// Accuracy is where it settles: where Down right answers in a row are as likely as not (Levitt 1971).
func (s *Staircase) Accuracy() float64 { return math.Pow(0.5, 1/float64(s.Down)) }

func (d *Distribution) quantities() []Quantity {
	all := slices.Concat(d.Uniform, d.Normal)
	optional := []*Quantity{d.Exponential, d.Min, d.Max}
	if d.Staircase != nil {
		optional = append(optional, &d.Staircase.Start, d.Staircase.Step)
	}
	for _, q := range optional {
		if q != nil {
			all = append(all, *q)
		}
	}
	return all
}

// Unit is that of all its values.
func (d *Distribution) Unit() string {
	if d.Choice != nil {
		return ""
	}
	return d.quantities()[0].Unit
}

// Check implements param.Checker.
func (d *Distribution) Check() error {
	kinds := slices.DeleteFunc([]bool{d.Uniform != nil, d.Normal != nil, d.Exponential != nil, len(d.Choice) > 0, d.Staircase != nil}, func(given bool) bool { return !given })
	switch {
	case len(kinds) != 1 || d.Choice != nil && len(d.Choice) == 0:
		return param.Errorf("", "give one of uniform, normal, exponential, choice and staircase")
	case d.Uniform != nil && (len(d.Uniform) != 2 || d.Uniform[0].Number > d.Uniform[1].Number):
		return param.Errorf("uniform", "write [low, high]")
	case d.Normal != nil && (len(d.Normal) != 2 || d.Normal[1].Number < 0):
		return param.Errorf("normal", "write [mean, standard deviation]")
	case d.Exponential != nil && d.Exponential.Number <= 0:
		return param.Errorf("exponential", "write a mean above 0")
	case d.Choice != nil && (d.Min != nil || d.Max != nil):
		return param.Errorf("choice", "a choice has no min or max; remove them")
	case slices.ContainsFunc(d.quantities(), func(q Quantity) bool { return q.Unit != d.Unit() }):
		return param.Errorf("", "its numbers have different units; give all of them one")
	case d.Choice != nil:
		return nil
	}
	if low, high := d.Range(); low > high {
		return param.Errorf("", "next to no value lies between min and max; widen them")
	}
	return d.checkStaircase()
}

func (d *Distribution) checkStaircase() error {
	switch s := d.Staircase; {
	case s == nil:
	case (s.Step == nil) == (s.Factor == nil) || s.Step != nil && s.Step.Number <= 0:
		return param.Errorf("staircase", "give either a step above 0, or a factor")
	case d.Min == nil || d.Max == nil || s.Start.Number < d.Min.Number || s.Start.Number > d.Max.Number:
		return param.Errorf("", "a staircase needs limits; beside it, write min and max, with start between them")
	case s.Factor != nil && d.Min.Number <= 0:
		return param.Errorf("min", "a factor never leaves 0; write a value above it")
	}
	return nil
}

// Range bounds all its numbers. Tails are cut where less than one value in a million lies beyond.
func (d *Distribution) Range() (low, high float64) {
	low, high = -math.MaxFloat64, math.MaxFloat64
	switch {
	case d.Uniform != nil:
		low, high = d.Uniform[0].Number, d.Uniform[1].Number
	case d.Normal != nil:
		low, high = d.Normal[0].Number-float64(5*d.Normal[1].Number), d.Normal[0].Number+float64(5*d.Normal[1].Number)
	case d.Exponential != nil:
		low = cmp.Or(d.Min, new(Quantity)).Number
		high = low + float64(14*d.Exponential.Number)
	}
	if d.Min != nil {
		low = max(low, d.Min.Number)
	}
	if d.Max != nil {
		high = min(high, d.Max.Number)
	}
	return low, high
}

// Draw is for the distributions of numbers. It inverts their cumulative distribution between the limits.
func (d *Distribution) Draw(random *rand.Rand) float64 {
	low, high := d.Range()
	u := random.Float64()
	switch {
	case d.Normal != nil && d.Normal[1].Number > 0:
		normal := distuv.Normal{Mu: d.Normal[0].Number, Sigma: d.Normal[1].Number}
		below := float64(normal.CDF(low))
		return normal.Mu + float64(normal.Sigma*mathext.NormalQuantile(below+float64(u*(float64(normal.CDF(high))-below))))
	case d.Exponential != nil:
		return low - float64(d.Exponential.Number*math.Log1p(u*math.Expm1((low-high)/d.Exponential.Number)))
	}
	return low + float64(u*(high-low))
}

// least is its lowest number, or its first choice.
func (d *Distribution) least(whole bool) string {
	if d.Choice != nil {
		return d.Choice[0]
	}
	low, _ := d.Range()
	if whole {
		low = math.Round(low)
	}
	return Quantity{low, d.Unit()}.String()
}
