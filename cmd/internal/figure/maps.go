package figure

import (
	"image"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Scale turns values into colours whose lightness rises evenly, so that they read the same without colour vision.
type Scale struct {
	Label     string
	Low, High float64
}

// NewScale returns a scale that Cover has yet to widen.
func NewScale(label string) *Scale { return &Scale{label, math.Inf(1), math.Inf(-1)} }

// Cover widens the scale to the finite values.
func (s *Scale) Cover(values []float32) {
	for _, v := range values {
		if finite(float64(v)) {
			s.Low, s.High = min(s.Low, float64(v)), max(s.High, float64(v))
		}
	}
}

func (s *Scale) span() (low, high float64) {
	switch {
	case s.Low > s.High:
		return 0, 1
	case s.Low == s.High:
		return min(s.Low, 0), max(s.High, min(s.Low, 0)+1)
	}
	return s.Low, s.High
}

// Colour is white for what is not a finite number. The stops are from viridis (van der Walt and Smith).
func (s *Scale) Colour(value float64) color.RGBA {
	if !finite(value) {
		return color.RGBA{0xff, 0xff, 0xff, 0xff}
	}
	stops := [...][3]float64{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}
	low, high := s.span()
	at := 4 * min(max((value-low)/(high-low), 0), 1)
	i := min(int(at), 3)
	mix := func(k int) uint8 { return uint8(stops[i][k] + (at-float64(i))*(stops[i+1][k]-stops[i][k])) }
	return color.RGBA{mix(0), mix(1), mix(2), 0xff}
}

func (s *Scale) drawBar(c draw.Canvas) {
	low, high := s.span()
	bar := vg.Rectangle{Min: vg.Point{X: c.Min.X, Y: c.Min.Y + 12}, Max: vg.Point{X: c.Min.X + 7, Y: c.Max.Y - 14}}
	c.DrawImage(bar, Image(1, 64, func(_, y int) color.RGBA { return s.Colour(high - (high-low)*float64(y)/63) }))
	for _, tick := range (roundTicks{}).Ticks(low, high) {
		y := bar.Min.Y + bar.Size().Y*vg.Length((tick.Value-low)/(high-low))
		c.FillText(textStyle(7, text.XLeft, text.YCenter), vg.Point{X: bar.Max.X + 2, Y: y}, tick.Label)
	}
	label := textStyle(8, text.XCenter, text.YBottom)
	label.Rotation = math.Pi / 2
	c.FillText(label, vg.Point{X: c.Max.X + 2, Y: bar.Min.Y + bar.Size().Y/2}, short(s.Label, 28))
}

// Image paints cells, from the top left, large enough that no viewer blurs them together.
func Image(columns, rows int, at func(x, y int) color.RGBA) image.Image {
	const least = 180
	across, down := (least+columns-1)/columns, (least+rows-1)/rows
	picture := image.NewRGBA(image.Rect(0, 0, columns*across, rows*down))
	for y := range rows {
		for x := range columns {
			c := at(x, y)
			for k := range across * down {
				picture.SetRGBA(x*across+k%across, y*down+k/across, c)
			}
		}
	}
	return picture
}

// Tile returns a picture with a title and no axes, in its own proportions.
// Any paths are drawn over it.
func Tile(title string, columns, rows int, picture image.Image, paths ...Path) Panel {
	p := NewPanel(title, "", "")
	p.HideAxes()
	p.aspect = min(max(vg.Length(rows)/vg.Length(columns), 0.3), 1)
	p.X.Padding = 0
	p.Y.Padding = 0
	p.Title.TextStyle.Font.Size = 7.5
	p.Plot.Add(drawing(func(c draw.Canvas, _, _ func(float64) vg.Length) {
		cell := min(c.Size().X/vg.Length(columns), c.Size().Y/vg.Length(rows))
		width, height := cell*vg.Length(columns), cell*vg.Length(rows)
		box := vg.Rectangle{Min: vg.Point{X: c.Center().X - width/2, Y: c.Max.Y - height}, Max: vg.Point{X: c.Center().X + width/2, Y: c.Max.Y}}
		c.DrawImage(box, picture)
		c.SetLineStyle(faint())
		c.Stroke(box.Path())
		for _, path := range paths {
			path.draw(draw.Canvas{Canvas: c.Canvas, Rectangle: box})
		}
	}))
	return p
}

// Path is a line over a picture. Its points are shares of the width and height, from the top left.
type Path struct {
	Points []Point
	Style  int
	// Numbered counts the points, from 1.
	Numbered bool
}

func (p Path) draw(c draw.Canvas) {
	var line []vg.Point
	for _, point := range p.Points {
		line = append(line, vg.Point{X: c.X(point.X), Y: c.Y(1 - point.Y)})
	}
	c.StrokeLines(draw.LineStyle{Color: Colour(p.Style), Width: 1.2}, c.ClipLinesXY(line)...)
	for i := 0; i < len(line) && p.Numbered; i++ {
		c.DrawGlyph(draw.GlyphStyle{Color: Colour(p.Style), Radius: 4, Shape: draw.CircleGlyph{}}, line[i])
		c.FillText(textStyle(6, text.XCenter, text.YCenter), line[i].Add(vg.Point{Y: 0.7}), strconv.Itoa(i+1))
	}
}

// Fill stretches a picture over the axes, whose ranges the caller sets.
func (p Panel) Fill(picture image.Image) {
	p.X.Padding, p.Y.Padding = 0, 0
	p.Plot.Add(drawing(func(c draw.Canvas, _, _ func(float64) vg.Length) { c.DrawImage(c.Rectangle, picture) }))
}

// Downwards makes y grow from the top, as the rows of a picture do.
func (p Panel) Downwards() { p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}} }

// Square keeps the panel as high as it is wide.
func (p Panel) Square() Panel {
	p.aspect = 1
	return p
}
