package report

import (
	"image/color"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/figure"
)

// mostPictureSide bounds the pixels of a drawn picture.
const mostPictureSide = 800

// drawings shows the last signal of each sample as it draws itself. Polar curves share a panel.
func drawings(samples []sample) figure.Sheet {
	var sheet figure.Sheet
	var polar [][]figure.Point
	for i, s := range samples {
		d := s.Frames[len(s.Frames)-1].Signal.(areas.Drawable).Drawing()
		switch {
		case d.Greys.Shape.Size() > 0:
			sheet.Columns = 3
			sheet.Panels = append(sheet.Panels, greyTile(s.name, d.Greys))
		case len(d.Curve) == 0:
		case d.Polar:
			polar = append(polar, pointsOf(d.Curve))
			sheet.Legend = append(sheet.Legend, s.name)
		case i < mostRows:
			sheet.Columns = 1
			sheet.Panels = append(sheet.Panels, curvePanel(s.name, d))
		}
	}
	if polar != nil {
		sheet.Panels = append(sheet.Panels, figure.Polar("", polar))
	}
	return sheet
}

func greyTile(title string, greys areas.Field, paths ...figure.Path) figure.Panel {
	w, h := greys.Shape.Columns, greys.Shape.Rows
	step := 1 + w/mostPictureSide
	picture := figure.Image((w+step-1)/step, (h+step-1)/step, func(x, y int) color.RGBA {
		return grey(float32(greys.At(y*step*w + x*step)))
	})
	return figure.Tile(title, w, h, picture, paths...)
}

func pointsOf(curve []areas.Point) (points []figure.Point) {
	for _, p := range curve {
		points = append(points, figure.Point{X: p.X, Y: p.Y})
	}
	return points
}

func curvePanel(title string, d areas.Drawing) figure.Panel {
	p := figure.NewPanel(title, d.X, d.Y)
	var guides [][2]figure.Point
	for _, guide := range d.Guides {
		guides = append(guides, [2]figure.Point(pointsOf(guide[:])))
	}
	p.Segments(guides)
	p.Add(0, figure.LineAndDots, pointsOf(d.Curve))
	for _, guide := range guides {
		p.Y.Min = min(p.Y.Min, guide[0].Y, guide[1].Y)
		p.Y.Max = max(p.Y.Max, guide[0].Y, guide[1].Y)
	}
	if !slices.ContainsFunc(d.Curve, func(at areas.Point) bool { return at.X != math.Trunc(at.X) }) {
		figure.Counted(&p.X)
	}
	if !slices.ContainsFunc(d.Curve, func(at areas.Point) bool { return at.Y != math.Trunc(at.Y) }) {
		figure.Counted(&p.Y)
	}
	return p
}
