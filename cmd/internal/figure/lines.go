package figure

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is a value, with an interval if Low is below High.
type Point struct{ X, Y, Low, High float64 }

// Mark says how a series is drawn.
type Mark int

// The marks.
const (
	Line Mark = iota
	Steps
	LineAndDots
	Dots
	Specks
	// Rule is a thin, unbroken line.
	Rule
	// Band is a line whose intervals are shaded.
	Band
)

// mostPoints bounds a line; longer ones keep the extremes of each stretch.
const mostPoints = 1200

type series struct {
	points []Point
	style  int
	mark   Mark
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Add draws points in the style of that number. Those that are not finite are left out.
func (p Panel) Add(style int, mark Mark, points []Point) {
	s := series{style: style, mark: mark}
	for _, point := range points {
		if finite(point.X) && finite(point.Y) {
			s.points = append(s.points, point)
		}
	}
	if mark != Specks {
		s.points = thinned(s.points)
	}
	if len(s.points) > 0 {
		p.Plot.Add(s)
	}
}

func thinned(points []Point) (kept []Point) {
	if len(points) <= mostPoints {
		return points
	}
	for k := range mostPoints / 2 {
		first, end := k*len(points)/(mostPoints/2), (k+1)*len(points)/(mostPoints/2)
		low, high := first, first
		for i := first; i < end; i++ {
			if points[i].Y < points[low].Y {
				low = i
			} else if points[i].Y >= points[high].Y {
				high = i
			}
		}
		kept = append(kept, points[min(low, high)], points[max(low, high)])
	}
	return kept
}

func (s series) DataRange() (xMin, xMax, yMin, yMax float64) {
	xMin = math.Inf(1)
	xMax = math.Inf(-1)
	yMin = math.Inf(1)
	yMax = math.Inf(-1)
	for _, p := range s.points {
		xMin = min(xMin, p.X)
		xMax = max(xMax, p.X)
		yMin = min(yMin, p.Y)
		yMax = max(yMax, p.Y)
		if p.Low < p.High {
			yMin, yMax = min(yMin, p.Low), max(yMax, p.High)
		}
	}
	return xMin, xMax, yMin, yMax
}

func (s series) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	if s.mark == Band {
		s.shade(c, x, y)
	}
	var line []vg.Point
	var specks vg.Path
	for i, point := range s.points {
		at := vg.Point{X: x(point.X), Y: y(point.Y)}
		if point.Low < point.High && s.mark != Band {
			at.X += 1.5 * vg.Length(s.style%3-1) // Intervals at one x must not hide each other.
			c.StrokeLine2(draw.LineStyle{Color: Colour(s.style), Width: 0.8}, at.X, y(point.Low), at.X, y(point.High))
		}
		switch {
		case s.mark == Steps && i > 0:
			line = append(line, vg.Point{X: at.X, Y: line[len(line)-1].Y})
		case s.mark == Specks:
			specks.Move(vg.Point{X: at.X, Y: at.Y - 0.6})
			specks.Line(vg.Point{X: at.X, Y: at.Y + 0.6})
		case s.mark == Dots || s.mark == LineAndDots:
			c.DrawGlyphNoClip(glyphStyle(s.style), at)
		}
		line = append(line, at)
	}
	switch s.mark {
	case Dots:
	case Specks:
		c.SetLineStyle(draw.LineStyle{Color: Colour(s.style), Width: 1})
		c.Stroke(specks)
	case Rule:
		c.StrokeLines(draw.LineStyle{Color: Colour(s.style), Width: 0.8}, line)
	default:
		c.StrokeLines(lineStyle(s.style), line)
	}
}

func (s series) shade(c draw.Canvas, x, y func(float64) vg.Length) {
	outline := make([]vg.Point, 2*len(s.points))
	for i, p := range s.points {
		if p.Low >= p.High {
			p.Low, p.High = p.Y, p.Y
		}
		outline[i] = vg.Point{X: x(p.X), Y: y(p.Low)}
		outline[len(outline)-1-i] = vg.Point{X: x(p.X), Y: y(p.High)}
	}
	colour := Colour(s.style)
	c.FillPolygon(color.NRGBA{colour.R, colour.G, colour.B, 0x28}, outline)
}

// drawing is a plotter that takes no part in setting the axes.
type drawing func(c draw.Canvas, x, y func(float64) vg.Length)

func (d drawing) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	d(c, x, y)
}

func faint() draw.LineStyle { return draw.LineStyle{Color: color.Gray{0xbb}, Width: 0.5} }

// Level draws a faint line across the panel.
func (p Panel) Level(height float64) {
	p.Y.Min, p.Y.Max = min(p.Y.Min, height), max(p.Y.Max, height)
	p.Plot.Add(drawing(func(c draw.Canvas, _, y func(float64) vg.Length) {
		c.StrokeLine2(faint(), c.Min.X, y(height), c.Max.X, y(height))
	}))
}

// Segments draws faint straight lines, each from one point to another.
func (p Panel) Segments(segments [][2]Point) {
	p.Plot.Add(drawing(func(c draw.Canvas, x, y func(float64) vg.Length) {
		var path vg.Path
		for _, s := range segments {
			path.Move(vg.Point{X: x(s[0].X), Y: y(s[0].Y)})
			path.Line(vg.Point{X: x(s[1].X), Y: y(s[1].Y)})
		}
		c.SetLineStyle(draw.LineStyle{Color: color.Gray{0x77}, Width: 0.7})
		c.Stroke(path)
	}))
}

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

// Polar returns a panel of tuning curves. X is an angle in degrees, clockwise from vertical, and Y is not negative.
// If all angles are below 180°, they are orientations, and each is drawn on both sides.
func Polar(title string, curves [][]Point) Panel {
	p, peak, widest := NewPanel(title, "", ""), 0.0, 0.0
	for _, curve := range curves {
		for _, point := range curve {
			peak, widest = max(peak, point.Y), max(widest, point.X)
		}
	}
	p.HideAxes()
	p.aspect = 1
	p.Plot.Add(drawing(func(c draw.Canvas, _, _ func(float64) vg.Length) {
		radius := min(c.Size().X, c.Size().Y)/2 - 16
		at := func(degrees float64, r vg.Length) vg.Point {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			return c.Center().Add(vg.Point{X: r * vg.Length(sin), Y: r * vg.Length(cos)})
		}
		var ring []vg.Point
		for degrees := 0; degrees <= 360; degrees += 5 {
			ring = append(ring, at(float64(degrees), radius))
			if degrees%45 == 0 && degrees < 360 {
				c.StrokeLines(faint(), []vg.Point{c.Center(), ring[len(ring)-1]})
				c.FillText(textStyle(7, text.XCenter, text.YCenter), at(float64(degrees), radius+9), strconv.Itoa(degrees)+"°")
			}
		}
		c.StrokeLines(faint(), ring)
		c.FillText(textStyle(7, text.XLeft, text.YBottom), c.Min, "rim: "+strconv.FormatFloat(peak, 'g', 3, 64))
		for i, curve := range curves {
			var line []vg.Point
			for turn := 0.0; turn == 0 || turn == 180 && widest < 180; turn += 180 {
				for _, point := range curve {
					line = append(line, at(point.X+turn, radius*vg.Length(max(point.Y, 0)/max(peak, 1e-300))))
					c.DrawGlyphNoClip(glyphStyle(i), line[len(line)-1])
				}
			}
			c.StrokeLines(lineStyle(i), append(line, line[:min(1, len(line))]...))
		}
	}))
	return p
}
