package figure

import (
	"image/color"
	"math"
	"slices"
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
	SteppedBand

	// These stand for intervals, in a key.
	bar
	shade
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
	if len(s.points) == 0 {
		return
	}
	p.used[mark] = true
	p.styles[style] = true
	if slices.ContainsFunc(s.points, func(point Point) bool { return point.Low < point.High }) {
		p.used[s.intervalMark()] = true
	}
	if mark == Steps || mark == SteppedBand {
		s.points = stepped(s.points)
	}
	p.Plot.Add(s)
}

func (s series) intervalMark() Mark {
	if s.mark == Band || s.mark == SteppedBand {
		return shade
	}
	return bar
}

// stepped holds each value until the next.
func stepped(points []Point) (corners []Point) {
	for i, point := range points {
		if i > 0 {
			held := points[i-1]
			held.X = point.X
			corners = append(corners, held)
		}
		corners = append(corners, point)
	}
	return corners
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
	if s.intervalMark() == shade {
		s.shade(c, x, y)
	}
	var line []vg.Point
	var specks vg.Path
	for _, point := range s.points {
		at := vg.Point{X: x(point.X), Y: y(point.Y)}
		if point.Low < point.High && s.intervalMark() == bar {
			at.X += 1.5 * vg.Length(s.style%3-1) // Intervals at one x must not hide each other.
			c.StrokeLine2(thin(s.style), at.X, y(point.Low), at.X, y(point.High))
		}
		switch s.mark {
		case Specks:
			specks.Move(vg.Point{X: at.X, Y: at.Y - 0.6})
			specks.Line(vg.Point{X: at.X, Y: at.Y + 0.6})
		case Dots, LineAndDots:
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
		c.StrokeLines(thin(s.style), line)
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
	c.FillPolygon(pale(s.style), outline)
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

// Polar returns a panel of tuning curves. X is an angle in degrees, clockwise from vertical, and Y is not negative.
// If all angles are below 180°, they are orientations, and each is drawn on both sides.
func Polar(title string, curves [][]Point) Panel {
	p, peak, widest := NewPanel(title, "", ""), 0.0, 0.0
	for style, curve := range curves {
		p.styles[style] = true
		for _, point := range curve {
			peak, widest = max(peak, point.Y), max(widest, point.X)
		}
	}
	p.HideAxes()
	p.aspect = 1
	p.used[LineAndDots] = true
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
