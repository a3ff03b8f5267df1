package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// ShareAxes gives panels the same ranges, so that they can be compared by eye.
func ShareAxes(panels []Panel) {
	for range 2 {
		for _, p := range panels {
			first := panels[0]
			first.X.Min = min(first.X.Min, p.X.Min)
			first.X.Max = max(first.X.Max, p.X.Max)
			first.Y.Min = min(first.Y.Min, p.Y.Min)
			first.Y.Max = max(first.Y.Max, p.Y.Max)
			p.X.Min = first.X.Min
			p.X.Max = first.X.Max
			p.Y.Min = first.Y.Min
			p.Y.Max = first.Y.Max
		}
	}
}

// roundTicks are a few multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct{ whole bool }

func (r roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/6)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 6 {
			step *= factor
		}
	}
	if r.whole {
		step = max(step, 1)
	}
	for k := math.Ceil(low/step - 1e-9); k <= high/step+1e-9 && len(ticks) < 12; k++ {
		ticks = append(ticks, plot.Tick{Value: min(max(k*step, low), high), Label: strconv.FormatFloat(k*step, 'g', 7, 64)})
		if k == 0 {
			ticks[len(ticks)-1].Label = "0"
		}
	}
	return ticks
}

// Logarithmic is for an axis whose range is above 0.
func Logarithmic(axis *plot.Axis) {
	axis.Scale = plot.LogScale{}
	var ticks plot.ConstantTicks
	for decade := math.Floor(math.Log10(axis.Min)); decade <= math.Log10(axis.Max); decade++ {
		for _, digit := range []float64{1, 2, 5} {
			value := digit * math.Pow(10, decade)
			if axis.Min <= value && value <= axis.Max && (digit == 1 || axis.Max < 1e3*axis.Min) {
				ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 3, 64)})
			}
		}
	}
	if len(ticks) > 2 {
		axis.Tick.Marker = ticks
	}
}

// Counted puts an axis's ticks on whole numbers only.
func Counted(axis *plot.Axis) { axis.Tick.Marker = roundTicks{whole: true} }

// Named labels the places 0, 1, 2, … of an axis.
func Named(axis *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: short(name, 18) + " "})
	}
	axis.Tick.Marker = ticks
	axis.Min = -0.5
	axis.Max = float64(len(names)) - 0.5
	if len(names) > 24 {
		axis.Tick.Label.Font.Size = 5
	}
}

// Upright turns the labels of the x axis, so that long ones fit.
func (p Panel) Upright() {
	p.X.Tick.Label.Rotation = math.Pi / 2
	p.X.Tick.Label.XAlign = text.XRight
	p.X.Tick.Label.YAlign = text.YCenter
}

// FromZero extends the y axis to 0, so that a small difference does not look large.
func (p Panel) FromZero() {
	const headroom = 1.05
	p.Y.Min = min(p.Y.Min, 0)
	p.Y.Max = headroom * max(p.Y.Max, 0)
}

// NamesAcross labels the places of the x axis, and slants the labels if they would collide in a third of a page.
func (p Panel) NamesAcross(names []string) {
	Named(&p.X, names)
	room := (pageWidth/3 - 30) / vg.Length(len(names))
	if slices.ContainsFunc(names, func(name string) bool { return p.X.Tick.Label.Width(short(name, 18)) > room }) {
		p.X.Tick.Label.Rotation = math.Pi / 6
		p.X.Tick.Label.XAlign = text.XRight
	}
}
